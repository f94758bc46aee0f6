import {
  evaluate,
  linkageAt,
  matchLevelOf,
  MatchLevel,
  qualifierOfMethod,
  scopesAround,
  typeOfMeaning,
} from '../../semantic';
import type { Method, Scope } from '../../semantic';
import type { Parameter } from '../../syntax/tree/nodes';
import type { Speller } from '../edits/spelling';

/**
 * The header of a method that satisfies all those declarations, or of a constructor like that one, for the class with
 * that scope. Undefined if a type in it cannot be named there.
 */
export function methodHeader(group: readonly Method[], members: Scope, speller: Speller): string | undefined {
  const method = group.find((each) => group.every((other) => returnsSubtypeOf(each, other))) ?? group[0];
  const { node, scope, name } = method;
  const isConstructor = node.role === 'constructor';
  const returned = node.returnType && speller.code(node.returnType, scope);
  // Once one default value is left out, those before it must go too.
  const lastLost = node.parameters.findLastIndex(
    ({ defaultValue }) => defaultValue && speller.trial().code(defaultValue, scope) === undefined,
  );
  const names = isConstructor ? forwardedNamesOf(method) : node.parameters.map((each) => each.name?.text);
  const parameters = node.parameters.map((each, index) =>
    parameterText(each, names[index], index > lastLost, scope, speller),
  );
  if ((!returned && !isConstructor) || parameters.includes(undefined)) return undefined;

  const words = group.flatMap((each) => [...each.node.modifiers.storage, ...inheritedSafetyOf(each)]);
  const linkage = linkageAt(scope, name.start);
  const isProperty = words.includes('@property');
  const isPropertyLast = node.trailingAttributes.some(({ keyword }) => keyword === '@property');
  const safety = SAFETY.find((word) => words.includes(word));
  const before = [
    group.every((each) => each.node.modifiers.isDeprecated) && 'deprecated',
    group.every((each) => each.node.modifiers.visibility === 'protected') && 'protected',
    linkage !== linkageAt(members, members.node.end - 1) && `extern (${linkage})`,
    !isConstructor && 'override',
    isProperty && !isPropertyLast && '@property',
    words.includes('ref') && 'ref',
    returned,
  ];
  const behind = [
    qualifierOfMethod(method),
    ...new Set(words.filter((word) => TRAILING.includes(word) || word === safety)),
    isProperty && isPropertyLast && '@property',
  ];
  return [...before, `${name.text}(${parameters.join(', ')})`, ...behind].filter(Boolean).join(' ');
}

/** The parameters of a constructor that passes them on, which therefore all need a name. */
export function forwardedNamesOf({ node }: Method): string[] {
  return node.parameters.map(({ name }, index) => name?.text ?? `argument${index + 1}`);
}

/** Strictest first. */
const SAFETY = ['@safe', '@trusted', '@system'] as const;
const TRAILING: readonly string[] = ['return', 'scope', 'pure', 'nothrow', '@nogc', '@live', '@disable'];

function parameterText(
  parameter: Parameter,
  name: string | undefined,
  keepsDefault: boolean,
  home: Scope,
  speller: Speller,
): string | undefined {
  const { attributes, type, defaultValue, isVariadic } = parameter;
  if (!type) return '...';
  const typeText = speller.code(type, home);
  if (typeText === undefined) return undefined;
  const storage = attributes.map(({ keyword }) => keyword).filter((keyword) => keyword !== '@');
  const value = keepsDefault && defaultValue ? ` = ${speller.code(defaultValue, home)}` : '';
  return [...storage, typeText, ...(name ? [name] : [])].join(' ') + value + (isVariadic ? '...' : '');
}

function returnsSubtypeOf(one: Method, other: Method): boolean {
  const [own, wanted] = [one, other].map(
    ({ node, scope }) => node.returnType && typeOfMeaning(evaluate(node.returnType, scope)),
  );
  return !own || !wanted || matchLevelOf({ kind: 'value', type: own }, wanted) !== MatchLevel.none;
}

/** Of all attributes of an aggregate, only these reach its members. */
function inheritedSafetyOf({ node, scope }: Method): string[] {
  const holders = [node, ...scopesAround(scope, 0).map(([each]) => each.node)];
  const stated = holders.flatMap((each) =>
    'modifiers' in each ? SAFETY.filter((word) => each.modifiers.storage.includes(word)) : [],
  );
  return stated.slice(0, 1);
}
