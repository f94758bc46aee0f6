import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import type { MemberAccess, Node } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import { likeliest, type UnknownReason } from '../answer';
import { evaluate } from '../expressions/evaluate';
import { hasInstances } from '../instances/places';
import { visitExporters } from '../lookup/exports';
import { lookUp, lookUpFree } from '../lookup/lookup';
import { resolveIn } from '../lookup/resolve';
import { leastEffort } from '../mixins/effort';
import type { Scope } from '../model';
import type { Resolver } from '../resolver';
import { isSequential } from '../scopes/scopes';
import { isPropertyOfEveryType } from '../types/properties';
import { hasVersionsOfBuild, isCompiled, isExempt, needsInstance, type CompiledParts } from './compiled-code';
import { mayBeAccepted } from './implicit-names';
import { namesIn } from './names-in';
import { isLenientlyQualified, isUnimportedModule } from './package-access';
import { StepBudget } from './step-budget';

export interface AbsentName extends Span {
  /** Only an instance of a template around it can tell whether it is found. */
  readonly isDependent: boolean;
}

/**
 * The names of a file, or of a span of it, that lookup does not find, in code that may be compiled. It does less than
 * the whole pass: a name that is sure to be declared is not followed to its declaration. Without the names behind dots,
 * it needs few types.
 */
export function* absentNames(
  resolver: Resolver,
  source: SourceFile,
  parts: CompiledParts,
  { within, skipsMembers = false }: { readonly within?: Span; readonly skipsMembers?: boolean } = {},
): Work<AbsentName[]> {
  const isSkipped = (path: readonly Node[], scope: () => Scope): boolean => {
    const [parent, node] = [path[path.length - 2], path[path.length - 1]];
    if (node.kind === 'name') return !isLookedUp(node, parent) || (skipsMembers && parent.kind === 'member');
    if (isExempt(parent, node, parts)) return true;
    return node.kind === 'conditionalBranch' && !hasVersionsOfBuild(scope(), parts);
  };
  const absent: AbsentName[] = [];
  const budget = new StepBudget(resolver);
  resolver.dependencies.addFile(source);
  let [sureCount, pauseAt] = [0, resolver.effort + STEPS_BETWEEN_PAUSES];
  for (const { path, scope } of namesIn(resolver, source, { within, isSkipped })) {
    budget.beginName();
    const presence = yield* resolver.pausing(() => {
      const own = presenceOf(path, scope());
      return own === 'possible' || isCompiled(path, scope(), parts) === 'no' ? 'possible' : own;
    });
    if (presence !== 'possible') {
      const { start, end } = path[path.length - 1];
      absent.push({ start, end, isDependent: presence === 'dependent' });
      if (presence === 'absent' && ++sureCount >= MAX_ABSENT_NAMES) break;
    }
    if (resolver.effort < (pauseAt -= STEPS_PER_NAME)) continue;
    yield;
    pauseAt = resolver.effort + STEPS_BETWEEN_PAUSES;
  }
  return absent;
}

/** Whether the compiler is sure not to find the word at the end of the path in that scope, or an instance could tell. */
export function presenceOf(path: readonly Node[], scope: Scope): 'absent' | 'dependent' | 'possible' {
  const [parent, word] = [path[path.length - 2], path[path.length - 1]];
  if (word.kind === 'identifier' && isPlainlyDeclared(word.text, word.start, scope)) return 'possible';
  const member = parent.kind === 'member' && parent.name === word ? parent : undefined;
  if (member && isPlainlyNoMistake(member, scope)) return 'possible';
  const outer = member?.object && evaluate(member.object, scope);
  if (member && outer?.kind === 'module') {
    if (!isInExpression(path) && isLenientlyQualified(outer.name, member.name.text, scope)) return 'possible';
    if (isUnimportedModule(outer.name, member.name.text, scope, word.start)) return 'absent';
  }
  const answer = resolveIn(path, scope)?.answer;
  if (answer?.kind === 'unknown' && answer.guesses.length === 0 && DEPENDENT_REASONS.includes(answer.reason))
    return hasInstances(path) ? 'dependent' : 'possible';
  if (answer?.kind !== 'absent') return 'possible';
  if (mayBeAccepted(path, scope, answer.guesses)) return 'possible';
  // A template inside a function sees what that function has declared or imported by the time it is instantiated.
  const isInLocalTemplate = needsInstance(path.slice(path.findIndex(({ kind }) => kind === 'block')), scope);
  const text = word.kind === 'identifier' ? word.text : member?.name.text;
  const isAbsent =
    !isInLocalTemplate || !text || (member ? lookUpFree : lookUp)(text, scope, Infinity).kind === 'absent';
  return isAbsent ? 'absent' : 'possible';
}

const DEPENDENT_REASONS: readonly UnknownReason[] = ['unknown type', 'unexpanded mixin', 'mixin host'];
const MAX_ABSENT_NAMES = 200;
const STEPS_PER_NAME = 2;
const STEPS_BETWEEN_PAUSES = 100;

function isLookedUp(name: Node, parent: Node): boolean {
  return (parent.kind === 'member' || parent.kind === 'importBinding') && parent.name === name;
}

/** The quick answer for most identifiers. */
function isPlainlyDeclared(word: string, offset: number, innermost: Scope): boolean {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const entry = declarationsOf(scope).names.get(word)?.[0];
    if (entry && !entry.condition && (entry.node.end <= offset || !isSequential(scope))) return true;
  }
  return false;
}

/** Spares working out the type of a chain of calls, which is most of the work on ranges. */
function isPlainlyNoMistake({ object, name }: MemberAccess, scope: Scope): boolean {
  if (isPropertyOfEveryType(name.text)) return true;
  if (!object || !isValue(object, scope) || !mayBeFree(name.text, scope)) return false;
  return likeliest(lookUpFree(name.text, scope, name.start)).length > 0;
}

/** A lookup that finds nothing is the dearest, and most members are no free function. */
function mayBeFree(word: string, innermost: Scope): boolean {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const { names, imports } = declarationsOf(scope);
    if (names.has(word) && (!scope.parent || names.get(word)?.[0].node.kind === 'importBinding')) return true;
    if (imports.length === 0 && scope.parent) continue;
    let offered = offeredNames.get(scope);
    if (!offered) {
      const found: ReadonlySet<string>[] = (offered = []);
      const modules = ['object', ...imports.map(({ node }) => node.name.text)];
      visitExporters(
        modules,
        scope,
        'active',
        (source) => found.push(indexOf(source).names) > 0,
        leastEffort(scope.resolver),
      );
      offeredNames.set(scope, offered);
    }
    if (offered.some((each) => each.has(word))) return true;
  }
  return false;
}

/** What the modules that a scope imports declare. It goes with the scope, and so with its resolver. */
const offeredNames = new WeakMap<Scope, readonly ReadonlySet<string>[]>();

/** False where the dotted name at the end of the path may be written as a type. */
function isInExpression(path: readonly Node[]): boolean {
  const at = path.findLastIndex(({ kind }) => kind !== 'member' && kind !== 'name');
  const parent = path[at];
  if (parent.kind === 'variable') return parent.initializer === path[at + 1];
  return [
    'call',
    'binary',
    'unary',
    'ternary',
    'expressionStatement',
    'jump',
    'ifBranch',
    'foreach',
    'loop',
    'array',
    'range',
  ].includes(parent.kind);
}

/** As far as that is cheap to tell. Only a value can be the first argument of a free function. */
function isValue(object: Node, scope: Scope): boolean {
  if (object.kind === 'instance') return isValue(object.template, scope);
  if (object.kind === 'member') return object.object !== undefined && isValue(object.object, scope);
  if (object.kind !== 'identifier') return object.kind !== 'basicType' && object.kind !== 'intrinsic';
  for (let around: Scope | undefined = scope; around; around = around.parent) {
    const kind = declarationsOf(around).names.get(object.text)?.[0].node.kind;
    if (kind) return kind === 'variable' || kind === 'parameter';
  }
  return false;
}
