import type { Work } from '../../files/work';
import { constantOf, scopeAlong, valueOfSymbol } from '../../semantic';
import type { DSymbol, Meaning, Scope, TypeOfKind } from '../../semantic';
import type { Case, EnumMember, Guarded, Node } from '../../syntax/tree/nodes';
import { walkWithin } from '../../syntax/tree/walk-within';

export type MissingCases =
  | { readonly kind: 'known'; readonly members: readonly DSymbol<EnumMember>[]; readonly hasDefault: boolean }
  /** A value is not known, so a new case might repeat one. */
  | { readonly kind: 'unknown' };

/** One member for each value of the enum that no case of the switch covers. `scope` is that of the switch. */
export function* missingCasesOf(
  node: Guarded,
  type: TypeOfKind<'enum'>,
  scope: Scope,
  isFinal: boolean,
): Work<MissingCases> {
  const covered = yield* coveredBy(node, scope);
  if (!covered) return { kind: 'unknown' };
  const missing = new Map<Constant, DSymbol<EnumMember>>();
  for (const member of type.node.members) {
    const symbol = { node: member, name: member.name, scope: type.scope, owner: type.node };
    yield void scope.resolver.begin();
    const value = keyOf(valueOfSymbol(symbol));
    if (value === undefined) return { kind: 'unknown' };
    if (covered.values.has(value) || covered.ranges.some(([low, high]) => low <= value && value <= high)) continue;
    const rival = missing.get(value);
    if (isUsable(symbol.node) ? !rival || !isUsable(rival.node) : isFinal && !rival) missing.set(value, symbol);
  }
  return { kind: 'known', members: [...missing.values()], hasDefault: covered.hasDefault };
}

type Constant = bigint | string;

interface Covered {
  readonly values: Set<Constant>;
  readonly ranges: [Constant, Constant][];
  hasDefault: boolean;
}

/** Undefined if a value is not known, or a mixin may hold cases. A case in any conditional branch counts. */
function* coveredBy(root: Guarded, outside: Scope): Work<Covered | undefined> {
  const covered: Covered = { values: new Set(), ranges: [], hasDefault: false };
  let isKnown = true;
  const add = ({ values }: Case, scope: Scope): void => {
    covered.hasDefault ||= values.length === 0;
    for (const each of values) {
      scope.resolver.begin();
      const bounds = each.kind === 'range' ? [each.low, each.high] : [each];
      const [low, high] = bounds.map((bound) => keyOf(constantOf(bound, scope)));
      if (low === undefined || (each.kind === 'range' && high === undefined)) isKnown &&= each.kind === 'missing';
      else if (high === undefined) covered.values.add(low);
      else covered.ranges.push([low, high]);
    }
  };
  yield* walkWithin(root, root, (node, path) => {
    if (node.kind === 'case') add(node, scopeAlong(outside, path));
    if (node.kind === 'compileTimeCall' && node.keyword === 'mixin') isKnown &&= !mayHoldCases(node, path, outside);
    return node === root || !OWN_CASES.includes(node.kind === 'guarded' ? node.keyword : node.kind);
  });
  return isKnown ? covered : undefined;
}

const OWN_CASES: readonly string[] = ['switch', 'function', 'lambda', 'aggregate'];

/** A mixin among the statements of a case is taken for one of them, unless it has the word. */
function mayHoldCases({ start, end }: Node, path: readonly Node[], { source }: Scope): boolean {
  return !path.some(({ kind }) => kind === 'case') || /case|default/i.test(source.text.slice(start, end));
}

function keyOf(meaning: Meaning): Constant | undefined {
  const constant = meaning.kind === 'value' ? meaning.constant : undefined;
  if (typeof constant === 'object' || (typeof constant === 'number' && !Number.isSafeInteger(constant)))
    return undefined;
  return constant === undefined || typeof constant === 'string' ? constant : BigInt(constant);
}

function isUsable({ modifiers }: EnumMember): boolean {
  return !modifiers.isDeprecated && !modifiers.storage.includes('@disable');
}
