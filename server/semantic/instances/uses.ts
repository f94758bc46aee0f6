// Where a template may be used, and what a use makes of it.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt, walk } from '../../syntax/tree/traversal';
import { ownerOfFile } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { likeliest } from '../answer';
import { expectedType } from '../expressions/lambdas';
import { pathsOfWord } from '../lookup/occurrences';
import { resolveIn } from '../lookup/resolve';
import type { DSymbol } from '../model';
import type { Resolver } from '../resolver';
import { instanceScope } from '../scopes/scopes';
import { endOfUse, instancesFrom, type Followed } from './alias-arguments';
import { mayCallOperator, operatorInstances } from './operator-calls';
import { hasInstances, instanceAround, type Placement } from './places';

/** The path ends in a template or a lambda. */
export interface TemplateAt {
  readonly source: SourceFile;
  readonly path: readonly Node[];
}

/** A `hidden` one stands in a string, which may be mixed in. */
export type Use = { readonly kind: 'written'; source: SourceFile; path: readonly Node[] } | { readonly kind: 'hidden' };

/** The occurrences of words in a workspace. It outlives no change. */
export class Uses {
  /** The reading and parsing so far, in the resolver's steps. */
  steps = 0;
  private readonly parsed = new Set<SourceFile>();
  private readonly files = new Map<string, readonly string[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly resolverFor: (path: string) => Resolver,
    private readonly replacements: ReadonlyMap<string, SourceFile> | undefined,
    private readonly only: (() => readonly string[]) | undefined,
  ) {}

  /** Those in the template's own file come first, then the nearer files. Undefined is a pause. */
  *of(template: TemplateAt, word: string): Generator<Use | undefined, void, undefined> {
    const { source, path } = template;
    const operator = operatorOf(template);
    const isOwnName = !operator && wordsOf(template).includes(word);
    const holder = path.findLast(({ kind }, index) => index < path.length - 1 && HOLDERS.includes(kind));
    const declaration = path[path.length - 1];
    const isLocal = isOwnName && holder?.kind === 'block';
    yield* this.inFile(source, word, operator, declaration.start, isLocal ? holder : undefined);
    if (isLocal || (isOwnName && isPrivate(declaration) && holder?.kind !== 'template')) return;
    for (const each of yield* this.filesAround(source.path)) {
      const other = this.replacements?.get(each) ?? this.workspace.files.source(each);
      this.steps += STEPS_PER_FILE + (other?.length ?? 0) / CHARACTERS_SEARCHED_PER_STEP;
      yield* other?.mayHoldWord(word) ? this.inFile(other, word, operator, 0, undefined) : [undefined];
    }
  }

  /** Uses outside templates go first, and among them those that follow the offset: a template's tests often do. */
  private *inFile(
    source: SourceFile,
    word: string,
    operator: string | undefined,
    from: number,
    within: Node | undefined,
  ): Generator<Use | undefined> {
    const { text } = source;
    const offsets = offsetsOfWord(text, word);
    if (offsets.length === 0) return;
    if (!this.parsed.has(source)) this.steps += text.length / CHARACTERS_PARSED_PER_STEP;
    this.parsed.add(source);
    const resolver = this.resolverFor(source.path);
    const paths = [...pathsOfWord(resolver, source, word, within)];
    if (operator) for (const path of operatorsNear(paths, operator)) paths.push(path);
    this.steps += paths.length / PATHS_PER_STEP;
    const order = (path: readonly Node[]): number =>
      ((path[path.length - 1].start - from + text.length) % text.length) + (hasInstances(path) ? text.length : 0);
    for (const path of paths.sort((one, other) => order(one) - order(other))) yield { kind: 'written', source, path };
    if (resolver.followsGuesses) return;
    const names = new Set(paths.map((path) => path[path.length - 1].start));
    const isHidden = (offset: number): boolean =>
      !names.has(offset) &&
      APPLIED.test(
        text.slice(offset - 6, offset) + '\0' + text.slice(offset + word.length, offset + word.length + 2),
      ) &&
      pathAt(resolver.treeOf(source), offset).at(-1)?.kind === 'literal';
    if (offsets.some(isHidden)) yield { kind: 'hidden' };
  }

  /** The project's files, and for a template of a library that library's too. */
  private *filesAround(path: string): Work<readonly string[]> {
    let files = this.files.get(path);
    if (!files) {
      const only = this.only?.();
      const byOwner = only ? { project: only, dependency: [], stdlib: [] } : yield* this.workspace.index.list(path);
      const owner = ownerOfFile(this.workspace, path);
      const nearestFirst = (paths: readonly string[]): string[] =>
        paths
          .filter((each) => each !== path)
          .map((each) => ({ each, shared: sharedLength(each, path) }))
          .sort((one, other) => other.shared - one.shared)
          .map(({ each }) => each);
      files = [...nearestFirst(byOwner.project), ...(owner === 'project' ? [] : nearestFirst(byOwner[owner]))];
      this.files.set(path, files);
    }
    return files;
  }
}

/** The words to search for: a template's name, and for an operator or a constructor that of its type. None for a lambda. */
export function wordsOf(template: TemplateAt): string[] {
  const { path } = template;
  const holder = operatorOf(template) && path.slice(0, -1).findLast(({ kind }) => HOLDERS.includes(kind));
  return [path[path.length - 1], holder].flatMap((node) =>
    node && 'name' in node && node.name && node.name.text !== 'this' ? node.name.text : [],
  );
}

/** The name of a constructor or an operator, which is also called where that name is not written. */
export function operatorOf({ path }: TemplateAt): string | undefined {
  const node = path[path.length - 1];
  const name = node.kind === 'function' || node.kind === 'template' ? node.name.text : '';
  return /^(?:op[A-Z]|this$)/.test(name) ? name : undefined;
}

/** What may call the operator, in the functions and declarations that hold one of the paths. */
function operatorsNear(paths: readonly (readonly Node[])[], operator: string): Node[][] {
  const found: Node[][] = [];
  const seen = new Set<Node>();
  for (const path of paths) {
    const body = path.findLastIndex(({ kind }) => kind === 'function' || kind === 'specialBlock');
    const at = body < 0 ? path.length - 2 : body;
    walk(path[at], (node, ancestors) => {
      if (seen.has(node)) return false;
      if (node === path[at] || node.kind === 'function') seen.add(node);
      if (mayCallOperator(operator, node) && ancestors.length < MAX_NESTING)
        found.push([...path.slice(0, at), ...ancestors, node]);
      return true;
    });
  }
  return found;
}

/** The instances of the template that arise from its word, or the lambda, at that place. Undefined if it is no use of it. */
export function instancesAt(template: TemplateAt, { path, scope }: Placement): Followed | undefined {
  const [target, word] = [template.path[template.path.length - 1], path[path.length - 1]];
  if (word.kind === 'lambda') {
    const expected = expectedType(word, path[path.length - 2], scope);
    if (expected.kind === 'function')
      return { instances: [{ scope: instanceScope(scope, word, 'body', new Map()), truth: 'yes' }], isComplete: true };
  } else if (word.kind !== 'name' && word.kind !== 'identifier') {
    const instances = operatorInstances(operatorOf(template) ?? '', path, scope).flatMap(({ scope, truth }) => {
      const own = truth === 'no' ? undefined : instanceAround(scope, target);
      return own ? { scope: own, truth } : [];
    });
    return { instances, isComplete: true };
  } else {
    const resolution = resolveIn(path, scope);
    if (!resolution || resolution.isDeclaration) return undefined;
    const { answer } = resolution;
    const isOpen = answer.kind === 'unknown' && (word.kind === 'name' || answer.reason === 'mixin host');
    if (!likeliest(answer).some((symbol) => mayLeadTo(symbol, template)))
      return isOpen ? { instances: [], isComplete: false } : undefined;
    if (path[path.length - 2].kind === 'importBinding') return { instances: [], isComplete: true };
  }
  const { instances, isComplete } = instancesFrom(target, path, scope);
  const chosen = instances.filter(({ truth }) => truth !== 'no');
  const isTried = word.kind === 'lambda' && chosen.length === 0;
  return { instances: isTried ? instances : chosen, isComplete };
}

/** The new name that an alias or a renaming import gives to what stands at the end of the path. */
export function aliasDeclaredBy(path: readonly Node[]): string | undefined {
  let at = endOfUse(path);
  while (path[at - 1].kind === 'instance') at = endOfUse(path, at - 1);
  const parent = path[at - 1];
  return parent.kind === 'alias' ? parent.name.text : parent.kind === 'importBinding' ? parent.alias?.text : undefined;
}

function mayLeadTo({ node }: DSymbol, { path }: TemplateAt): boolean {
  return node.kind === 'alias' || path.includes(node);
}

function isPrivate(node: Node): boolean {
  return 'modifiers' in node && node.modifiers.visibility === 'private';
}

function offsetsOfWord(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0 && word !== ''; at = text.indexOf(word, at + word.length)) {
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length))) offsets.push(at);
  }
  return offsets;
}

function sharedLength(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

const HOLDERS: readonly Node['kind'][] = ['block', 'aggregate', 'template'];
/** The text around a word, which a NUL stands for, where it looks like code: `.f`, `f(`, `f!`, `mixin f` or `"f"`. */
const APPLIED = /\.\0|\0 ?[(!]|mixin \0|"\0"/;
const STEPS_PER_FILE = 3;
const CHARACTERS_SEARCHED_PER_STEP = 5_000;
const MAX_NESTING = 100;
const PATHS_PER_STEP = 2;
const CHARACTERS_PARSED_PER_STEP = 200;
