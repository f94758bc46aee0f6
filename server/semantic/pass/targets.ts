// Answers as plain data, which pins no tree.
import { eponymousMembersOf, type DeclaringNode } from '../../syntax/declarations/declarations';
import { kindOf, type DeclarationKind } from '../../syntax/declarations/description';
import type { Node, StorageClass } from '../../syntax/tree/nodes';
import { likeliest, withSymbols, type Answer } from '../answer';
import { idOf } from '../mixins/expansion';
import type { DSymbol, SymbolId } from '../model';
import { enclosing } from '../scopes/scopes';
import { offsetAfter, type BodyEdit } from './body-edit';

/** A declaration, by the offset of its name. */
export interface Target extends SymbolId {
  readonly kind: DeclaringNode['kind'];
  /** What it is to its users, for whom a template is its eponymous member. */
  readonly role: DeclarationKind;
  readonly storage: readonly StorageClass[];
  readonly isDeprecated: boolean;
  /** The selective imports and aliases that led to it, from the use outwards. */
  readonly via: readonly Target[] | undefined;
  /** The whole import that supplied the name, by the offset of the module in its `import`. */
  readonly supplier: SymbolId | undefined;
}

/** The answer as plain data. */
export function toTargets(answer: Answer): Answer<Target> {
  return withSymbols(answer, likeliest(answer).map(targetOf));
}

/** Lets the uses of one name share their answer. */
export class SharedAnswers {
  /** The last few, by their first symbol. */
  private readonly latest = new Map<DeclaringNode | undefined, { symbols: Answer; targets: Answer<Target> }[]>();

  of(answer: Answer): Answer<Target> {
    const key = likeliest(answer).at(0)?.node;
    const latest = this.latest.get(key) ?? [];
    let known = latest.find(({ symbols }) => isSameAnswer(symbols, answer));
    if (!known)
      this.latest.set(key, [(known = { symbols: answer, targets: toTargets(answer) }), ...latest.slice(0, 3)]);
    return known.targets;
  }
}

function isSameAnswer(one: Answer, other: Answer): boolean {
  const isSameReason = one.kind !== 'unknown' || (other.kind === 'unknown' && one.reason === other.reason);
  return one.kind === other.kind && isSameReason && areSameSymbols(likeliest(one), likeliest(other));
}

function areSameSymbols(some: readonly DSymbol[] = [], others: readonly DSymbol[] = []): boolean {
  const isSame = ({ node, via, supplier }: DSymbol, index: number): boolean =>
    node === others[index].node &&
    supplier?.path === others[index].supplier?.path &&
    supplier?.offset === others[index].supplier?.offset &&
    areSameSymbols(via, others[index].via);
  return some === others || (some.length === others.length && some.every(isSame));
}

export function targetOf(symbol: DSymbol): Target {
  const { node, name, scope, owner, via, supplier } = symbol;
  const members = eponymousMembersOf(node);
  const shown = members.at(0) ?? node;
  const holder = enclosing(scope, (each) => !PASSES_MEMBERS_ON.includes(each.node.kind) && each.role === 'body');
  return {
    ...idOf(scope.source, name),
    kind: node.kind,
    role: kindOf(shown, holder?.node.kind === 'aggregate'),
    storage: 'modifiers' in shown ? shown.modifiers.storage : [],
    isDeprecated:
      isDeprecated(owner?.kind === 'import' ? owner : node) || (shown !== node && members.every(isDeprecated)),
    via: via?.map(targetOf),
    supplier,
  };
}

/** A module inside another scope is the text of a string mixin. */
const PASSES_MEMBERS_ON = ['template', 'staticForeach', 'module'];

function isDeprecated(node: Node): boolean {
  return 'modifiers' in node && node.modifiers.isDeprecated;
}

/** The same declarations in the files as those edits left them. */
export function targetsAfter(edits: ReadonlyMap<string, BodyEdit>, targets: readonly Target[]): Target[] {
  const after = ({ path, offset }: SymbolId): number => offsetAfter(edits.get(path), offset) ?? offset;
  return targets.map((target) => ({
    ...target,
    offset: after(target),
    via: target.via && targetsAfter(edits, target.via),
    supplier: target.supplier && { ...target.supplier, offset: after(target.supplier) },
  }));
}
