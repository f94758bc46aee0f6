import type { DType, Qualifier } from '../model';

/** The qualifier that some keywords make together, such as the storage classes of a declaration. */
export function qualifierAmong(keywords: readonly string[]): Qualifier | undefined {
  if (keywords.length === 0) return undefined;
  if (keywords.includes('immutable')) return 'immutable';
  const parts = PARTS.filter((part) => keywords.includes(part) || (part === 'const' && keywords.includes('in')));
  return parts.length > 0 ? (parts.join(' ') as Qualifier) : undefined;
}

export function hasQualifier(qualifier: Qualifier | undefined, part: string): boolean {
  return qualifier?.includes(part) ?? false;
}

/** A qualifier adds to those that the type has, and reaches all that the type leads to. */
export function qualified(type: DType, added: Qualifier | undefined): DType {
  if (!added || type.kind === 'unknown' || type.qualifier === 'immutable' || type.qualifier === added) return type;
  const qualifier = type.qualifier ? qualifierAmong([...partsOf(type.qualifier), ...partsOf(added)]) : added;
  // V8 is slow at a spread that adds a field, so the commonest types are spelled out.
  if (type.kind === 'basic') return { kind: 'basic', name: type.name, qualifier, alias: type.alias };
  if (type.kind === 'aggregate') return { kind: 'aggregate', node: type.node, scope: type.scope, qualifier };
  if (type.kind === 'slice') return { kind: 'slice', element: qualified(type.element, added), qualifier };
  return 'element' in type ? { ...type, qualifier, element: qualified(type.element, added) } : { ...type, qualifier };
}

/** Without the outermost qualifier. */
export function unqualified(type: DType): DType {
  if (!type.qualifier) return type;
  return type.kind === 'staticArray'
    ? { ...type, qualifier: undefined, element: unqualified(type.element) }
    : { ...type, qualifier: undefined };
}

/** What `T` must be for `qualifier(T)` to take the type. */
export function withoutQualifier(type: DType, qualifier: Qualifier): DType {
  const isMutability = qualifier !== 'shared';
  const keeps = (part: string): boolean => (part === 'shared' ? !hasQualifier(qualifier, part) : !isMutability);
  return qualified(unqualified(type), qualifierAmong(partsOf(type.qualifier).filter(keeps)));
}

/** With the qualifier that `inout` stands for in a call. */
export function withInout(type: DType, actual: Qualifier | undefined): DType {
  const meant = (part: string): string[] =>
    part === 'inout' ? partsOf(actual).filter((each) => each !== 'shared') : [part];
  const head = hasQualifier(type.qualifier, 'inout')
    ? { ...type, qualifier: qualifierAmong(partsOf(type.qualifier).flatMap(meant)) }
    : type;
  return 'element' in head ? { ...head, element: withInout(head.element, actual) } : head;
}

/** In the order in which the compiler nests them. */
export function partsOf(qualifier: Qualifier | undefined): string[] {
  return qualifier?.split(' ') ?? [];
}

const PARTS = ['shared', 'inout', 'const'];
