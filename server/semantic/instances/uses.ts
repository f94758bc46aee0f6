// Where a template may be used, and what a use makes of it.
import type { SourceFile } from '../../files/source-file';
import { SharedWork, type Work } from '../../files/work';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt, walk } from '../../syntax/tree/traversal';
import { PAST_THE_END, type Span } from '../../text/span';
import { ownerOfFile } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { likeliest } from '../answer';
import { expectedType } from '../expressions/lambdas';
import { pathsOfWord } from '../lookup/occurrences';
import { resolveIn } from '../lookup/resolve';
import type { DSymbol, Scope } from '../model';
import type { Resolver } from '../resolver';
import { instanceScope } from '../scopes/scopes';
import { endOfUse, instancesFrom, type Followed } from './alias-arguments';
import { mayCallOperator, operatorInstances } from './operator-calls';
import { hasInstances, instanceAround, placesBelow, type Placement } from './places';
import { Readings } from './readings';

/** The path ends in a template or a lambda. */
export interface TemplateAt {
  readonly source: SourceFile;
  readonly path: readonly Node[];
}

export type Use =
  | { readonly kind: 'written'; readonly source: SourceFile; readonly path: readonly Node[] }
  /** It stands in a string, which may be mixed in. */
  | { readonly kind: 'hidden' }
  /** No use, but a file that was searched for one. */
  | { readonly kind: 'searched'; readonly source: SourceFile };

/** The occurrences of words in a workspace, and the instances that they make. It outlives no change. */
export class Uses {
  /** The reading and parsing so far, in the resolver's steps. */
  steps = 0;
  private readonly parsed = new Set<SourceFile>();
  private readonly files = new Map<string, SharedWork<readonly string[]>>();
  /** By template and word: those found so far, and the search for the rest. */
  private readonly lists = new Map<Node, Map<string, { found: Use[]; rest: Iterator<Use | undefined> }>>();
  private readonly places = new Readings<Placement[]>();
  private readonly made = new Readings<Followed | undefined>();

  constructor(
    private readonly workspace: Workspace,
    private readonly resolverFor: (path: string) => Resolver,
    private readonly replacements: ReadonlyMap<string, SourceFile> | undefined,
    private readonly only: (() => readonly string[]) | undefined,
  ) {}

  /** Those in the template's own file come first, then the nearer files. Undefined is a pause. */
  *of(template: TemplateAt, word: string): Generator<Use | undefined, void, undefined> {
    const node = template.path[template.path.length - 1];
    let byWord = this.lists.get(node);
    if (!byWord) this.lists.set(node, (byWord = new Map()));
    let list = byWord.get(word);
    if (!list) byWord.set(word, (list = { found: [], rest: this.find(template, word) }));
    for (let index = 0; ; index++) {
      while (index === list.found.length) {
        const step = list.rest.next();
        if (step.done) return;
        if (step.value) list.found.push(step.value);
        else yield;
      }
      yield list.found[index];
    }
  }

  /** The instances of the template that arise from its word, or the lambda, at that place. Undefined if it is no use of it. */
  instancesAt(template: TemplateAt, place: Placement): Followed | undefined {
    return this.made.of(place.scope, place.path, template.path[template.path.length - 1], () =>
      instancesAt(template, place),
    );
  }

  /** `placesBelow`, once for each use. */
  placesBelow(start: Scope, path: readonly Node[], from: number): readonly Placement[] {
    return this.places.of(start, path, path[from], () => placesBelow(start, path, from));
  }

  private *find(template: TemplateAt, word: string): Generator<Use | undefined, void, undefined> {
    const { source, path } = template;
    const operator = operatorOf(template);
    const isOwnName = !operator && wordsOf(template).includes(word);
    const holder = path.findLast(({ kind }, index) => index < path.length - 1 && HOLDERS.includes(kind));
    const declaration = path[path.length - 1];
    const isLocal = isOwnName && holder?.kind === 'block';
    yield* this.inFile(source, word, operator, declaration.start, isLocal ? holder : undefined);
    if (isLocal || (isOwnName && isPrivate(declaration) && holder?.kind !== 'template')) return;
    let files = this.files.get(source.path);
    if (!files) this.files.set(source.path, (files = new SharedWork(this.filesAround(source.path))));
    for (const each of yield* files.wait()) {
      const other = this.replacements?.get(each) ?? this.workspace.files.source(each);
      if (!other) continue;
      this.steps += stepsToSearch(other);
      yield { kind: 'searched', source: other };
      if (other.mayHoldWord(word)) yield* this.inFile(other, word, operator, 0, undefined);
    }
  }

  /** Uses outside templates go first, and among them those that follow the offset: a template's tests often do. */
  private *inFile(
    source: SourceFile,
    word: string,
    operator: string | undefined,
    from: number,
    { start, end }: Span = { start: 0, end: PAST_THE_END },
  ): Generator<Use> {
    const { text } = source;
    const offsets = offsetsOfWord(text, word);
    if (offsets.length === 0) return;
    if (!this.parsed.has(source)) this.steps += stepsToParse(source);
    this.parsed.add(source);
    const resolver = this.resolverFor(source.path);
    function* inOrder(): Generator<readonly Node[]> {
      yield* pathsOfWord(resolver, source, word, { start: from, end });
      yield* pathsOfWord(resolver, source, word, { start, end: from });
    }
    const offsetOf = (path: readonly Node[]): number => path[path.length - 1].start;
    const withOperators = (paths: (readonly Node[])[], name: string): (readonly Node[])[] => {
      const order = (path: readonly Node[]): number => (offsetOf(path) - from + text.length) % text.length;
      return [...paths, ...operatorsNear(paths, name)].sort((one, other) => order(one) - order(other));
    };
    const names = new Set<number>();
    const inTemplates: Use[] = [];
    for (const path of operator ? withOperators([...inOrder()], operator) : inOrder()) {
      this.steps += 1 / PATHS_PER_STEP;
      names.add(offsetOf(path));
      if (hasInstances(path)) inTemplates.push({ kind: 'written', source, path });
      else yield { kind: 'written', source, path };
    }
    yield* inTemplates;
    if (resolver.followsGuesses) return;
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
    const only = this.only?.();
    const byOwner = only ? { project: only, dependency: [], stdlib: [] } : yield* this.workspace.index.list(path);
    const owner = ownerOfFile(this.workspace, path);
    const nearestFirst = (paths: readonly string[]): string[] =>
      paths
        .filter((each) => each !== path)
        .map((each) => ({ each, shared: sharedLength(each, path) }))
        .sort((one, other) => other.shared - one.shared)
        .map(({ each }) => each);
    return [...nearestFirst(byOwner.project), ...(owner === 'project' ? [] : nearestFirst(byOwner[owner]))];
  }
}

export function stepsToSearch({ length }: SourceFile): number {
  return STEPS_PER_FILE + length / CHARACTERS_SEARCHED_PER_STEP;
}

export function stepsToParse({ length }: SourceFile): number {
  return length / CHARACTERS_PARSED_PER_STEP;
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

function instancesAt(template: TemplateAt, { path, scope }: Placement): Followed | undefined {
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
