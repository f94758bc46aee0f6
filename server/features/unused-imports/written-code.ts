// The imports of a piece of code and the words that it may look up, in every branch, by syntax alone.
import { conditionsAround, keywordOf, nestedIn, type Condition } from '../../conditions/condition';
import type { Work } from '../../files/work';
import { isStringMixin } from '../../semantic';
import { conditionsOfBranches, type TreeCondition } from '../../syntax/declarations/declarations';
import { isDeclaring } from '../../syntax/declarations/declaring-nodes';
import type { Import, Node } from '../../syntax/tree/nodes';
import { childrenOf } from '../../syntax/tree/traversal';
import { addTo } from '../../text/lists';
import { wordsIn } from '../../text/words';

export interface WrittenCode {
  readonly imports: Position<Import>[];
  /** By word, in source order. */
  readonly uses: Map<string, Use[]>;
  /** String mixins and template mixins. */
  readonly mixins: Position[];
  /** The names that are declared anywhere in it, other than by imports. */
  readonly declared: Set<string>;
}

/** A node with the nodes and conditions around it. */
export interface Position<Kind extends Node = Node> {
  readonly node: Kind;
  readonly parent: Position | undefined;
  readonly depth: number;
  readonly condition: TreeCondition | undefined;
}

export interface Use {
  readonly word: string;
  /** `member` follows a dot. `indirect` is not written as a name at its position, and may be looked up in any way. */
  readonly form: 'plain' | 'member' | 'indirect';
  readonly at: Position;
  /** For a name in a mixin: where it stands in the code that is mixed in. */
  readonly origin?: Position;
}

export function* readCode(root: Node): Work<WrittenCode> {
  const code: WrittenCode = { imports: [], uses: new Map(), mixins: [], declared: new Set() };
  const pending: Position[] = [{ node: root, parent: undefined, depth: 0, condition: undefined }];
  for (let count = 1, at = pending.pop(); at; at = pending.pop(), count++) {
    if (count % NODES_BETWEEN_PAUSES === 0) yield;
    if (at.node.kind === 'import') code.imports.push({ ...at, node: at.node });
    else note(code, at);
    pushChildren(at, pending);
  }
  return code;
}

export function addUse(uses: WrittenCode['uses'], use: Use): void {
  addTo(uses, use.word, use);
}

/** From the root to the position. */
export function pathTo(position: Position): Node[] {
  const path: Node[] = [];
  for (let at: Position | undefined = position; at; at = at.parent) path.push(at.node);
  return path.reverse();
}

/** `a.b.c` for the `a` in it. */
export function dottedNameFrom({ word, at, origin = at }: Use): string {
  let name = word;
  let inner = origin.parent?.node.kind === 'member' && origin.node.kind === 'name' ? origin.parent : origin;
  for (; inner.parent?.node.kind === 'member' && name.length < MAX_DOTTED_LENGTH; inner = inner.parent)
    name += `.${inner.parent.node.name.text}`;
  return name;
}

/** Whether code under `condition` is compiled whenever the code at all those positions is. */
export function holdsAt(condition: Condition | undefined, ...positions: Position[]): boolean {
  if (!condition) return true;
  const given = positions.flatMap((each) => conditionsAround(each.condition));
  return conditionsAround(condition).every((needed) =>
    given.some((each) => isSameTest(each, needed) && each.holds === needed.holds),
  );
}

/** Whether no build compiles both. A `static if` may turn out both ways in one, once for each iteration of a loop. */
export function excludeEachOther(one: Position, other: Position): boolean {
  if (!one.condition || !other.condition) return false;
  const others = conditionsAround(other.condition);
  return conditionsAround(one.condition).some(
    (test) => test.kind !== 'static-if' && others.some((each) => isSameTest(each, test) && each.holds !== test.holds),
  );
}

/** Code that is nested deeper is not looked into, so that all its words count. */
export const MAX_DEPTH = 300;
const NODES_BETWEEN_PAUSES = 1000;
const MAX_DOTTED_LENGTH = 1000;

function isSameTest(one: Condition, other: Condition): boolean {
  const isSameKind = (one.kind === 'static-if') === (other.kind === 'static-if') && keywordOf(one) === keywordOf(other);
  return isSameKind && one.name === other.name;
}

function note({ uses, mixins, declared }: WrittenCode, at: Position): void {
  const { node } = at;
  const parent = at.parent?.node;
  const implied = (words: readonly string[]): void =>
    words.forEach((word) => addUse(uses, { word, form: 'indirect', at }));
  if (node.kind === 'identifier') {
    addUse(uses, { word: node.text, form: parent?.kind === 'asm' ? 'indirect' : 'plain', at });
  } else if (node.kind === 'name') {
    if (parent?.kind === 'member') addUse(uses, { word: node.text, form: 'member', at });
    else if (parent && isDeclaring(parent)) declared.add(node.text);
  } else if (node.kind === 'literal') {
    if (parent?.kind === 'traits' && node.form === 'string') implied(wordsIn(node.text));
  } else if (node.kind === 'templateMixin' || isStringMixin(node)) {
    mixins.push(at);
  } else if (node.kind === 'foreach' || node.kind === 'staticForeach') {
    if (node.iterated.kind !== 'range') implied(RANGE_PRIMITIVES);
  } else if (node.kind === 'parameter' && node.isVariadic && !node.type) {
    if (parent?.kind === 'lambda' || (parent?.kind === 'function' && parent.body)) implied(['va_list']);
  }
}

/** `foreach` needs `front` or `back` as a member, and then finds these through UFCS too. */
const RANGE_PRIMITIVES = ['empty', 'popFront', 'popBack'];

function pushChildren(parent: Position, pending: Position[]): void {
  const { node } = parent;
  if (node.kind === 'identifier' || node.kind === 'name' || node.kind === 'importedModule') return;
  if (node.kind === 'attribute' && node.keyword === 'package') return;
  const isTest = node.kind === 'specialBlock' && node.keyword === 'unittest';
  const inside = isTest ? nestedIn(parent.condition, 'unittest', 'unittest', true) : parent.condition;
  const branches = node.kind === 'conditional' ? conditionsOfBranches(node, inside) : undefined;
  const children = childrenOf(node);
  for (let index = children.length - 1; index >= 0; index--) {
    const child = children[index];
    let condition = inside;
    if (child.kind === 'conditionalBranch') condition = branches?.[index + branches.length - children.length];
    else if (node.kind === 'conditionalBranch' && child === node.condition) condition = inside?.outer;
    pending.push({ node: child, parent, depth: parent.depth + 1, condition });
  }
}
