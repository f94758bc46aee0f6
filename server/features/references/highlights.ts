import { pathsOfWord, resolvePath, type DSymbol } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { resolutionAt } from '../navigation/resolution';

export interface Highlight extends Span {
  /** A declaration with a value, an assignment and an increment write. */
  readonly access: 'read' | 'write';
}

/** The places in the file where the name at the cursor means the same. */
export function highlights(workspace: Workspace, path: string, offset: number): Highlight[] {
  const source = workspace.files.source(path);
  const resolution = resolutionAt(workspace, path, offset);
  const symbol = resolution?.symbols.at(0);
  if (!source || !resolution || !symbol) return [];
  const { resolver } = symbol.scope;
  const word = source.text.slice(resolution.span.start, resolution.span.end);
  const within = symbol.scope.source === source && !symbol.via ? extentOf(symbol) : undefined;
  const distance = (each: readonly Node[]): number => Math.abs(each[each.length - 1].start - offset);
  const nearest = pathsOfWord(resolver, source, word, within, MAX_PATH_NODES).sort((a, b) => distance(a) - distance(b));
  const found: Highlight[] = [];
  for (const each of nearest) {
    if (resolver.totalSteps > MAX_TOTAL_STEPS) break;
    const other = resolvePath(resolver, source, each);
    if (other?.symbols.some((candidate, index) => isMeant(candidate, symbol) && (index === 0 || !other.isSure))) {
      found.push({ ...other.span, access: isWritten(each) ? 'write' : 'read' });
    }
  }
  return found.sort((left, right) => left.start - right.start);
}

/** What only a function body can name is looked for nowhere else. */
function extentOf({ node, scope }: DSymbol): Span | undefined {
  return node.kind !== 'label' && ['block', 'case', 'loop', 'foreach'].includes(scope.node.kind)
    ? scope.node
    : undefined;
}

function isMeant(candidate: DSymbol, symbol: DSymbol): boolean {
  const leadsTo = (from: DSymbol, to: DSymbol): boolean => from.via?.some(({ node }) => node === to.node) ?? false;
  return candidate.node === symbol.node || leadsTo(candidate, symbol) || symbol.via?.[0].node === candidate.node;
}

function isWritten(path: readonly Node[]): boolean {
  const last = path.length - 1;
  const isMember = path[last].kind === 'name' && path[last - 1].kind === 'member';
  const [parent, use] = path.slice(isMember ? last - 2 : last - 1);
  if (parent.kind === 'variable') return use === parent.name && parent.initializer !== undefined;
  if (parent.kind === 'unary') return parent.operator === '++' || parent.operator === '--';
  return parent.kind === 'binary' && parent.left === use && /^(?![=!<>]=$).*=$/.test(parent.operator);
}

const MAX_PATH_NODES = 50_000;
const MAX_TOTAL_STEPS = 30_000;
