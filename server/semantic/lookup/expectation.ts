// What the code around an expression wants it to be. It only ranks and suggests, so it may be a guess.
import type { Call, Expression, New, Node, TemplateInstance } from '../../syntax/tree/nodes';
import { evaluate, typeOf, typeOfMeaning, writtenType } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { UNKNOWN, type DSymbol, type DType, type Scope } from '../model';
import { calleeOf, overloadsOf } from '../overloads/calls';
import { fieldsOf, initializedType } from '../overloads/named-arguments';
import { MatchLevel } from '../types/conversions';
import { typeNamedBy } from '../types/types';
import { templatesNamedBy } from './names';

export interface Expectation {
  readonly type: DType;
  /** Of the parameter, field or variable that takes the value. */
  readonly name?: string;
}

/** For an expression that starts at the offset, directly inside the last node of the path. Overloads give several. */
export function expectationsAt(path: readonly Node[], offset: number, scope: Scope): Expectation[] {
  scope.resolver.begin(MAX_STEPS);
  return expectedIn(path.slice(-MAX_DEPTH), offset, scope);
}

function expectedIn(path: readonly Node[], offset: number, scope: Scope): Expectation[] {
  const node = path.at(-1);
  if (!node) return [];
  const ofWhole = (): Expectation[] => expectedIn(path.slice(0, -1), node.start, scope);
  const like = (other: Expression): Expectation[] => [{ type: typeOf(other, scope), name: lastNameOf(other) }];
  switch (node.kind) {
    case 'variable':
    case 'parameter':
      if (!node.name || offset <= node.name.start) return [];
      return [{ type: node.type ? writtenType(node.type, scope) : UNKNOWN, name: node.name.text }];
    case 'binary': {
      if (node.operator === '|' && offset <= node.left.start) return ofWhole();
      if (offset <= node.left.start || !ALIKE.has(node.operator)) return [];
      return node.operator === '~='
        ? like(node.left).flatMap((each) => [each, partOf(each, 'element')])
        : like(node.left);
    }
    case 'jump': {
      if (node.keyword === 'goto') return subjectOf(path, like);
      const around = path.findLast(({ kind }) => kind === 'function' || kind === 'lambda');
      const returned = node.keyword === 'return' && around && 'returnType' in around && around.returnType;
      return returned ? [{ type: writtenType(returned, scope) }] : [];
    }
    case 'function':
    case 'lambda':
      return node.returnType && node.body && node.body.kind !== 'block' && offset > node.returnType.end
        ? [{ type: writtenType(node.returnType, scope) }]
        : [];
    case 'case':
      return node.statements.some(({ start }) => start <= offset) ? [] : subjectOf(path, like);
    case 'new':
    case 'call':
      if (node.open < 0 || offset <= node.open) return node.kind === 'new' ? ofWhole() : [];
      return parametersOf(node, positionAmong(node.arguments, offset), scope);
    case 'instance':
      return offset > node.start ? templateParametersOf(node, positionAmong(node.arguments, offset), scope) : [];
    case 'namedArgument': {
      const holder = path.at(-2);
      if (holder?.kind === 'call' || holder?.kind === 'new') return parametersOf(holder, node.name.text, scope);
      return fieldOf(initializedType(path.slice(0, -1), scope), node.name.text);
    }
    case 'structInitializer':
      return fieldOf(initializedType(path, scope), positionAmong(node.elements, offset));
    case 'array':
      return ofWhole().map((each) => partOf(each, each.type.kind === 'associativeArray' ? 'key' : 'element'));
    case 'keyValue':
      return expectedIn(path.slice(0, -2), path.at(-2)?.start ?? offset, scope).map((each) =>
        partOf(each, offset > node.key.start ? 'element' : 'key'),
      );
    case 'index':
      return offset > node.open ? [partOf({ type: typeOf(node.object, scope) }, 'key')] : [];
    case 'ternary':
      return offset > node.condition.start ? [...ofWhole(), ...(offset > node.then.end ? like(node.then) : [])] : [];
    case 'parenthesized':
      return ofWhole();
    default:
      return [];
  }
}

function subjectOf(path: readonly Node[], like: (subject: Expression) => Expectation[]): Expectation[] {
  const statement = path.findLast((node) => node.kind === 'guarded' && node.keyword === 'switch');
  const subject = statement?.kind === 'guarded' ? statement.subject : undefined;
  const value = subject?.kind === 'variable' ? subject.initializer : subject;
  return value ? like(value).map(({ type }) => ({ type })) : [];
}

/** `which` is the argument's position or its name. */
function parametersOf(call: Call | New, which: number | string, scope: Scope): Expectation[] {
  const callee = call.kind === 'new' ? evaluate(call.type, scope) : calleeOf(call.callee, scope);
  const skipped = Number(callee.kind === 'overloads' && callee.receiver !== undefined);
  const matches = overloadsOf(call, scope);
  if (matches.length === 0) return fieldOf(typeNamedBy(callee), which);
  const fitting = matches.filter(({ level }) => level !== MatchLevel.none);
  return (fitting.length > 0 ? fitting : matches).slice(0, MAX_OVERLOADS).flatMap(({ callable }) => {
    const parameters = callable?.node.parameters ?? [];
    const parameter =
      typeof which === 'string'
        ? parameters.find(({ name }) => name?.text === which)
        : (parameters.at(which + skipped) ?? parameters.find(({ isVariadic }) => isVariadic));
    if (!callable || !parameter?.type) return [];
    const whole = { type: writtenType(parameter.type, callable.scope), name: parameter.name?.text };
    return parameter.isVariadic ? partOf(whole, 'element') : whole;
  });
}

function templateParametersOf(instance: TemplateInstance, position: number, scope: Scope): Expectation[] {
  const templates = templatesNamedBy(instance.template, scope);
  return (templates.kind === 'overloads' ? templates.symbols : []).slice(0, MAX_OVERLOADS).flatMap((symbol) => {
    const parameter = 'constraint' in symbol.node ? symbol.node.templateParameters?.at(position) : undefined;
    return parameter?.type ? { type: writtenType(parameter.type, symbol.scope), name: parameter.name.text } : [];
  });
}

function fieldOf(type: DType, which: number | string): Expectation[] {
  const fields = fieldsOf(type);
  const field: DSymbol | undefined =
    typeof which === 'string' ? fields.find(({ name }) => name.text === which) : fields.at(which);
  return field ? [{ type: typeOfMeaning(meaningOfSymbol(field)), name: field.name.text }] : [];
}

function partOf({ type }: Expectation, part: 'key' | 'element'): Expectation {
  if (part === 'key') return { type: type.kind === 'associativeArray' ? type.key : UNKNOWN };
  return { type: 'element' in type ? type.element : UNKNOWN };
}

function positionAmong(values: readonly Expression[], offset: number): number {
  return values.filter(({ kind, end }) => end < offset && kind !== 'missing').length;
}

function lastNameOf(node: Expression): string | undefined {
  return node.kind === 'identifier' ? node.text : node.kind === 'member' ? node.name.text : undefined;
}

/** The operators whose right side is usually of the type of the left. */
const ALIKE = new Set('= == != is !is < <= > >= | & ^ |= &= ^= += -= ~= ~'.split(' '));
const MAX_STEPS = 2000;
const MAX_DEPTH = 64;
const MAX_OVERLOADS = 8;
