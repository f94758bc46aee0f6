// The server's settings as VS Code declares them.
import { toJsonSchema, type JsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { DIAGNOSTIC_CODES } from '../../../server/project/diagnostic-codes';
import { clientSettingSchemas, editorOnlySchemas } from '../../../server/project/settings-schema';

/** The scope `machine` keeps a setting out of a workspace's files. */
type Property = JsonSchema & { readonly scope: 'machine' | 'window' };

export function settingProperties(): Record<string, Property> {
  const { properties } = toJsonSchema(v.object(clientSettingSchemas()));
  const schemas = { ...(properties as Record<string, JsonSchema>), compiler: COMPILER };
  return Object.fromEntries(
    Object.entries(schemas)
      .filter(([key]) => !NOT_OFFERED.includes(key))
      .map(([key, schema]) => [
        `dmodls.${key}`,
        { ...adapted(key, schema), scope: isUsersOwn(key) ? 'machine' : 'window' },
      ]),
  );
}

/** What an untrusted workspace cannot set. The editor's `flags` can open more folders to the compiler check. */
export function restrictedSettings(): string[] {
  const usersOwn = Object.entries(settingProperties()).filter(([, { scope }]) => scope === 'machine');
  return [...usersOwn.map(([key]) => key), 'dmodls.flags'];
}

const NOT_OFFERED = ['$schema', 'archiveUris', 'fixedSettings'];
/** The editor-only settings that can run no program. */
const HARMLESS = ['logLevel', 'typeHints', 'parameterHints'];

const COMPILER: JsonSchema = {
  type: 'string',
  default: '',
  description:
    'The D compiler, as a name or an absolute path, like the variable DC. The default is the first one found.',
};

function isUsersOwn(key: string): boolean {
  return key === 'compiler' || (key in editorOnlySchemas() && !HARMLESS.includes(key));
}

function adapted(key: string, schema: JsonSchema): JsonSchema {
  const { description, additionalProperties: value, pattern } = schema;
  if (key === 'compilerCheck')
    return { ...schema, default: 'save', description: `${description} It runs only in a trusted workspace.` };
  if (key === 'severity') {
    const codes = Object.entries(DIAGNOSTIC_CODES).map(([code, meaning]) => [
      code,
      { ...Object(value), description: meaning },
    ]);
    return { ...schema, properties: Object.fromEntries(codes) };
  }
  // The settings page shows an unset string as an empty one, and checks that.
  return pattern ? { ...schema, pattern: `^$|${pattern}` } : schema;
}
