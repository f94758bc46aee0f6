import type { DType, Meaning, Qualifier } from '../model';
import { argumentsOfInstance, instanceOf } from '../templates/deduction';
import { hasQualifier, partsOf } from './qualifiers';
import { isCharacter } from './types';

/** The type as D spells it; undefined if a part of it is unknown. Unknown template arguments are left out. */
export function typeText(type: DType): string | undefined {
  return spell(type, undefined, 0, false);
}

/** `typeText` for a reader: `size_t` and `ptrdiff_t` keep their names. */
export function shownTypeText(type: DType): string | undefined {
  return spell(type, undefined, 0, true);
}

function spell(type: DType, outer: Qualifier | undefined, depth: number, isShown: boolean): string | undefined {
  const text = spellUnqualified(type, depth, isShown);
  const isUnderOuter = partsOf(outer).every((part) => hasQualifier(type.qualifier, part));
  const parts = partsOf(type.qualifier).filter((part) => !isUnderOuter || !hasQualifier(outer, part));
  return text && parts.reduceRight((inner, part) => `${part}(${inner})`, text);
}

function spellUnqualified(type: DType, depth: number, isShown: boolean): string | undefined {
  if (type.kind === 'unknown' || depth > MAX_DEPTH) return undefined;
  if (type.kind === 'basic') return type.name === 'null' ? 'typeof(null)' : (isShown && type.alias) || type.name;
  if (type.kind === 'function') {
    const { node, scope } = type;
    const { text } = scope.source;
    if (!node.returnType) return undefined;
    const parameters = node.parameters.map(({ start, end }) => text.slice(start, end)).join(', ');
    const keyword = (node.kind !== 'function' && node.keyword) || 'function';
    return `${text.slice(node.returnType.start, node.returnType.end)} ${keyword}(${parameters})`;
  }
  if (type.kind === 'aggregate' || type.kind === 'enum') {
    const instance = instanceOf(type);
    const values = instance
      ? argumentsOfInstance(instance).map((value) => spellArgument(value, depth + 1, isShown))
      : [];
    const name = type.node.name?.text;
    if (!instance || !name || values.includes(undefined)) return name;
    return values.length === 1 && /^\w+$/.test(values[0] ?? '')
      ? `${name}!${values[0]}`
      : `${name}!(${values.join(', ')})`;
  }
  const { element } = type;
  if (type.kind === 'slice' && element.kind === 'basic' && isCharacter(element) && element.qualifier === 'immutable') {
    return element.name.replace('char', 'string');
  }
  const inner = spell(element, type.qualifier, depth + 1, isShown);
  const index =
    type.kind === 'associativeArray'
      ? spell(type.key, undefined, depth + 1, isShown)
      : type.kind === 'staticArray'
        ? type.length
        : '';
  if (inner === undefined || index === undefined) return undefined;
  return type.kind === 'pointer' ? `${inner}*` : `${inner}[${index}]`;
}

function spellArgument(value: Meaning, depth: number, isShown: boolean): string | undefined {
  if (value.kind === 'type') return spell(value.type, undefined, depth, isShown);
  if (value.kind === 'overloads') return value.symbols[0].name.text;
  const constant = value.kind === 'value' && value.type.kind !== 'enum' ? value.constant : undefined;
  return typeof constant === 'object'
    ? undefined
    : typeof constant === 'bigint'
      ? `${constant}`
      : JSON.stringify(constant);
}

const MAX_DEPTH = 6;
