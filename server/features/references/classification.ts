import {
  hasInstances,
  likeliest,
  lookUp,
  overriddenBy,
  resolveIn,
  toTargets,
  type Answer,
  type ResolvedName,
} from '../../semantic';
import type { Scope, Target } from '../../semantic';
import type { Expression, Node } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import type { Declared } from './declared';
import { Program } from './program';

/** What one occurrence of a word means in one scope. */
export interface Classification {
  readonly isDeclaration: boolean;
  /** What it may be bound to. For a declaration, itself. */
  readonly meant: readonly Declared[];
  /** All the overloads that lookup gives it. */
  readonly overloads: readonly Declared[];
  /** The methods that it overrides or implements. */
  readonly overridden: readonly Declared[];
  readonly unseen: Unseen | undefined;
}

/** What a word may mean beyond what is seen. */
export type Unseen =
  /** What stands before the dot, or what a `with` or a base class opens, is not known. */
  | 'member'
  /** The same, where what stands before the dot is surely a value. */
  | 'member of a value'
  /** The same, where it may be a module, as in `from!"a".f`. */
  | 'member or export'
  /** It declares a method of a class with a base that is not known. */
  | 'override'
  /** It names an argument of something that is not known. */
  | 'argument'
  /** It is not found, so a module that is imported out of sight may declare it. */
  | 'import'
  /** The same, or a mixin that is not expanded may bring it from a template. */
  | 'mixin'
  /** It is a built-in property, such as the `length` of an array. */
  | 'built-in'
  /** It stands in a mixin template and is not found, or a limit was reached. */
  | 'anything';

/** `scope` is that of the word at the end of the path, and is asked for only where `name` does not tell enough. */
export function classify(
  program: Program,
  { isDeclaration, answer, chosen }: Omit<ResolvedName, keyof Span>,
  path: readonly Node[],
  scope: () => Scope,
): Classification {
  const overloads = program.describeTargets(likeliest(answer));
  if (isDeclaration) {
    const node = path[path.length - 2];
    const isMethod = node.kind === 'function' && overloads[0].place === 'member';
    const inherited = isMethod ? overriddenBy(node, scope()) : undefined;
    const overridden = inherited?.kind === 'found' ? program.describe(inherited.symbols) : NONE;
    const unseen = inherited?.kind === 'unknown' ? 'override' : undefined;
    return { isDeclaration, meant: overloads, overloads, overridden, unseen };
  }
  const scopes = new Set(overloads.map(({ declaringScope }) => declaringScope));
  const choice = chosen ?? (scopes.size > 1 ? chosenIn(path, scope()) : undefined) ?? answer;
  const best = program.describeTargets(likeliest(choice));
  // Choosing looks through aliases, but the word is bound to the alias.
  const isNarrower = best !== overloads && best.length > 0 && best.every((each) => scopes.has(each.declaringScope));
  const meant = isNarrower ? best : overloads;
  return { isDeclaration, meant, overloads, overridden: NONE, unseen: unseenBy(answer, path, scope) };
}

/** `classify`, for the word as it reads in another scope than its own. */
export function classifyIn(program: Program, path: readonly Node[], scope: Scope): Classification | undefined {
  const resolution = resolveIn(path, scope);
  if (!resolution) return undefined;
  const name = { isDeclaration: resolution.isDeclaration, answer: toTargets(resolution.answer), chosen: undefined };
  return classify(program, name, path, () => scope);
}

export function mayBeMember({ unseen }: Classification): boolean {
  return unseen === 'member' || unseen === 'member of a value' || unseen === 'member or export';
}

function chosenIn(path: readonly Node[], scope: Scope): Answer<Target> | undefined {
  const resolution = resolveIn(path, scope);
  return resolution && toTargets(resolution.chosen());
}

const NONE: readonly Declared[] = [];

function unseenBy(answer: Answer<Target>, path: readonly Node[], scope: () => Scope): Unseen | undefined {
  if (answer.kind === 'found') return answer.symbols.length === 0 ? 'built-in' : undefined;
  const [parent, word] = path.slice(-2);
  const holder = word.kind === 'name' ? parent : undefined;
  const object = holder?.kind === 'member' ? holder.object : undefined;
  const hasGuess = answer.guesses.length > 0;
  if (holder?.kind === 'jump') return undefined;
  if (holder?.kind === 'namedArgument') return hasGuess || answer.kind === 'absent' ? undefined : 'argument';
  if (answer.kind === 'absent') return hasGuess || object ? undefined : 'import';
  switch (answer.reason) {
    case 'unknown type':
    case 'opDispatch':
      if (object && hasInstances(path) && hasUndefinedType(object, scope())) return hasGuess ? undefined : 'import';
      if (object && isValue(object, scope())) return 'member of a value';
      return object && mayBeModule(object, scope()) ? 'member or export' : 'member';
    case 'budget':
      return 'anything';
    case 'mixin host':
      return hasGuess ? undefined : 'anything';
    case 'unexpanded mixin':
      // The guesses are all that it can mean, unless a string holds the word, which a rename looks for anyway.
      return hasGuess ? undefined : 'mixin';
    default:
      return hasGuess ? undefined : 'import';
  }
}

/** By what the chain of names starts with. */
function mayBeModule(node: Expression, scope: Scope): boolean {
  let root: Expression | undefined = node;
  while (root?.kind === 'member' || root?.kind === 'index') root = root.object;
  if (root?.kind === 'instance') return root.arguments.length === 1 && root.arguments[0].kind === 'literal';
  if (root?.kind !== 'identifier')
    return root?.kind === 'traits' || (root?.kind === 'intrinsic' && root.keyword === 'mixin');
  const symbol = likeliest(lookUp(root.text, scope, root.start)).at(0)?.node;
  switch (symbol?.kind) {
    case 'templateParameter':
      return symbol.form === 'alias';
    case 'alias':
      return ['instance', 'traits', 'intrinsic'].includes(symbol.target.kind) && mayBeModule(symbol.target, scope);
    case 'variable':
      return root !== node && symbol.modifiers.storage.includes('enum');
    default:
      return false;
  }
}

/** A template with such a variable has no instance that compiles, whatever is renamed. */
function hasUndefinedType(node: Expression, scope: Scope): boolean {
  const symbols = node.kind === 'identifier' ? likeliest(lookUp(node.text, scope, node.start)) : [];
  if (symbols.length !== 1) return false;
  const [{ node: declaration, scope: around }] = symbols;
  const type = declaration.kind === 'variable' ? declaration.type : undefined;
  const name = type?.kind === 'instance' ? type.template : type;
  const answer = name?.kind === 'identifier' ? lookUp(name.text, around, name.start) : undefined;
  return answer?.kind === 'absent' && answer.guesses.length === 0;
}

function isValue(node: Expression, scope: Scope): boolean {
  const symbol = node.kind === 'identifier' ? likeliest(lookUp(node.text, scope, node.start)).at(0) : undefined;
  const isParameter = symbol?.node.kind === 'parameter' && !('iterated' in symbol.scope.node);
  return node.kind === 'call' || symbol?.node.kind === 'variable' || isParameter;
}
