import { isDSource } from '../files/paths';
import type { SourceFile } from '../files/source-file';
import { walk } from '../files/walk';
import { SharedWork, type Work } from '../files/work';
import type { ModuleTable } from '../modules/lookup/module-table';
import { Lexer } from '../syntax/lexer';
import { scanOf } from '../syntax/scan/scan';
import { detach } from '../syntax/scan/statements';
import { isIdentifier } from '../syntax/tokens';
import type { Workspace } from './workspace';

/** The D files that may be edited, in every project and configuration of the workspace. */
export interface OwnFiles {
  readonly paths: readonly string[];
  /** By module name. */
  readonly importers: ReadonlyMap<string, readonly string[]>;
  /** By module name, the files that import it inside a string: for a mixin, or as `imported!"name"`. */
  readonly quoters: ReadonlyMap<string, readonly string[]>;
}

/** Kept until the workspace's revision changes. */
export function ownFiles(workspace: Workspace): Work<OwnFiles> {
  const { revision } = workspace;
  let known = latest.get(workspace);
  if (known?.revision !== revision)
    latest.set(workspace, (known = { revision, work: new SharedWork(collect(workspace)) }));
  return known.work.wait();
}

const latest = new WeakMap<Workspace, { revision: number; work: SharedWork<OwnFiles> }>();

function* collect(workspace: Workspace): Work<OwnFiles> {
  const { files } = workspace;
  const paths = new Set<string>();
  const walked = new Set<string>();
  for (const { builds, otherBuilds } of yield* workspace.projects()) {
    for (const build of [...builds, ...otherBuilds]) yield* addFilesOf(workspace.tableOf(build), paths, walked);
  }
  const [importers, quoters] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const path of paths) {
    const source = files.source(path);
    if (!source) continue;
    for (const name of new Set(scanOf(source).imports.map((each) => each.name))) {
      if (!importers.get(name)?.push(path)) importers.set(name, [path]);
    }
    for (const name of quotedImportsOf(source)) if (!quoters.get(name)?.push(path)) quoters.set(name, [path]);
    yield;
  }
  return { paths: [...paths], importers, quoters };
}

/** The build's own files, those on its own import paths, and what they import from the working folder or under `-mv`. */
function* addFilesOf(table: ModuleTable, paths: Set<string>, walked: Set<string>): Work<void> {
  const { files, build } = table;
  const found = new Set([...build.roots, ...build.looseFiles]);
  for (const { path, owner } of build.importPaths) {
    if (owner !== 'project' || walked.has(path)) continue;
    walked.add(path);
    const below = yield* walk(files, path, (name, kind) => (kind === 'file' ? isDSource(name) : isIdentifier(name)));
    for (const file of below) found.add(file.path);
  }
  for (const path of found) {
    if (paths.has(path) || !isDSource(path) || table.ownerOf(path) !== 'project') continue;
    const source = files.memberAt(path)?.archive.endsWith('.sar') ? undefined : files.source(path);
    if (!source) continue;
    paths.add(path);
    for (const { name } of scanOf(source).imports) found.add(table.find(name, source) ?? path);
    yield;
  }
}

const quotedImports = new WeakMap<SourceFile, readonly string[]>();

function quotedImportsOf(source: SourceFile): readonly string[] {
  const known = quotedImports.get(source);
  if (known) return known;
  const names = new Set<string>();
  const lexer = new Lexer(source.text);
  for (let wordBefore = ''; lexer.next() !== 'end';) {
    if (lexer.kind === 'identifier') wordBefore = lexer.word;
    if (lexer.kind !== 'string') continue;
    const content = lexer.word.replace(/^\w?.|.\w?$/gs, '').replace(/\\[nrt]/g, ' ');
    if (wordBefore === 'imported') names.add(content);
    else if (content.includes('import')) for (const { name } of scanOf({ text: content }).imports) names.add(name);
  }
  const found = [...names].map(detach);
  quotedImports.set(source, found);
  return found;
}
