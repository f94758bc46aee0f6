import type { FileStore } from '../../../files/file-store';
import type { Work } from '../../../files/work';
import type { Severity } from '../../../project/build';
import { hasInstances, similarNames, undefinedNameAt, type AbsentName, type UndefinedName } from '../../../semantic';
import type { Workspace } from '../../../workspace/workspace';
import { importablesNamed } from '../../completion/importable';
import { missingImportsOf, type MissingImport } from '../missing-imports';
import type { Subject } from '../name-checks';
import type { Finding, Remedy } from './finding';
import { suspectsAmong } from './dependent-names';
import { withoutExcused } from './name-excuses';
import { severitiesOf } from './name-severity';
import { checkRuntimeModule } from './runtime-module';
import type { SyntaxCheck } from './syntax';

export interface Verdict {
  readonly findings: readonly Finding[];
  /** Whether an edit to that other file, as it is now, may change the findings though the same names are absent. */
  readonly dependsOn: (path: string) => boolean;
}

/** `name-undefined` and `member-undefined`. */
export class UndefinedNamesCheck {
  constructor(
    private readonly workspace: Workspace,
    private readonly syntax: SyntaxCheck,
  ) {}

  /** Which of a file's absent names are faults, with the ways out. The first search for imports reads the whole library. */
  *judge(absent: readonly AbsentName[], subject: Subject, seeksImports = true): Work<Verdict> {
    const { resolver, source } = subject;
    const { table } = resolver;
    const runtimePath = table.find('object');
    const runtime = runtimePath === undefined ? undefined : table.files.source(runtimePath);
    // The one message on that file explains them all.
    if (runtime && checkRuntimeModule(table, runtime).length > 0)
      return { findings: [], dependsOn: dependenceOn(table.files, false, new Set([runtime.path]), new Set()) };
    const all: UndefinedName[] = [];
    const { suspects, holders } = yield* suspectsAmong(absent, subject);
    for (const span of [...absent.filter(({ isDependent }) => !isDependent), ...suspects])
      yield void all.push(undefinedNameAt(resolver, source, span));
    const { names, excusers } = yield* withoutExcused(all, subject, this.syntax);
    const faults = yield* severitiesOf(names, new Set(suspects.map(({ start }) => start)), subject, this.workspace);
    const wanted = new Set([...faults.keys()].filter(mayBeElsewhere).map(({ word }) => word));
    const importable =
      seeksImports && wanted.size > 0 ? yield* importablesNamed(resolver.moduleScope(source), wanted) : [];
    const findings: Finding[] = [];
    for (const [name, severity] of faults) {
      name.scope.resolver.begin();
      const imports = yield* missingImportsOf(name.path, name.scope, importable);
      const similar = name.holder.kind === 'package' ? [] : similarNames(name.path, name.word, name.scope);
      findings.push(findingOf(name, severity, imports, similar));
      yield;
    }
    const read = [
      ...excusers,
      ...holders,
      ...importable.map(({ overloads }) => overloads[0].path),
      ...names.flatMap(({ hidden }) => hidden?.target.path ?? []),
    ];
    const isInTemplate = names.some(({ path }) => hasInstances(path));
    const words = all.map(({ word }) => word);
    return { findings, dependsOn: dependenceOn(table.files, isInTemplate, new Set(read), new Set(words)) };
  }
}

/** Apart from `judge`, so that what is kept pins no tree. Any file may instantiate a template. */
function dependenceOn(
  files: FileStore,
  isOnAll: boolean,
  paths: ReadonlySet<string>,
  words: ReadonlySet<string>,
): Verdict['dependsOn'] {
  return (path) => {
    if (isOnAll || paths.has(path)) return true;
    const text = files.source(path)?.text ?? '';
    return [...words].some((word) => text.includes(word));
  };
}

function mayBeElsewhere({ holder }: UndefinedName): boolean {
  return holder.kind !== 'module' && holder.kind !== 'package';
}

function findingOf(
  name: UndefinedName,
  severity: Severity,
  imports: readonly MissingImport[],
  similar: readonly string[],
): Finding {
  const { start, end, word, holder, hidden, scope } = name;
  const sentences = [
    causeOf(name),
    ...(imports.length > 0 && holder.kind !== 'package' ? [importAdvice(imports, holder.kind === 'import')] : []),
    ...(similar.length > 0 && !hidden ? [`${imports.length > 0 ? 'Or did' : 'Did'} you mean ${listed(similar)}?`] : []),
    ...(severity === 'hint' ? ['The build fails once this template is instantiated.'] : []),
  ];
  const isOnlySpelling = similar.length === 1 && imports.length === 0 && !hidden;
  const remedies: Remedy[] = [
    ...(holder.kind === 'import' ? [] : imports).map(({ isPreferred, ...rest }): Remedy => ({
      kind: 'add-import',
      ...rest,
      isSure: false,
      isLikely: isPreferred,
    })),
    ...similar.map((each): Remedy => ({ kind: 'respell', name: each, isSure: false, isLikely: isOnlySpelling })),
  ];
  const declaration = hidden && { start: hidden.target.offset, end: hidden.target.offset + word.length };
  return {
    code: holder.kind === 'scope' || holder.kind === 'import' ? 'name-undefined' : 'member-undefined',
    severity,
    place: { kind: 'span', path: scope.source.path, span: { start, end } },
    message: sentences.join(' '),
    related: declaration && [
      { place: { kind: 'span', path: hidden.target.path, span: declaration }, message: `\`${word}\` is declared here` },
    ],
    remedies,
  };
}

function causeOf({ word, holder, hidden }: UndefinedName): string {
  switch (hidden?.why) {
    case 'private':
      return `\`${word}\` is private to module \`${hidden.module}\`.`;
    case 'package':
      return `\`${word}\` is private to the package of module \`${hidden.module}\`.`;
    case 'later':
      return `\`${word}\` is used before it is declared.`;
    case 'switched off':
      return `\`${word}\` is declared or imported only in a branch that is off in this build.`;
  }
  if (holder.kind === 'scope') return `\`${word}\` is not defined.`;
  if (holder.kind === 'package') return `Module \`${holder.name}.${word}\` is not imported.`;
  if (holder.kind !== 'type') return `Module \`${holder.name}\` has no \`${word}\`.`;
  return holder.name ? `\`${holder.name}\` has no member \`${word}\`.` : `There is no member \`${word}\`.`;
}

function importAdvice(imports: readonly MissingImport[], isInImport: boolean): string {
  const modules = listed(imports.slice(0, MAX_MODULES_NAMED).map(({ module }) => module));
  if (isInImport) return `It is in ${modules}.`;
  return imports[0].name === undefined ? `Import ${modules}.` : `Import \`${imports[0].name}\` from ${modules}.`;
}

const MAX_MODULES_NAMED = 3;

function listed(names: readonly string[]): string {
  const quoted = names.map((name) => `\`${name}\``);
  return quoted.length < 2 ? quoted[0] : `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}`;
}
