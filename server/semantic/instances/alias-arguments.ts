// Following a lambda or a template that is passed as a template argument to where the callee instantiates it.
import { both, type Truth } from '../../conditions/truth';
import { declarationsOf, eponymousMembersOf } from '../../syntax/declarations/declarations';
import type { Expression, Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { evaluate } from '../expressions/evaluate';
import { scopesAround } from '../lookup/lookup';
import { fileOf, isStringMixin } from '../mixins/expansion';
import type { Meaning, Scope } from '../model';
import { handlerInstances } from '../phobos/handlers';
import { stringOfLambda } from '../phobos/string-lambdas';
import { bodyScope, enclosing, isTemplated } from '../scopes/scopes';
import { instancesMadeBy, type Made } from './made';
import { isTemplateLambda, placesBelow } from './places';

export interface Followed {
  /** Those with the truth `no` are only tried, as in `is(typeof(f(x)))`, and are listed only for guesses. */
  readonly instances: readonly Made[];
  /** No other instance is made, and none of these rests on a test of whether it compiles. */
  readonly isComplete: boolean;
}

/** The instances of `target` that arise from the expression at the end of the path, which names or is the target. */
export function instancesFrom(target: Node, path: readonly Node[], scope: Scope): Followed {
  return new Follower(target, scope).run(path, scope);
}

/**
 * The same for a string at the end of the path that serves as a function: the instances of the lambda that Phobos makes of
 * it, and those of the templates that it is passed through.
 */
export function instancesFromString(
  text: string,
  path: readonly Node[],
  scope: Scope,
): { readonly instances: readonly Made[]; readonly receivers: readonly Scope[] } {
  const follower = new Follower(path[path.length - 1], scope, text);
  return { instances: follower.run(path, scope).instances, receivers: follower.receivers };
}

/** The index of the expression at the end of the path, with the template arguments or the index that follow it. */
export function endOfUse(path: readonly Node[], from = path.length - 1): number {
  const [parent, node] = [path[from - 1], path[from]];
  const isPart =
    (parent.kind === 'member' && parent.name === node) ||
    (parent.kind === 'instance' && parent.template === node) ||
    (parent.kind === 'index' && parent.object === node) ||
    parent.kind === 'parenthesized';
  return isPart ? endOfUse(path, from - 1) : from;
}

class Follower {
  /** Every instance that was met, but for the target's own. */
  readonly receivers: Scope[] = [];
  private readonly instances: Made[] = [];
  /** The instances that have the target among their arguments, in the order in which they were met. */
  private readonly callees = new Map<Scope, Truth>();
  private readonly followsGuesses: boolean;
  /** The instances in which a use was not understood. */
  private readonly unclear: Scope[] = [];
  private isTested = false;

  constructor(
    private readonly target: Node,
    { resolver }: Scope,
    /** The value of a target that is a string. */
    private readonly text?: string,
  ) {
    this.followsGuesses = resolver.followsGuesses;
  }

  run(path: readonly Node[], scope: Scope): Followed {
    const handled = handlerInstances(this.target, path, scope);
    if (handled) return handled;
    if (!this.followUse(path, scope, 'yes')) return { instances: this.instances, isComplete: false };
    const isCalled = (): boolean => this.instances.some(({ truth }) => truth === 'yes');
    let count = 0;
    for (const [callee, truth] of this.callees) {
      // An algorithm of the standard library gives its function one kind of argument, however deep it passes it on.
      if (isCalled() && isStandard(callee)) continue;
      if (++count > MAX_CALLEES || scope.resolver.isCutShort) return { instances: this.instances, isComplete: false };
      this.explore(callee, truth);
    }
    const known = this.instances.filter(({ scope }) => [...(scope.bindings?.values() ?? [])].every(isValue));
    const isUnary = this.target.kind === 'lambda' && this.target.parameters.length === 1;
    // Whichever branch is compiled there, a function of one parameter gets the elements.
    if (isUnary && known.length > 0 && [...this.callees.keys()].every(isStandard))
      return { instances: known, isComplete: true };
    const isComplete = isCalled() ? this.unclear.every(isStandard) : this.unclear.length === 0 && !this.isTested;
    return { instances: this.instances, isComplete };
  }

  /** False if the use may lead to an instance that is not seen. */
  private followUse(path: readonly Node[], scope: Scope, truth: Truth): boolean {
    for (let at = endOfUse(path); ; at = endOfUse(path, at - 1)) {
      const [use, parent] = [path[at] as Expression, path[at - 1]];
      const isCallee = parent.kind === 'call' && parent.callee === use;
      const made = instancesMadeBy(use, parent, scope);
      // `unaryFun!f` is `f` itself, and need not be read.
      const isPassedThrough = use.kind === 'instance' && this.isTarget(evaluate(use, scope));
      for (const each of made) this.add({ scope: each.scope, truth: both(truth, each.truth) }, !isPassedThrough);
      if (parent.kind === 'instance') continue;
      if (made.length > 0) return true;
      const meaning = evaluate(use, scope);
      if (meaning.kind === 'unknown') return false;
      return isCallee || !this.holdsTarget(meaning) || FOLLOWED_PARENTS.includes(parent.kind);
    }
  }

  private add({ scope, truth }: Made, isRead: boolean): void {
    if (truth === 'no' && !this.followsGuesses) return;
    const own = enclosing(scope, ({ node, bindings }) => bindings !== undefined && this.isTargetNode(node));
    if (own) return void this.instances.push({ scope: own, truth });
    this.receivers.push(scope);
    const callees = isRead ? this.calleesAround(scope) : [];
    for (const callee of callees) if ((this.callees.get(callee) ?? 'no') === 'no') this.callees.set(callee, truth);
  }

  /** The instances from the scope outwards, up to the last that has the target among its arguments. */
  private calleesAround(innermost: Scope): Scope[] {
    const chain: Scope[] = [];
    for (let scope: Scope | undefined = innermost; scope?.isInstance; scope = scope.parent) {
      if (scope.bindings && (scope.role === 'template' || scope.node.kind === 'lambda')) chain.push(scope);
    }
    const last = chain.findLastIndex(({ bindings = [] }) => [...bindings].some(([, each]) => this.holdsTarget(each)));
    return chain.slice(0, last + 1);
  }

  private explore(callee: Scope, truth: Truth): void {
    const { source, resolver } = callee;
    const words = this.wordsAround(callee);
    // An edit of any body in it may add a call, also of one that is passed over.
    walk(callee.node, (node) => {
      if (node.kind === 'function' && node.body) resolver.dependencies.addBody(source, node.body);
      return node.kind !== 'block';
    });
    const paths: Node[][] = [];
    walk(callee.node, (node, ancestors) => {
      if (isStringMixin(node)) this.unclear.push(callee);
      if (node.kind === 'identifier' && words.has(node.text)) paths.push([...ancestors, node]);
      if (node === callee.node) return true;
      if (isTemplated(node) || node.kind === 'alias') addIfDerived(node, words, source.text);
      if ((node.kind === 'foreach' || node.kind === 'staticForeach') && mentions(node.iterated, words, source.text))
        words.add(node.variables.at(-1)?.name?.text ?? '');
      if (isTemplateLambda(node)) {
        if (mentions(node, words, source.text)) paths.push([...ancestors, node]);
        return false;
      }
      if (!isTemplated(node)) return node.kind !== 'specialBlock' || node.keyword !== 'unittest';
      if (isCalledFromOutside(ancestors) && mentions(node, words, source.text)) this.unclear.push(callee);
      return false;
    });
    for (const path of paths) {
      const isTest = isTried(path);
      this.isTested ||= isTest && !isStandard(callee);
      for (const place of isTest && !this.followsGuesses ? [] : placesBelow(callee, path, 0)) {
        const isFollowed = this.followUse(path, place.scope, isTest ? 'no' : both(truth, place.truth));
        if (!isFollowed && !isTest) this.unclear.push(callee);
      }
    }
  }

  /** The parameters that hold the target, and the aliases and templates that are written in terms of them. */
  private wordsAround(callee: Scope): Set<string> {
    const words = new Set<string>();
    const last = this.calleesAround(callee).at(-1);
    const around = scopesAround(bodyScope(callee, callee.node), 0).map(([scope]) => scope);
    for (const scope of around.slice(0, last ? around.indexOf(last) + 1 : 0).reverse()) {
      const { bindings = [], source } = scope;
      for (const [{ name }, meaning] of bindings) if (name && this.holdsTarget(meaning)) words.add(name.text);
      const members = [...declarationsOf(scope).names.values()].flat();
      for (let size = -1; size < words.size;) {
        size = words.size;
        for (const member of members) addIfDerived(member.node, words, source.text);
      }
    }
    return words;
  }

  private isTarget(meaning: Meaning): boolean {
    if (meaning.kind === 'sequence') return meaning.items.some((item) => this.isTarget(item));
    if (meaning.kind === 'value')
      return meaning.type.kind === 'function'
        ? this.isTargetNode(meaning.type.node)
        : this.text !== undefined && meaning.constant === this.text;
    const isOwn = (node: Node): boolean => node === this.target || eponymousMembersOf(node).some(isOwn);
    return meaning.kind === 'overloads' && meaning.symbols.some(({ node }) => isOwn(node));
  }

  private isTargetNode(node: Node): boolean {
    return node === this.target || (this.text !== undefined && stringOfLambda(node) === this.text);
  }

  private holdsTarget(meaning: Meaning): boolean {
    if (meaning.kind === 'sequence') return meaning.items.some((item) => this.holdsTarget(item));
    if (this.isTarget(meaning)) return true;
    if (meaning.kind === 'overloads' && meaning.templateArguments?.some((each) => this.holdsTarget(each))) return true;
    const lambda = meaning.kind === 'value' && meaning.type.kind === 'function' ? meaning.type : undefined;
    const home = meaning.kind === 'overloads' ? meaning.symbols[0].scope : lambda?.scope;
    return home?.resolver.bounded(false, () => this.calleesAround(home).length > 0) ?? false;
  }
}

function addIfDerived(node: Node, words: Set<string>, text: string): void {
  const name = (node.kind === 'alias' || isTemplated(node)) && 'name' in node ? node.name?.text : undefined;
  if (name && !words.has(name) && mentions(node, words, text)) words.add(name);
}

function mentions({ start, end }: Node, words: ReadonlySet<string>, text: string): boolean {
  return (
    text
      .slice(start, end)
      .match(WORDS)
      ?.some((word) => words.has(word)) ?? false
  );
}

/** Whether code outside can instantiate a template that has those ancestors. */
function isCalledFromOutside(ancestors: readonly Node[]): boolean {
  const holder = ancestors.findLast(({ kind }) => kind === 'aggregate' || kind === 'template' || kind === 'block');
  return holder?.kind === 'aggregate' || (holder?.kind === 'template' && eponymousMembersOf(holder).length === 0);
}

function isValue({ kind }: Meaning): boolean {
  return kind === 'value';
}

/** Whether the end of the path is only looked at, or tried to see whether it compiles. */
function isTried(path: readonly Node[]): boolean {
  return path.some((node, index) => {
    const condition = node.kind === 'conditionalBranch' ? node.condition : 'constraint' in node && node.constraint;
    const isTypeOfName = node.kind === 'intrinsic' && index === path.length - 2;
    return (
      node.kind === 'is' || node.kind === 'traits' || isTypeOfName || (condition && condition === path.at(index + 1))
    );
  });
}

function isStandard({ resolver, source }: Scope): boolean {
  return /^(?:std|core)\./.test(resolver.table.nameOf(fileOf(source)));
}

/** The name that these declare is followed instead, or they only ask for a property such as `length`. */
const FOLLOWED_PARENTS: readonly Node['kind'][] = ['alias', 'foreach', 'staticForeach', 'member'];
const WORDS = /\p{ID_Continue}+/gu;
const MAX_CALLEES = 32;
