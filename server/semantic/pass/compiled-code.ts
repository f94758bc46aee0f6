// Whether the compiler gets to a place in the code, and stops at a fault there.
import { conditionsAround, type Condition, type Specification } from '../../conditions/condition';
import { both, not, truthFrom, type Truth } from '../../conditions/truth';
import { conditionsOfBranches, MAX_NEGATED_BRANCHES } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import type { Expression, Foreach, Node, NodeOfKind, StaticForeach } from '../../syntax/tree/nodes';
import { likeliest } from '../answer';
import { evaluate, valueOf } from '../expressions/evaluate';
import { iterationsOf } from '../expressions/iteration';
import { truthOfMeaning } from '../expressions/truth';
import { instancesFrom } from '../instances/alias-arguments';
import { templatesAlong } from '../instances/places';
import { lookUp } from '../lookup/lookup';
import { fileOf } from '../mixins/expansion';
import type { Scope } from '../model';
import { truthOfCondition } from '../scopes/conditions';
import { enclosing, ownerOfScope, isInStandardLibrary } from '../scopes/scopes';

/** What a build compiles of a module, beyond its declarations. */
export interface CompiledParts {
  readonly bodies: boolean;
  readonly unitTests: boolean;
}

/**
 * Whether the end of the path is compiled, if the templates around it are instantiated. `scope` is its scope, in one of
 * their instances or with their parameters unknown.
 */
export function isCompiled(path: readonly Node[], scope: Scope, parts: CompiledParts): Truth {
  if (!hasVersionsOfBuild(scope, parts)) return 'no';
  let truth: Truth = 'yes';
  let isInCondition = false;
  for (let index = 1; index < path.length && truth !== 'no'; index++) {
    const [parent, node] = [path[index - 1], path[index]];
    if (isExempt(parent, node, parts)) return 'no';
    const around = (): Scope => scopeAround(parent, scope);
    if (parent.kind === 'conditional' && node.kind === 'conditionalBranch') {
      const own = conditionsOfBranches(parent, undefined)[parent.branches.indexOf(node)];
      const isTest = node.condition !== undefined && path[index + 1] === node.condition;
      truth = both(truth, truthOfCondition(isTest ? own?.outer : own, around()));
      if (conditionsAround(own).some((each) => mayBeSetUnseen(each, scope))) truth = both(truth, 'maybe');
    } else if ((parent.kind === 'foreach' || parent.kind === 'staticForeach') && node.start >= parent.iterated.end) {
      truth = both(truth, hasIterations(parent, around()));
    } else if (node.kind === 'contract' && node.keyword === 'in' && mayOverride(parent, around())) {
      // The compiler drops it if the overridden function has no body and no `in` contract.
      truth = both(truth, 'maybe');
    } else if (isInCondition) {
      truth = both(truth, isOperandEvaluated(parent, node, around));
    }
    isInCondition ||= isStaticCondition(parent, node);
  }
  return truth;
}

/** Whether the child is never compiled for sure, or a fault in it is no error, as far as syntax tells. */
export function isExempt(parent: Node, child: Node, parts: CompiledParts): boolean {
  switch (parent.kind) {
    // The words of Intel-style assembly name registers too.
    case 'asm':
    case 'is':
      return true;
    // So far down an `else` chain, the condition of a branch is not known whole.
    case 'conditional':
      return child.start >= (parent.branches[MAX_NEGATED_BRANCHES]?.start ?? Infinity);
    case 'traits':
      return parent.name.text === 'compiles';
    case 'attribute':
      return parent.keyword === 'extern' || parent.keyword === 'package' || isUnknownPragma(parent.arguments);
    case 'compileTimeCall':
      return parent.keyword === 'static assert' && parent.arguments.indexOf(child as Expression) > 0;
    case 'templateParameter':
      return child === parent.defaultValue;
    // The class is a member of the outer object.
    case 'new':
      return parent.outer !== undefined && child === parent.type;
    case 'function':
      return !parts.bodies && (child === parent.body || child.kind === 'contract');
    case 'specialBlock':
      return !parts.bodies || (parent.keyword === 'unittest' && !parts.unitTests);
    default:
      return false;
  }
}

/** False in a `version` or `debug` branch that is off. */
export function hasVersionsOfBuild({ versions, resolver }: Scope, parts: CompiledParts): boolean {
  const own = resolver.table.versions;
  return versions === own || (parts.unitTests && versions === resolver.assuming(own, 'version', 'unittest', true));
}

/** Whether the end of the path is compiled only in the instances of a template, of which there may be none. */
export function needsInstance(path: readonly Node[], scope: Scope): boolean {
  return templatesToInstantiate(path, scope).length > 0;
}

/** Whether the scope of the end of the path lies in an instance of each template around it. */
export function isInstantiated(path: readonly Node[], scope: Scope): boolean {
  const isInstanceOf = (node: Node): boolean =>
    enclosing(scope, (each) => each.node === node && each.bindings !== undefined) !== undefined;
  return templatesToInstantiate(path, scope).every(isInstanceOf);
}

/**
 * A lambda with untyped parameters is a template too, but needs no search if it is surely called: as a delegate, by a
 * function of the standard library, or by the template that it is passed to.
 */
function templatesToInstantiate(path: readonly Node[], scope: Scope): Node[] {
  const holder = path.findIndex(({ kind }) => kind === 'alias' || kind === 'attribute' || kind === 'traits');
  const isCalled = (index: number): boolean => {
    const parent = path[index - 1];
    if (holder >= 0 && holder < index) return false;
    if (parent.kind !== 'instance') return true;
    const around = scopeAround(parent, scope);
    return (
      isStandardCall(parent, path[index - 2], around) ||
      instancesFrom(path[index], path.slice(0, index + 1), around).instances.some(({ truth }) => truth === 'yes')
    );
  };
  return templatesAlong(path)
    .filter((index) => path[index].kind !== 'lambda' || !isCalled(index))
    .map((index) => path[index]);
}

function isStandardCall(instance: NodeOfKind<'instance'>, parent: Node, scope: Scope): boolean {
  const { template } = instance;
  const name = template.kind === 'member' ? template.name : template.kind === 'identifier' ? template : undefined;
  const receiver = template.kind === 'member' ? template.object : undefined;
  const isApplied =
    (parent.kind === 'call' && parent.callee === instance) || (receiver && evaluate(receiver, scope).kind !== 'module');
  const symbols = name && isApplied ? likeliest(lookUp(name.text, scope, name.start)) : [];
  return symbols.length > 0 && symbols.every((each) => isInStandardLibrary(each.scope));
}

/** Whether the compiler, or a `version = name;` under a `static if`, may set the identifier though we take it for unset. */
export function mayBeSetUnseen({ kind, name }: Condition, { source }: Scope): boolean {
  const isUnderStaticIf = ({ condition }: Specification): boolean =>
    conditionsAround(condition).some((each) => each.kind === 'static-if');
  return (
    kind !== 'static-if' &&
    (/^LDC_(?:LLVM_|DCompute)/.test(name) ||
      indexOf(fileOf(source)).specifications.some((each) => each.name === name && isUnderStaticIf(each)))
  );
}

function scopeAround(node: Node, inner: Scope): Scope {
  const isAround = (scope: Scope): boolean =>
    scope.node !== node && scope.node.start <= node.start && node.end <= scope.node.end;
  return enclosing(inner, isAround) ?? inner;
}

function mayOverride(node: Node, around: Scope): boolean {
  const holder = ownerOfScope(around).node;
  return (
    node.kind === 'function' && node.role !== 'constructor' && holder.kind === 'aggregate' && holder.bases.length > 0
  );
}

/** A loop that is unrolled at compile time leaves its body out if there is nothing to go through. */
function hasIterations(loop: Foreach | StaticForeach, scope: Scope): Truth {
  const iterations = iterationsOf(loop, scope);
  if (iterations) return truthFrom(iterations.length > 0);
  const { kind, iterated } = loop;
  if (iterated.kind === 'array') return truthFrom(kind === 'foreach' || iterated.elements.length > 0);
  const isReflected = iterated.kind === 'traits' || (iterated.kind === 'member' && iterated.name.text === 'tupleof');
  return kind === 'staticForeach' || isReflected ? 'maybe' : 'yes';
}

function isStaticCondition(parent: Node, child: Node): boolean {
  if (parent.kind === 'conditionalBranch') return child === parent.condition;
  if (parent.kind === 'compileTimeCall') return parent.keyword === 'static assert';
  if (parent.kind === 'variable' && !parent.type && child === parent.initializer)
    return parent.modifiers.storage.some((each) => each === 'enum' || each === 'static');
  return 'constraint' in parent && child === parent.constraint;
}

/** In a static condition, the compiler does not look at an operand that the result does not depend on. */
function isOperandEvaluated(parent: Node, child: Node, scope: () => Scope): Truth {
  const truthOf = (test: Expression): Truth => truthOfMeaning(valueOf(evaluate(test, scope())));
  if (parent.kind === 'binary' && child === parent.right) {
    return parent.operator === '&&'
      ? truthOf(parent.left)
      : parent.operator === '||'
        ? not(truthOf(parent.left))
        : 'yes';
  }
  if (parent.kind !== 'ternary' || child === parent.condition) return 'yes';
  return child === parent.then ? truthOf(parent.condition) : not(truthOf(parent.condition));
}

/** A compiler may ignore the pragmas of another, arguments and all. */
function isUnknownPragma([name]: readonly Expression[]): boolean {
  return name?.kind === 'literal' && /^\w+$/.test(name.text) && !['msg', 'mangle', 'inline', 'lib'].includes(name.text);
}
