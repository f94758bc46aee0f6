import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { expectationsAt, type Scope } from '../../semantic';
import type { TokenKind } from '../../syntax/tokens';
import type { Expression, Module, Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import type { CursorContext } from './cursor-context';
import { pathBefore } from './cursor-path';
import { NearbyWords } from './nearby-words';
import { importCountsOf } from './preparation';
import type { Surroundings } from './ranking';
import type { Position } from './signals';
import { usesAround } from './word-uses';
import { roleOfKeyword } from './words';

/** For the word that starts at the offset. */
export function* surroundingsOf(
  context: CursorContext,
  source: SourceFile,
  start: number,
  scope: Scope,
): Work<Surroundings> {
  const { table } = scope.resolver;
  const tree = scope.resolver.treeOf(source);
  const nearby = NearbyWords.of(table, source.path);
  yield* nearby.read(NEARBY_CHARACTERS_OF_REQUEST);
  const from = start > REACH ? (pathBefore(tree, start - REACH).at(-1)?.start ?? 0) : 0;
  const uses = usesAround(source.text, from, start, start + REACH);
  const slot = slotOf(context, tree, start);
  return {
    position: context.kind === 'member' ? undefined : positionOf(context, slot.path),
    uses,
    nearby,
    importCounts: importCountsOf(table),
    expected: slot.takesValue ? expectationsAt(slot.path, slot.start, scope) : [],
    handledCases: slot.takesValue ? handledCasesOf(slot.path, start) : undefined,
  };
}

/** Where the expression that is being typed starts, and the nodes around it. */
interface Slot {
  readonly path: readonly Node[];
  readonly start: number;
  readonly takesValue: boolean;
}

function slotOf(context: CursorContext, tree: Module, start: number): Slot {
  if (context.kind === 'field') return { path: context.path, start, takesValue: true };
  if (context.kind === 'member' && context.object) {
    const whole = context.object.start;
    const path = pathBefore(tree, whole).filter(({ end }) => end > whole);
    return { path, start: whole, takesValue: true };
  }
  const last = context.kind === 'scope' ? context.before.at(-1) : undefined;
  if (!last) return { path: [], start, takesValue: false };
  const path = pathBefore(tree, last.end).filter(({ end }) => end >= last.end);
  const startsStatement = last.kind === ':' && path.at(-1)?.kind === 'case';
  return { path, start, takesValue: !startsStatement && !ENDS_OPERAND.has(last.kind) };
}

function positionOf(context: CursorContext, path: readonly Node[]): Position {
  if (context.kind !== 'scope') return context.kind === 'attribute' ? 'declaration' : 'expression';
  const [last, beforeLast] = [context.before.at(-1)?.kind, context.before.at(-2)?.kind];
  const holder = path.at(-1)?.kind;
  const around = path.findLast((node) => isBody(node) && node.end > (context.before.at(-1)?.end ?? 0))?.kind;
  const atStart = around === 'block' || around === 'case' ? 'statement' : 'declaration';
  switch (last) {
    case undefined:
    case ';':
    case '{':
    case '}':
    case 'else':
      return holder === 'foreach' && last === ';' ? 'expression' : atStart;
    case ':':
      return holder === 'aggregate' || holder === 'enum' ? 'type' : IN_EXPRESSION.has(holder) ? 'expression' : atStart;
    case ')':
      return holder === 'cast'
        ? 'expression'
        : holder === 'function' || holder === 'attribute'
          ? 'declaration'
          : atStart;
    case 'new':
      return 'type';
    case '(':
    case ',':
    case '!':
      return TAKES_TYPES.has(holder) && beforeLast !== 'if' ? 'type' : 'expression';
    case '=':
      return holder === 'alias' ? 'type' : 'expression';
    case 'identifier':
      return beforeLast === '@' ? 'declaration' : atStart;
    default:
      if (['const', 'immutable', 'shared', 'inout', 'ref', 'in', 'out'].includes(last) && holder !== 'binary')
        return 'type';
      return roleOfKeyword(last) === 'declaration keyword' && /^\w/.test(last) ? 'declaration' : 'expression';
  }
}

function isBody({ kind }: Node): boolean {
  return kind === 'block' || kind === 'case' || kind === 'aggregate' || kind === 'template';
}

function handledCasesOf(path: readonly Node[], start: number): Set<string> | undefined {
  const names = new Set<string>();
  const statement = path.findLast((node) => node.kind === 'guarded' && node.keyword === 'switch');
  if (!statement || path.at(-1)?.kind !== 'case') return undefined;
  const add = (value: Expression): void => {
    if (value.start <= start && start <= value.end) return;
    if (value.kind === 'identifier' || value.kind === 'member')
      names.add(value.kind === 'member' ? value.name.text : value.text);
  };
  walk(statement, (node) => {
    if (node.kind === 'case') node.values.forEach(add);
    return node === statement || node.kind !== 'guarded' || node.keyword !== 'switch';
  });
  return names;
}

/** How many characters before and behind the cursor count as its file. */
const REACH = 25_000;
const NEARBY_CHARACTERS_OF_REQUEST = 20_000;
const ENDS_OPERAND = new Set<TokenKind>([')', ']', '{', '}', ';', 'identifier', 'number', 'string', 'character']);
const IN_EXPRESSION = new Set<Node['kind'] | undefined>(['ternary', 'keyValue', 'namedArgument', 'is']);
// prettier-ignore
const TAKES_TYPES = new Set<Node['kind'] | undefined>([
  'function', 'functionType', 'cast', 'catch', 'is', 'instance', 'qualifiedType', 'aggregate', 'template',
]);
