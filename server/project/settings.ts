import { closest, distance } from 'fastest-levenshtein';
import { findNodeAtLocation, type JSONPath } from 'jsonc-parser';
import * as v from 'valibot';
import type { FileStore } from '../files/file-store';
import { parentOf } from '../files/paths';
import type { Span } from '../text/span';
import type { ProjectProblem } from './build';
import { isRecord, parseJson, propertiesOf, spanOf } from './json-file';
import { FILE_START, invalid, unreadable } from './problems';
import { clientSettingSchemas, editorOnlySchemas, settingsSchema, type SettingValues } from './settings-schema';

export const SETTINGS_FILE = 'dmodls.json';

/** The valid settings of one source. */
export interface SettingsLayer {
  readonly values: SettingValues;
  /** Undefined for the client's settings. */
  readonly file: string | undefined;
  /** What relative paths start from. */
  readonly folder: string;
  readonly problems: readonly ProjectProblem[];
  spanAt(path: JSONPath): Span;
}

/** Strongest first: the client's settings, then a file's. */
export type Settings = readonly SettingsLayer[];

/** A setting's value and the layer that gives it. */
export function settingOf<Key extends keyof SettingValues>(
  settings: Settings,
  key: Key,
): { readonly value: NonNullable<SettingValues[Key]>; readonly layer: SettingsLayer } | undefined {
  for (const layer of settings) {
    const value = layer.values[key];
    if (value !== undefined) return { value, layer };
  }
  return undefined;
}

export function originOf(layer: SettingsLayer): string {
  return layer.file === undefined ? 'editor settings' : SETTINGS_FILE;
}

export function readSettingsFile(files: FileStore, file: string): SettingsLayer {
  const source = files.read(file);
  const { root, value, fault } = parseJson(source.kind === 'source' ? source.text : '');
  const spanAt = (path: JSONPath): Span => {
    const node = root && findNodeAtLocation(root, path);
    return node ? spanOf(node) : FILE_START;
  };
  const keys = new Map(propertiesOf(root).map(({ name, key }) => [name, spanOf(key)]));
  const { values, complaints } = validate(value ?? {}, settingsSchema().entries);
  const problems = complaints.map(({ kind, path, message }) =>
    kind === 'key'
      ? invalid(file, { span: keys.get(String(path[0])) ?? FILE_START, message }, 'warning')
      : invalid(file, { span: spanAt(path), message }),
  );
  const layer = { values, file, folder: parentOf(file), spanAt };
  if (source.kind === 'unreadable') return { ...layer, problems: [unreadable(source)] };
  return { ...layer, problems: fault ? [invalid(file, fault)] : problems };
}

export function readClientSettings(raw: unknown, folder: string): SettingsLayer {
  const layer = { file: undefined, folder, spanAt: () => FILE_START };
  if (isUnset(raw)) return { ...layer, values: {}, problems: [] };
  const given = isRecord(raw) ? Object.fromEntries(Object.entries(raw).filter(([, value]) => !isUnset(value))) : raw;
  const { values, complaints } = validate(given, clientSettingSchemas());
  const problems = complaints.map(({ message }) =>
    invalid(undefined, { span: FILE_START, message: `In the editor's settings: ${message}` }, 'warning'),
  );
  return { ...layer, values, problems };
}

export function archiveUrisOf(clientSettings: unknown): 'file' | 'virtual' {
  return isRecord(clientSettings) && clientSettings.archiveUris === 'virtual' ? 'virtual' : 'file';
}

/** Only the editor's settings count, so that no project can have the compiler run on its code. */
export function compilesOnSave(clientSettings: unknown): boolean {
  return isRecord(clientSettings) && clientSettings.compilerCheck === 'save';
}

export function wantedHintsOf(clientSettings: unknown): { types: boolean; parameters: boolean } {
  const { typeHints, parameterHints } = isRecord(clientSettings) ? clientSettings : {};
  return { types: typeHints !== false, parameters: parameterHints !== false };
}

/** Only the editor's settings count, so that no project can name a program to run. */
export function dfmtSettingOf(clientSettings: unknown): string | undefined {
  return (isRecord(clientSettings) && typeof clientSettings.dfmt === 'string' && clientSettings.dfmt) || undefined;
}

/** Lua and Emacs Lisp cannot tell an empty list from an empty object or from nothing. */
function isUnset(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'object' && Object.keys(value).length === 0);
}

interface Complaint {
  readonly kind: 'key' | 'value';
  readonly path: JSONPath;
  readonly message: string;
}

/** Keeps every valid key, and the valid items of a list or map. */
function validate(
  given: unknown,
  schemas: Record<string, v.GenericSchema>,
): { values: SettingValues; complaints: Complaint[] } {
  if (!isRecord(given)) {
    return { values: {}, complaints: [{ kind: 'value', path: [], message: 'The settings must be a JSON object.' }] };
  }
  const values: Record<string, unknown> = {};
  const complaints: Complaint[] = [];
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(schemas, key)) {
      complaints.push({ kind: 'key', path: [key], message: unknownKeyMessage(key, Object.keys(schemas)) });
      continue;
    }
    const badItems = new Set<unknown>();
    const result = v.safeParse(schemas[key], value);
    // valibot lets a list pass for a map.
    const isListForMap = Array.isArray(value) && !Array.isArray(result.output);
    for (const issue of (isListForMap ? v.safeParse(schemas[key], null) : result).issues ?? []) {
      const item = issue.path?.[0].key as string | number | undefined;
      const path = item === undefined ? [key] : [key, item];
      complaints.push({ kind: 'value', path, message: `The setting "${key}" takes ${issue.message}.` });
      badItems.add(item);
    }
    if (badItems.has(undefined)) continue;
    if (Array.isArray(value)) values[key] = value.filter((_, index) => !badItems.has(index));
    else if (!isRecord(value)) values[key] = value;
    else values[key] = Object.fromEntries(Object.entries(value).filter(([name]) => !badItems.has(name)));
  }
  return { values, complaints };
}

function unknownKeyMessage(key: string, known: readonly string[]): string {
  if (key === 'compilerCheck')
    return 'A project cannot turn the compiler check on. Set "compilerCheck" in the editor, or use `check --compile`.';
  if (Object.hasOwn(editorOnlySchemas(), key))
    return `The setting "${key}" depends on the editor. Move it to the editor's settings.`;
  const nearest = closest(key, known);
  const advice = distance(key, nearest) <= 3 ? `Did you mean "${nearest}"?` : 'It is ignored.';
  return `There is no setting "${key}". ${advice}`;
}
