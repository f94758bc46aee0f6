// Why a name that is absent from what we have read may yet be found by the compiler, or is not the fault to show.
import { baseName, isDSource, isWithin, joinPath, parentOf } from '../../../files/paths';
import type { SourceFile } from '../../../files/source-file';
import type { Work } from '../../../files/work';
import type { ModuleTable } from '../../../modules/lookup/module-table';
import { moduleStemOf } from '../../../modules/lookup/names';
import {
  mayComeFromOtherBuild,
  mayHaveOtherType,
  type Resolver,
  type Scope,
  type UndefinedName,
} from '../../../semantic';
import { lastComponentOf } from '../../../syntax/dotted-names';
import { Lexer } from '../../../syntax/lexer';
import { scanOf } from '../../../syntax/scan/scan';
import type { Span } from '../../../text/span';
import { hasWord, wordPattern } from '../../../text/words';
import type { Subject } from '../name-checks';
import type { SyntaxCheck } from './syntax';

/** The names that have no excuse, and the other files that excuse the rest. */
export function* withoutExcused(
  all: readonly UndefinedName[],
  subject: Subject,
  syntax: SyntaxCheck,
): Work<{ names: UndefinedName[]; excusers: string[] }> {
  const { resolver, source } = subject;
  const { table } = resolver;
  const host = hostOf(resolver, source);
  if (host) return { names: [], excusers: [host] };
  const faultsIn = (file: SourceFile): Span[] =>
    syntax.findingsIn(table.files, file).flatMap(({ place }) => (place.kind === 'span' ? place.span : []));
  if (all.some((name) => isForOtherSystem(name, table))) return { names: [], excusers: [] };
  let names: UndefinedName[] = [];
  for (const name of outsideFaults(all, source, faultsIn(source))) {
    if (!dependsOnVersions(name, table) && !(yield* mayHaveOtherType(name))) names.push(name);
    yield;
  }
  const excusers: string[] = [];
  const excuse = (file: SourceFile, holds: () => boolean): void => {
    const rest = names.filter(({ word }) => !holdsWord(file, word));
    if (rest.length === names.length || !holds()) return;
    names = rest;
    excusers.push(file.path);
  };
  for (const rival of names.length > 0 ? rivalsOfImports(subject) : []) excuse(rival, () => true);
  for (const path of resolver.dependencies.paths()) {
    const file =
      path !== source.path && isDSource(path) && table.ownerOf(path) !== 'stdlib' && table.files.source(path);
    if (file) excuse(file, () => faultsIn(file).length > 0 && isImportedFrom(subject, path));
    yield;
  }
  return { names, excusers };
}

/** It spares reading a dropped text again. */
export function holdsWord(file: SourceFile, word: string): boolean {
  return file.mayHoldWord(word) && hasWord(file.text, word);
}

/** A file that no command line names may be one for Windows alone, say. */
function isForOtherSystem({ hidden, scope }: UndefinedName, table: ModuleTable): boolean {
  return hidden?.why === 'switched off' && hidden.module.startsWith('core.sys.') && !hasExactVersions(scope, table);
}

function dependsOnVersions(name: UndefinedName, table: ModuleTable): boolean {
  const { hidden, scope } = name;
  if (hidden?.why === 'switched off') return hidden.isDoubtful || !hasExactVersions(scope, table);
  // The configuration that compiles the unit tests often sets identifiers of its own.
  return scope.versions !== table.versions && mayComeFromOtherBuild(name);
}

/** The identifiers that a build sets are known only from its command line, and only if no part of it is missing. */
function hasExactVersions({ source, versions }: Scope, table: ModuleTable): boolean {
  return table.isRoot(source.path) && table.build.gaps.length === 0 && versions === table.versions;
}

/**
 * A line that does not parse may be meant to declare any of its words, or to import a module. A stray or missing brace
 * puts declarations in the wrong scope, so then only a word that is found nowhere in the file is a fault.
 */
function outsideFaults(names: readonly UndefinedName[], source: SourceFile, faults: readonly Span[]): UndefinedName[] {
  if (faults.length === 0) return [...names];
  const { lines, text } = source;
  const lineOf = (offset: number): number => lines.positionAt(offset).line;
  // What is missing at the end of a line is noticed at the next token.
  const broken = new Set(faults.flatMap(({ start }) => [lineOf(start), lineOf(text.slice(0, start).trimEnd().length)]));
  const brokenText = [...broken].map((line) => lines.lineText(line)).join('\n');
  const starts = new Set(names.map(({ start }) => start));
  const isUsedOnly = (word: string): boolean =>
    [...text.matchAll(wordPattern(word, 'g'))].every(({ index }) => starts.has(index));
  const [isImportBroken, isUnbalanced] = [hasWord(brokenText, 'import'), !hasBalancedBraces(text)];
  return names.filter(
    ({ word, start }) =>
      !isImportBroken &&
      !broken.has(lineOf(start)) &&
      !hasWord(brokenText, word) &&
      (!isUnbalanced || isUsedOnly(word)),
  );
}

function hasBalancedBraces(text: string): boolean {
  const lexer = new Lexer(text);
  let depth = 0;
  for (let kind = lexer.next(); kind !== 'end' && depth >= 0; kind = lexer.next())
    depth += kind === '{' ? 1 : kind === '}' ? -1 : 0;
  return depth === 0;
}

/** The misnamed and duplicate files that one of the file's imports may mean in place of the one that we took. */
function rivalsOfImports({ resolver: { table }, source, analysis }: Subject): SourceFile[] {
  const imported = [...new Set(scanOf(source).imports.map(({ name }) => name))];
  const taken = new Set(imported.map((name) => table.resolve(name, source)?.path));
  const names = new Set(imported.flatMap((name) => [name, lastComponentOf(name)]));
  return analysis.graph.suspects
    .filter(({ path }) => path !== source.path && !taken.has(path))
    .filter(({ path, declared }) => names.has(declared ?? '') || names.has(baseName(moduleStemOf(path))))
    .flatMap(({ path }) => table.files.source(path) ?? []);
}

/** Directly or through other modules. */
function isImportedFrom({ source, analysis }: Subject, path: string): boolean {
  const reached = new Set([analysis.graph.nodes.get(path)]);
  for (const node of reached) {
    if (!node || node.path === source.path) return true;
    for (const { file } of node.importers) reached.add(file);
  }
  return false;
}

/** A neighbour that may hold `mixin(import("name.d"))` for this file, which then is no module of its own. Where that cannot be told, the file itself. */
export function hostOf(resolver: Resolver, source: SourceFile): string | undefined {
  const { table } = resolver;
  const { build } = table;
  const { path } = source;
  const { declaration, hasMain } = scanOf(source);
  if (declaration || hasMain || table.isRoot(path)) return undefined;
  if (build.stringImportPaths.some((folder) => folder !== build.workingFolder && isWithin(folder, path))) return path;
  const quoted = `${baseName(path)}"`;
  for (const folder of [parentOf(path), parentOf(parentOf(path))]) {
    const hosts = possibleHostsIn(folder, resolver);
    const host = hosts ? hosts.find((each) => each.path !== path && each.text.includes(quoted)) : source;
    if (host) return host.path;
  }
  return undefined;
}

/** The files that have the name of a D file at the end of a string. Undefined if there are too many to read. */
function possibleHostsIn(folder: string, resolver: Resolver): readonly SourceFile[] | undefined {
  const { files } = resolver.table;
  let known = possibleHosts.get(resolver);
  if (!known) possibleHosts.set(resolver, (known = new Map()));
  if (!known.has(folder)) {
    const names = [...(files.list(folder)?.keys() ?? [])].filter(isDSource);
    const sources =
      names.length > MAX_NEIGHBOURS ? undefined : names.flatMap((name) => files.source(joinPath(folder, name)) ?? []);
    known.set(
      folder,
      sources?.filter(({ text }) => /\.di?"/.test(text)),
    );
  }
  return known.get(folder);
}

const possibleHosts = new WeakMap<Resolver, Map<string, readonly SourceFile[] | undefined>>();
const MAX_NEIGHBOURS = 2000;
