import type { Attribute, Expression, Modifiers, StorageClass, Visibility } from '../tree/nodes';

export const NO_MODIFIERS: Modifiers = {
  visibility: undefined,
  packageName: undefined,
  storage: [],
  isDeprecated: false,
};

/** The modifiers that hold once the attributes are added. */
export function withAttributes(base: Modifiers, attributes: readonly Attribute[]): Modifiers {
  let modifiers = base;
  for (const { keyword, arguments: values } of attributes) {
    if (isVisibility(keyword)) {
      modifiers = { ...modifiers, visibility: keyword, packageName: values.length ? dottedName(values[0]) : undefined };
    } else if (keyword === 'deprecated') {
      modifiers = { ...modifiers, isDeprecated: true };
    } else if (isStorageClass(keyword) && values.length === 0 && !modifiers.storage.includes(keyword)) {
      const kept = SAFETY.has(keyword) ? modifiers.storage.filter((other) => !SAFETY.has(other)) : modifiers.storage;
      modifiers = { ...modifiers, storage: kept.concat(keyword) };
    }
  }
  return modifiers;
}

export function isStorageClass(keyword: string): keyword is StorageClass {
  return STORAGE_CLASSES.has(keyword);
}

function isVisibility(keyword: string): keyword is Visibility {
  return VISIBILITIES.has(keyword);
}

function dottedName(expression: Expression): string {
  const parts: string[] = [];
  let part: Expression | undefined = expression;
  for (; part?.kind === 'member'; part = part.object) parts.push(part.name.text);
  if (part?.kind === 'identifier') parts.push(part.text);
  return parts.reverse().join('.');
}

const VISIBILITIES: ReadonlySet<string> = new Set<Visibility>(['private', 'package', 'protected', 'public', 'export']);
const SAFETY: ReadonlySet<string> = new Set<StorageClass>(['@safe', '@trusted', '@system']);
// prettier-ignore
const STORAGE_CLASSES: ReadonlySet<string> = new Set<StorageClass>([
  'abstract', 'auto', 'const', 'enum', 'extern', 'final', 'immutable', 'in', 'inout', 'lazy', 'nothrow', 'out',
  'override', 'pure', 'ref', 'return', 'scope', 'shared', 'static', 'synchronized', '__gshared', '__rvalue', 'alias',
  '@property', '@disable', '@safe', '@trusted', '@system', '@nogc', '@live',
]);
