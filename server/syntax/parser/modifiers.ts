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
  for (let index = 0; index < attributes.length; index++) modifiers = withAttribute(modifiers, attributes[index]);
  return modifiers;
}

export function isStorageClass(keyword: string): keyword is StorageClass {
  return STORAGE_CLASSES.has(keyword);
}

function withAttribute(base: Modifiers, { keyword, arguments: values }: Attribute): Modifiers {
  if (values.length > 0 && keyword !== 'deprecated') {
    return keyword === 'package' ? { ...base, visibility: keyword, packageName: dottedName(values[0]) } : base;
  }
  const successors = SUCCESSORS.get(base);
  let modifiers = successors?.get(keyword);
  if (!modifiers) {
    modifiers = withKeyword(base, keyword);
    if (successors && SUCCESSORS.size < MAX_SHARED) {
      successors.set(keyword, modifiers);
      if (modifiers !== base) SUCCESSORS.set(modifiers, new Map());
    }
  }
  return modifiers;
}

function withKeyword(base: Modifiers, keyword: string): Modifiers {
  if (isVisibility(keyword))
    return base.visibility === keyword && !base.packageName
      ? base
      : { ...base, visibility: keyword, packageName: undefined };
  if (keyword === 'deprecated') return { ...base, isDeprecated: true };
  if (!isStorageClass(keyword) || base.storage.includes(keyword)) return base;
  const kept = SAFETY.has(keyword) ? base.storage.filter((other) => !SAFETY.has(other)) : base.storage;
  return { ...base, storage: kept.concat(keyword) };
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

/** Trees share the common modifiers: what each becomes with a further keyword is kept for good, up to a bound. */
const SUCCESSORS = new Map([[NO_MODIFIERS, new Map<string, Modifiers>()]]);
const MAX_SHARED = 4000;

const VISIBILITIES: ReadonlySet<string> = new Set<Visibility>(['private', 'package', 'protected', 'public', 'export']);
const SAFETY: ReadonlySet<string> = new Set<StorageClass>(['@safe', '@trusted', '@system']);
// prettier-ignore
const STORAGE_CLASSES: ReadonlySet<string> = new Set<StorageClass>([
  'abstract', 'auto', 'const', 'enum', 'extern', 'final', 'immutable', 'in', 'inout', 'lazy', 'nothrow', 'out',
  'override', 'pure', 'ref', 'return', 'scope', 'shared', 'static', 'synchronized', '__gshared', '__rvalue', 'alias',
  '@property', '@disable', '@safe', '@trusted', '@system', '@nogc', '@live',
]);
