// The `__traits` that tell of declarations.
import { truthFrom, type Truth } from '../../conditions/truth';
import type { Attribute, Traits } from '../../syntax/tree/nodes';
import { labelledBefore, pathAt } from '../../syntax/tree/traversal';
import { evaluate, evaluateArguments, typeOfMeaning } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { meaningOfTruth } from '../expressions/truth';
import { ownMembers, typeOfScope, typesBehind } from '../lookup/members';
import { FULL_EFFORT } from '../mixins/effort';
import { fileOf, Expansion } from '../mixins/expansion';
import { UNKNOWN, type DSymbol, type DType, type Meaning, type Scope } from '../model';
import { isField } from '../overloads/named-arguments';
import { enclosing, isTemplated, ownerOfScope } from '../scopes/scopes';
import { stringConstant, isClass, isFullyKnown, keyOf } from '../types/types';
import { sameType, sameUnqualified } from '../types/conversions';
import { aggregateOf, constantOf } from './constants';
import { membersIn } from './member-order';

/** Undefined for any other trait. */
export function meaningOfReflection({ name, arguments: values }: Traits, scope: Scope): Meaning | undefined {
  const trait = TRAITS.get(name.text);
  if (!trait || values.length === 0) return undefined;
  const given = evaluate(values[0], scope);
  const subject = given.kind === 'sequence' ? (given.items.length === 1 ? given.items[0] : UNKNOWN) : given;
  return trait(
    subject,
    values.slice(1).map((each) => constantOf(each, scope)),
    scope,
  );
}

/** The one declaration that a meaning stands for. Of overloads, the compiler takes the first. */
export function declarationOf(meaning: Meaning): DSymbol | undefined {
  if (meaning.kind === 'value') return meaning.symbol;
  if (meaning.kind === 'overloads')
    return meaning.receiver || meaning.symbols[0].isConditional ? undefined : meaning.symbols[0];
  const type = meaning.kind === 'type' ? meaning.type : UNKNOWN;
  if ((type.kind !== 'aggregate' && type.kind !== 'enum') || !type.node.name || !type.scope.parent) return undefined;
  return { node: type.node, name: type.node.name, scope: type.scope.parent };
}

function memberNames(subject: Meaning, withBases: boolean): Meaning {
  const types = subject.kind === 'type' ? typesBehind(subject.type, false) : [];
  const holders =
    withBases && types.length > 0 && isClass(types[0])
      ? types.filter((_, index) => !isRootOfInterface(types, index))
      : types.slice(0, 1);
  const scopes =
    subject.kind === 'namespace'
      ? [subject.scope]
      : holders.map((each) => (each.kind === 'aggregate' || each.kind === 'enum' ? each.scope : undefined));
  const names = new Set<string>();
  for (const scope of scopes) {
    let hasHidden = false;
    const members =
      scope && membersIn(scope, (node) => (hasHidden ||= node.kind === 'templateMixin' && node.name !== undefined));
    if (!members || hasHidden || members.some(addsHiddenMembers)) return UNKNOWN;
    for (const { name } of members) names.add(name.text === 'this' ? '__ctor' : name.text);
  }
  return scopes.length > 0 ? { kind: 'sequence', items: [...names].map(stringConstant) } : UNKNOWN;
}

/** An interface has the members of `Object` only in a lookup. */
function isRootOfInterface(types: readonly DType[], index: number): boolean {
  const [first, type] = [types[0], types[index]];
  return (
    first.kind === 'aggregate' &&
    first.node.keyword === 'interface' &&
    type.kind === 'aggregate' &&
    type.node.keyword === 'class'
  );
}

/** For copying and destroying, the compiler adds members of its own, which differ between its versions. */
function addsHiddenMembers(symbol: DSymbol): boolean {
  const { node, scope } = symbol;
  if (node.kind === 'function')
    return (
      node.role === 'destructor' ||
      node.role === 'postblit' ||
      (node.role === 'constructor' && node.modifiers.storage.includes('static'))
    );
  if (node.kind !== 'variable' || !isField(node) || !aggregateOf(scope)) return false;
  let type = typeOfMeaning(meaningOfSymbol(symbol));
  while (type.kind === 'staticArray') type = type.element;
  if (type.kind !== 'aggregate' || isClass(type)) return type.kind === 'unknown';
  const { scope: members } = type;
  return scope.resolver.bounded(true, () => membersIn(members)?.some(addsHiddenMembers) ?? true);
}

/** Those of the blocks around a declaration come before its own. */
function attributesOf(symbol: DSymbol | undefined): Meaning {
  if (!symbol || !('attributes' in symbol.node)) return UNKNOWN;
  const { node, scope } = symbol;
  const root = scope.source instanceof Expansion ? scope.source.tree : scope.resolver.treeOf(scope.source);
  const path = pathAt(root, symbol.name.start);
  const own = [...node.attributes, ...(node.kind === 'function' ? node.trailingAttributes : [])];
  const around = path.slice(0, path.indexOf(node));
  const inner = around.slice(
    Math.max(
      0,
      around.findLastIndex(({ kind }) => HOLDERS.includes(kind)),
    ),
  );
  const isOwn = (attribute: Attribute): boolean => attribute.keyword === '@';
  const hasLabel = inner.some((each) => labelledBefore(each, node.start).some(isOwn));
  const mixin = scope.source instanceof Expansion ? scope.source.mixin : undefined;
  if (hasLabel || (mixin?.kind === 'compileTimeCall' && mixin.attributes.some(isOwn))) return UNKNOWN;
  const inherited = inner.slice(1).flatMap((each) => ('attributes' in each ? each.attributes : []));
  const values = [...inherited, ...own].filter(isOwn).flatMap((each) => each.arguments);
  const items = evaluateArguments(values, scope);
  return items.some(({ kind }) => kind === 'unknown') ? UNKNOWN : { kind: 'sequence', items };
}

function overloadsIn(subject: Meaning, [name, withTemplates]: readonly Meaning[], scope: Scope): Meaning {
  if (name?.kind !== 'value' || typeof name.constant !== 'string' || subject.kind === 'unknown') return UNKNOWN;
  const word = name.constant === '__ctor' ? 'this' : name.constant;
  const symbols = ownMembers(subject, word, scope, 'active', FULL_EFFORT);
  if (symbols.length === 0 || symbols.some(({ isConditional, node }) => isConditional || node.kind === 'alias'))
    return UNKNOWN;
  const wantsTemplates = withTemplates?.kind === 'value' && withTemplates.constant === true;
  const functions = symbols.filter(({ node }) => (isTemplated(node) ? wantsTemplates : node.kind === 'function'));
  return { kind: 'sequence', items: functions.map((each) => ({ kind: 'overloads', symbols: [each] })) };
}

function parentOf(symbol: DSymbol | undefined): Meaning {
  if (!symbol) return UNKNOWN;
  const scope = ownerOfScope(symbol.scope);
  if (symbol.owner?.kind === 'enum' && symbol.owner.name)
    return { kind: 'type', type: { kind: 'enum', node: symbol.owner, scope } };
  if (!scope.parent) return { kind: 'module', name: scope.resolver.table.nameOf(fileOf(scope.source)) };
  return scope.role === 'body' ? typeOfScope(scope) : UNKNOWN;
}

function identifierOf(subject: Meaning): Meaning {
  const name = subject.kind === 'module' ? subject.name.split('.').at(-1) : declarationOf(subject)?.name.text;
  return name ? stringConstant(name === 'this' ? '__ctor' : name) : UNKNOWN;
}

function visibilityOf(subject: Meaning): Meaning {
  const symbol = declarationOf(subject);
  const isSure = symbol && !symbol.via && !isTemplated(symbol.node);
  return isSure && 'modifiers' in symbol.node ? stringConstant(symbol.node.modifiers.visibility ?? 'public') : UNKNOWN;
}

function isStaticFunction(subject: Meaning): Meaning {
  const symbol = subject.kind === 'overloads' ? declarationOf(subject) : undefined;
  if (symbol?.node.kind !== 'function' || isTemplated(symbol.node))
    return meaningOfTruth(
      subject.kind === 'type' || (subject.kind === 'value' && subject.type.kind !== 'function') ? 'no' : 'maybe',
    );
  if (symbol.node.modifiers.storage.includes('static') || !symbol.scope.parent) return meaningOfTruth('yes');
  return meaningOfTruth(aggregateOf(symbol.scope) ? 'no' : 'maybe');
}

function isTemplate(subject: Meaning): Meaning {
  if (subject.kind === 'type' || subject.kind === 'value')
    return meaningOfTruth(subject.type.kind === 'function' ? 'maybe' : 'no');
  const isSure =
    subject.kind === 'overloads' &&
    subject.symbols.length === 1 &&
    !subject.templateArguments &&
    !subject.symbols[0].scope.isInstance;
  return meaningOfTruth(isSure ? truthFrom(isTemplated(subject.symbols[0].node)) : 'maybe');
}

function isNested(subject: Meaning): Meaning {
  const type = subject.kind === 'type' ? subject.type : UNKNOWN;
  if (type.kind !== 'aggregate') return meaningOfTruth('maybe');
  // An alias argument can give an instance a context too.
  const mayGiveContext = ({ node, bindings }: Scope): boolean =>
    node.kind === 'block' ||
    (node.kind === 'aggregate' && isClass(type) && node !== type.node) ||
    [...(bindings?.values() ?? [])]
      .flatMap((each) => (each.kind === 'sequence' ? each.items : each))
      .some((each) => !isFullyKnown(each) || each.kind === 'overloads');
  return meaningOfTruth(
    type.node.modifiers.storage.includes('static') || !enclosing(type.scope, mayGiveContext) ? 'no' : 'maybe',
  );
}

function isSame(one: Meaning, other: Meaning): Truth {
  if (one.kind === 'type' && other.kind === 'type') {
    // Whether a qualifier counts differs between declared and built-in types.
    const truth = sameType(one.type, other.type);
    return truth === 'no' && sameUnqualified(one.type, other.type) !== 'no' ? 'maybe' : truth;
  }
  const kinds = [one.kind, other.kind];
  if (kinds.includes('type') && kinds.includes('value')) return 'no';
  const [first, second] = [one, other].map((each) =>
    each.kind === 'overloads' && each.symbols.length > 1 ? undefined : declarationOf(each),
  );
  if (one.kind === 'value' && other.kind === 'value' && !first && !second) {
    const areLiterals =
      typeof one.constant !== 'object' &&
      isFullyKnown(one) &&
      isFullyKnown(other) &&
      sameType(one.type, other.type) === 'yes';
    return areLiterals ? truthFrom(keyOf(one) === keyOf(other)) : 'maybe';
  }
  const arePlain = [one, other].every((each) =>
    each.kind === 'overloads' ? !each.templateArguments : each.kind === 'value' && each.form === 'lvalue',
  );
  if (!arePlain || !first || !second || first.scope.isInstance || second.scope.isInstance) return 'maybe';
  return truthFrom(first.node === second.node);
}

const HOLDERS = ['module', 'aggregate', 'template', 'enum', 'function', 'block'];

const TRAITS = new Map<string, (subject: Meaning, others: readonly Meaning[], scope: Scope) => Meaning>([
  ['allMembers', (subject) => memberNames(subject, true)],
  ['derivedMembers', (subject) => memberNames(subject, false)],
  ['identifier', identifierOf],
  ['parent', (subject) => parentOf(declarationOf(subject))],
  ['getAttributes', (subject) => attributesOf(declarationOf(subject))],
  ['getOverloads', overloadsIn],
  ['getVisibility', visibilityOf],
  ['getProtection', visibilityOf],
  ['isStaticFunction', isStaticFunction],
  ['isTemplate', isTemplate],
  ['isNested', isNested],
  ['isSame', (subject, [other = UNKNOWN]) => meaningOfTruth(isSame(subject, other))],
]);
