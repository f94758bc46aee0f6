// What an argument list may be given to, as signature help shows it.
import { calleeOf, evaluateArguments, fieldsOf, isAccessible, isClass, MatchLevel } from '../../semantic';
import { matchTemplate, overloadsOf, ownMembers, placeOf, rankTemplates, scopesAround } from '../../semantic';
import { symbolOfType, templatesNamedBy, type Callable, type DSymbol, type Match, type Scope } from '../../semantic';
import { evaluate, rankMember, valueOf, type TypeOfKind } from '../../semantic';
import { eponymousMembersOf } from '../../syntax/declarations/declarations';
import { excerptOf } from '../../syntax/excerpt';
import { signatureOf } from '../../syntax/signature';
import type { Call, Index, New, Node, Parameter, TemplateInstance } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';

export interface Overload {
  readonly label: string;
  readonly parameters: readonly ShownParameter[];
  /** How many parameters are filled by what stands before the dot, or by an assigned value. */
  readonly skipped: number;
  /** The two sides of a `..` are two arguments. */
  readonly takesBounds?: boolean;
  /** None of the arguments that are written rules it out. */
  readonly fitsSoFar: boolean;
  /** Whose documentation applies. */
  readonly symbol: DSymbol | undefined;
  readonly place: { readonly path: string; readonly start: number };
}

export interface ShownParameter {
  readonly span: Span;
  readonly name: string | undefined;
  readonly takesRest: boolean;
}

/** Functions, constructors, `opCall`s, or the fields of a struct literal; best first. */
export function callOverloads(call: Call | New, scope: Scope): Overload[] {
  const target = call.kind === 'new' ? call.type : call.callee;
  const callee = calleeOf(target, scope);
  const isFree = callee.kind === 'overloads' && callee.receiver !== undefined;
  const written = target.kind === 'member' ? target.name.text : target.kind === 'identifier' ? target.text : '';
  const overloads = overloadsAmong(overloadsOf(call, scope), scope, written, Number(isFree));
  const type = callee.kind === 'type' && callee.type.kind === 'aggregate' ? callee.type : undefined;
  return type && ownMembers(callee, 'this', scope, 'active').length + overloads.length === 0
    ? [literalOf(type)]
    : overloads;
}

/** The operators that `value[…]` may call, best first. `parent` tells whether it is assigned to. */
export function indexOverloads(index: Index, parent: Node, scope: Scope): Overload[] {
  const object = valueOf(evaluate(index.object, scope));
  const first = index.arguments.at(0);
  const isSlice = !first || first.kind === 'range';
  const isAssigned = parent.kind === 'binary' && parent.operator === '=' && parent.left === index;
  const forms = isSlice ? ['opSlice', 'opIndex'] : ['opIndex', 'opSlice'];
  const operators = (isAssigned ? [true, false] : [false, true]).flatMap((assigns) =>
    forms.map((form) => ({ form, assigns })),
  );
  return operators.flatMap(({ form, assigns }) => {
    const given = form === 'opSlice' && first?.kind === 'range' ? [first.low, first.high] : index.arguments;
    const values = evaluateArguments(given, scope).map(valueOf);
    if (assigns) values.unshift(isAssigned ? valueOf(evaluate(parent.right, scope)) : { kind: 'unknown' });
    const name = assigns ? `${form}Assign` : form;
    const overloads = overloadsAmong(rankMember(object, name, undefined, values, scope) ?? [], scope, name, +assigns);
    if (first?.kind !== 'range') return overloads;
    return overloads.map((each) => ({
      ...each,
      takesBounds: form === 'opSlice',
      fitsSoFar: each.fitsSoFar && form === 'opSlice',
    }));
  });
}

/** The templates of that name, best first. */
export function templateOverloads(instance: TemplateInstance, scope: Scope): Overload[] {
  const templates = templatesNamedBy(instance.template, scope);
  if (templates.kind !== 'overloads') return [];
  const values = evaluateArguments(instance.arguments, scope);
  return rankTemplates(templates.symbols, values).map(({ symbol }) => {
    const { node, scope: declaring } = symbol;
    const declared = ('constraint' in node && node.templateParameters) || [];
    const { text, templateParameters } = signatureOf(declaring.source.text, node);
    return {
      label: text,
      parameters: declared.map(({ name, form }, at) => ({
        span: templateParameters[at],
        name: name.text,
        takesRest: form === 'sequence',
      })),
      skipped: 0,
      fitsSoFar: matchTemplate(symbol, values, true).truth !== 'no',
      symbol,
      place: placeOf(declaring.source, node),
    };
  });
}

function overloadsAmong(matches: readonly Match[], from: Scope, written: string, skipped: number): Overload[] {
  const seen = new Set<Node>();
  return matches.flatMap((match) =>
    callablesOf(match)
      .filter(({ node }) => !seen.has(node) && seen.add(node) && isCallableFrom(match, node, from))
      .map(({ node, scope: declaring }) => ({
        ...labelOfCallable(node, declaring, written),
        skipped,
        fitsSoFar: match.truth !== 'no' || (match.level !== MatchLevel.none && !match.hasRightCount),
        symbol: match.symbol,
        place: placeOf(declaring.source, node),
      })),
  );
}

/** A template that the arguments do not fit has no instance, so its functions are taken as they are written. */
function callablesOf({ callable, symbol }: Match): NonNullable<Match['callable']>[] {
  if (callable) return [callable];
  if (!symbol) return [];
  return eponymousMembersOf(symbol.node).flatMap((node) =>
    node.kind === 'function' ? { node, scope: symbol.scope } : [],
  );
}

function isCallableFrom({ symbol }: Match, node: Callable, from: Scope): boolean {
  if (node.kind !== 'function') return true;
  const isStaticConstructor = node.role === 'constructor' && node.modifiers.storage.includes('static');
  const isDisabled = node.modifiers.storage.includes('@disable');
  return node.role !== 'postblit' && !isStaticConstructor && !isDisabled && (!symbol || isAccessible(symbol, from));
}

type Label = Pick<Overload, 'label' | 'parameters'>;

/** `name` is the word that the call is written with, for a delegate or a lambda. */
function labelOfCallable(node: Callable, declaring: Scope, name: string): Label {
  const { text } = declaring.source;
  const describe = (parameter: Parameter): Omit<ShownParameter, 'span'> => ({
    name: parameter.name?.text,
    takesRest: parameter.isVariadic || isSequence(parameter, node, declaring),
  });
  if (node.kind === 'function') {
    const { text: label, parameters } = signatureOf(text, node);
    return { label, parameters: node.parameters.map((each, at) => ({ span: parameters[at], ...describe(each) })) };
  }
  const head = node.returnType ? `${excerptOf(text, node.returnType, PART_LIMIT)} ${name}` : name;
  return listLabel(
    head,
    node.parameters.map((each) => ({ text: excerptOf(text, each, PART_LIMIT), ...describe(each) })),
  );
}

function isSequence({ type }: Parameter, node: Callable, declaring: Scope): boolean {
  return [node, ...scopesAround(declaring, 0).map(([scope]) => scope.node)].some((around) => {
    const last = 'constraint' in around ? around.templateParameters?.at(-1) : undefined;
    return last?.form === 'sequence' && type?.kind === 'identifier' && type.text === last.name.text;
  });
}

/** A struct without a constructor takes its fields in order; a class takes nothing. */
function literalOf(type: TypeOfKind<'aggregate'>): Overload {
  const { node, scope } = type;
  const fields = (isClass(type) ? [] : fieldsOf(type)).map((field) => ({
    text: signatureOf(field.scope.source.text, field.node).text,
    name: field.name.text,
    takesRest: false,
  }));
  return {
    ...listLabel(node.name?.text ?? '', fields),
    skipped: 0,
    fitsSoFar: true,
    symbol: symbolOfType(type).at(0),
    place: placeOf(scope.source, node),
  };
}

function listLabel(head: string, parts: readonly (Omit<ShownParameter, 'span'> & { text: string })[]): Label {
  let label = `${head}(`;
  const parameters = parts.map(({ text, name, takesRest }, index) => {
    label += (index > 0 ? ', ' : '') + text;
    return { span: { start: label.length - text.length, end: label.length }, name, takesRest };
  });
  return { label: `${label})`, parameters };
}

const PART_LIMIT = 200;
