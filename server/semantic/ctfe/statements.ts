// Running statements.
import type * as tree from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { writtenType } from '../expressions/evaluate';
import { declaredType } from '../expressions/meanings';
import type { Scope } from '../model';
import { isField } from '../overloads/named-arguments';
import { bodyScope, isTemplated } from '../scopes/scopes';
import { convert, defaultValue, initialValue } from './conversions';
import { variable, type Datum, type Operand } from './data';
import { datumOf, force, operandOf } from './expressions';
import { giveUp, recovering, type Frame } from './frame';
import { runForeach } from './foreach';
import { orPlaceholder } from './guesses';
import { compiledStatements } from './member-order';
import { areEqual, isTrue, orderOf } from './operators';

/** How a statement ends, unless the next one follows. */
export type Jump =
  | { readonly kind: 'return'; readonly value: Operand | undefined }
  | { readonly kind: 'break' | 'continue' | 'goto'; readonly label: string | undefined }
  /** `goto case` and `goto default`. */
  | { readonly kind: 'case'; readonly target: Datum | 'next' | 'default' };

/** What a function returns. */
export function runBody(body: tree.Block, scope: Scope, frame: Frame): Operand | undefined {
  const jump = execute(body, scope, frame);
  return !jump ? undefined : jump.kind === 'return' ? jump.value : giveUp();
}

/** `label` is the one that stands before it. */
export function execute(node: tree.Statement, scope: Scope, frame: Frame, label?: string): Jump | undefined {
  const work = (): Jump | undefined => {
    switch (node.kind) {
      case 'block':
        return runSteps(stepsOf(node.statements, bodyScope(scope, node), frame), 0, frame);
      case 'expressionStatement':
        return void datumOf(node.expression, scope, frame);
      case 'variable':
        return void declare(node, scope, frame);
      case 'if':
        return runIf(node, scope, frame);
      case 'loop':
        return runLoop(node, bodyScope(scope, node), frame, label);
      case 'foreach':
        return runForeach(node, scope, frame, label);
      case 'guarded':
        return runGuarded(node, scope, frame, label);
      case 'jump':
        return jumpOf(node, scope, frame);
      case 'try': {
        // A `throw` ends the evaluation, so nothing is ever caught.
        const jump = execute(node.body, scope, frame);
        return (node.finalizer && execute(node.finalizer, scope, frame)) ?? jump;
      }
      case 'conditional':
      case 'staticForeach':
      case 'attributeBlock':
      case 'compileTimeCall':
        return isStaticAssert(node) ? undefined : runSteps(stepsOf([node], scope, frame), 0, frame);
      case 'asm':
      case 'case':
      case 'scopeGuard':
      case 'templateMixin':
        return giveUp();
      default:
        return undefined;
    }
  };
  return recovering(
    frame,
    () => frame.run.nested(work),
    () => undefined,
  );
}

/** What a loop does after its body has ended so: go on, or end in that way. */
export function afterBody(jump: Jump | undefined, label: string | undefined): 'next' | Jump | undefined {
  if (!jump) return 'next';
  const isOwn = (jump.kind === 'break' || jump.kind === 'continue') && (!jump.label || jump.label === label);
  return !isOwn ? jump : jump.kind === 'continue' ? 'next' : undefined;
}

type Step = readonly [tree.Statement, Scope];

/** A `case` is a step of its own, followed by its statements. */
function stepsOf(statements: readonly tree.Statement[], scope: Scope, frame: Frame): Step[] {
  const steps: Step[] = [];
  for (const compiled of compiledStatements(statements, scope, {
    isInMixin: false,
    isGuessing: frame.run.isGuessing,
  })) {
    const [node, home] = compiled ?? giveUp();
    steps.push([node, home]);
    if (node.kind !== 'case') continue;
    for (const step of frame.run.nested(() => stepsOf(node.statements, bodyScope(home, node), frame))) steps.push(step);
  }
  frame.run.spend(steps.length / 4);
  return steps;
}

function runSteps(
  steps: readonly Step[],
  first: number,
  frame: Frame,
  onCase?: (index: number) => void,
): Jump | undefined {
  const guards: Step[] = [];
  let jump: Jump | undefined;
  for (let index = first; index < steps.length && !jump; index++) {
    const [node, scope] = steps[index];
    const before = index > 0 ? steps[index - 1][0] : undefined;
    if (node.kind === 'case' && onCase) onCase(index);
    else if (node.kind !== 'scopeGuard')
      jump = execute(node, scope, frame, before?.kind === 'label' ? before.name.text : undefined);
    else if (node.event.text !== 'failure') guards.unshift([node.body, scope]);
    const label = jump?.kind === 'goto' ? jump.label : undefined;
    const target = label ? steps.findIndex(([each]) => each.kind === 'label' && each.name.text === label) : -1;
    if (target >= 0) [index, jump] = [guards.length > 0 && target < index ? giveUp() : target, undefined];
  }
  if (guards.length > 0 && jump?.kind === 'return' && jump.value) {
    const datum = force(jump.value, frame);
    jump = { kind: 'return', value: convert(datum, datum.type, frame) };
  }
  for (const [body, scope] of guards) execute(body, scope, frame);
  return jump;
}

function declare(node: tree.Variable, scope: Scope, frame: Frame): Datum | undefined {
  if (!isField(node) || isTemplated(node)) return undefined;
  if (node.unpackedAt || node.modifiers.storage.includes('ref')) giveUp();
  const type = node.type && writtenType(node.type, scope);
  const datum = orPlaceholder(frame, () => {
    const initial = node.initializer
      ? initialValue(node.initializer, type, scope, frame)
      : defaultValue(type ?? giveUp(), frame);
    return convert(initial, declaredType(initial.type, node.modifiers), frame);
  });
  frame.variables.set(node, variable(datum));
  return datum;
}

function valueOfCondition(node: tree.Expression | tree.Variable, scope: Scope, frame: Frame): Datum {
  return node.kind === 'variable' ? (declare(node, scope, frame) ?? giveUp()) : datumOf(node, scope, frame);
}

function runIf({ branches }: tree.If, outer: Scope, frame: Frame): Jump | undefined {
  for (const branch of branches) {
    const scope = bodyScope(outer, branch);
    const { condition } = branch;
    const holds = (): boolean => !condition || isTrue(valueOfCondition(condition, scope, frame), frame);
    if (recovering(frame, holds, () => !isExit(branch.body))) return execute(branch.body, scope, frame);
  }
  return undefined;
}

function runLoop(loop: tree.Loop, scope: Scope, frame: Frame, label: string | undefined): Jump | undefined {
  const { condition, increment, body } = loop;
  for (const initializer of loop.initializers) execute(initializer, scope, frame);
  for (let isTested = loop.keyword !== 'do'; ; isTested = true) {
    if (isTested && condition && !isTrue(valueOfCondition(condition, scope, frame), frame)) return undefined;
    const next = afterBody(execute(body, scope, frame), label);
    if (next !== 'next') return next;
    if (increment) datumOf(increment, scope, frame);
  }
}

function runGuarded(node: tree.Guarded, outer: Scope, frame: Frame, label: string | undefined): Jump | undefined {
  const scope = bodyScope(outer, node);
  const { keyword, subject, body } = node;
  if (!subject || subject.kind === 'variable' || keyword === 'synchronized') giveUp();
  if (keyword === 'with') return isStatic(subject, outer, frame) ? execute(body, scope, frame) : giveUp();
  let [block, home] = [body, scope];
  while (
    block.kind === 'guarded' &&
    block.keyword === 'with' &&
    block.subject?.kind !== 'variable' &&
    block.subject &&
    isStatic(block.subject, home, frame)
  )
    [block, home] = [block.body, bodyScope(home, block)];
  if (block.kind !== 'block') giveUp();
  const steps = stepsOf(block.statements, bodyScope(home, block), frame);
  // Cases that stand inside another statement would be missed.
  if (steps.some(([each]) => each.kind !== 'case' && hasCase(each))) giveUp();
  let jump: Jump | undefined = { kind: 'case', target: datumOf(subject, outer, frame) };
  let current = -1;
  while (jump?.kind === 'case')
    jump = runSteps(steps, indexOfCase(steps, jump.target, current, frame), frame, (index) => (current = index));
  return jump?.kind === 'break' && (!jump.label || jump.label === label) ? undefined : jump;
}

function hasCase(root: tree.Statement): boolean {
  let isFound = false;
  walk(root, (node) => {
    isFound ||= node.kind === 'case' || (node !== root && node.kind === 'compileTimeCall');
    return !isFound && !(node.kind === 'guarded' && node.keyword === 'switch');
  });
  return isFound;
}

function indexOfCase(
  steps: readonly Step[],
  target: Datum | 'next' | 'default',
  current: number,
  frame: Frame,
): number {
  frame.run.spend(1);
  const matches = ([node, scope]: Step, index: number): boolean => {
    if (node.kind !== 'case' || target === 'default') return false;
    if (target === 'next') return index > current;
    const order = (bound: tree.Expression): number => orderOf(target, datumOf(bound, scope, frame), frame);
    return node.values.some((value) =>
      value.kind === 'range'
        ? order(value.low) >= 0 && order(value.high) <= 0
        : areEqual(target, datumOf(value, scope, frame), frame),
    );
  };
  const index = steps.findIndex(matches);
  const found = index >= 0 ? index : steps.findIndex(([node]) => node.kind === 'case' && node.values.length === 0);
  return found >= 0 ? found : giveUp();
}

function jumpOf({ keyword, label, value, start, end }: tree.Jump, scope: Scope, frame: Frame): Jump {
  if (keyword === 'throw') giveUp();
  if (keyword === 'return')
    return { kind: 'return', value: value && orPlaceholder(frame, () => returned(value, scope, frame)) };
  if (keyword !== 'goto' || label) return { kind: keyword, label: label?.text };
  const isDefault = scope.source.text.slice(start, end).includes('default');
  return { kind: 'case', target: value ? datumOf(value, scope, frame) : isDefault ? 'default' : 'next' };
}

function returned(value: tree.Expression, scope: Scope, frame: Frame): Operand {
  const operand = operandOf(value, scope, frame);
  return operand.kind === 'symbolic' ? force(operand, frame) : operand;
}

/** Whether the subject of a `with` is a type or the like, whose members need no object. */
function isStatic(subject: tree.Expression, scope: Scope, frame: Frame): boolean {
  const operand = operandOf(subject, scope, frame);
  return operand.kind === 'symbolic' && operand.meaning.kind !== 'overloads';
}

/** Whether it leaves the code around, which a guess would rather go on with. */
function isExit(node: tree.Statement): boolean {
  return (node.kind === 'block' ? node.statements.at(-1) : node)?.kind === 'jump';
}

function isStaticAssert(node: tree.Statement): boolean {
  return node.kind === 'compileTimeCall' && node.keyword === 'static assert';
}
