import type { Work } from '../../files/work';
import { inactiveBranches, Resolver, scopeOfPath, StepBudget, type Scope } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import { walkWithin } from '../../syntax/tree/walk-within';
import { shortened } from '../../text/shortened';
import { touches, type Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { parameterHints } from './parameter-hints';
import { typeHint } from './type-hints';

export interface InlayHint {
  readonly kind: 'type' | 'returnType' | 'parameter';
  readonly offset: number;
  /** The type or the name, without punctuation. */
  readonly text: string;
}

export interface WantedHints {
  readonly types: boolean;
  readonly parameters: boolean;
}

export interface InlayHints {
  /** In source order. */
  readonly items: readonly InlayHint[];
  /** The files whose edits may change them. */
  readonly filesRead: readonly string[];
}

/** The hints in the span. There are none in a branch that is off, since its types are those of another build. */
export function* inlayHints(workspace: Workspace, path: string, within: Span, wanted: WantedHints): Work<InlayHints> {
  const source = workspace.files.source(path);
  if (!source || (!wanted.types && !wanted.parameters)) return { items: [], filesRead: [] };
  const resolver = new Resolver(workspace.tableFor(path));
  const budget = new StepBudget(resolver);
  const inactive = new Set<Node>();
  const hints: InlayHint[] = [];
  yield* walkWithin(resolver.treeOf(source), within, (node, nodes) => {
    if (inactive.has(node) || nodes.length > MAX_DEPTH) return false;
    if (node.kind === 'conditional') for (const each of inactiveBranches(resolver, source, nodes)) inactive.add(each);
    const scope = (): Scope => {
      const around = scopeOfPath(resolver, source, nodes);
      budget.beginName();
      return around;
    };
    const isCall = node.kind === 'call' || node.kind === 'new';
    const found = isCall
      ? wanted.parameters && parameterHints(node, within, scope)
      : wanted.types && typeHint(nodes, within, scope);
    if (found && !resolver.isCutShort) hints.push(...[found].flat());
    return true;
  });
  const items = hints
    .filter(({ offset }) => touches(within, offset))
    .map((hint) => ({ ...hint, text: shortened(hint.text, MAX_LENGTH) }))
    .sort((one, other) => one.offset - other.offset);
  return { items, filesRead: resolver.dependencies.paths() };
}

const MAX_LENGTH = 40;
/** Finding a scope costs as much as the path is long, and a chain of calls is as deep as it is long. */
const MAX_DEPTH = 1000;
