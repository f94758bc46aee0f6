import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { Resolver, scopeOfPath } from '../../semantic';
import type { Identifier, MemberAccess, Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { missingImportsOf, type MissingImport } from '../diagnostics/missing-imports';
import { changeOf } from '../edits/edit';
import { importEdit } from '../edits/import-edit';
import type { Action } from './action';

/** For each unknown name that touches the span, the imports that would make it known, the most fitting first. */
export function* addImportActions(workspace: Workspace, path: string, span: Span): Work<Action[]> {
  const source = workspace.files.source(path);
  if (!source || readOnlyReason(workspace, path)) return [];
  const resolver = new Resolver(workspace.tableFor(path), { followsGuesses: true });
  const actions: Action[] = [];
  for (const use of usesTouching(resolver.treeOf(source), span)) {
    const scope = scopeOfPath(resolver, source, use.path);
    const imports = yield* missingImportsOf(use.path, scope);
    actions.push(...imports.flatMap((each) => importAction(source, each, use.node.start) ?? []));
    yield;
  }
  return actions;
}

/** For a use at that offset. Undefined if the file has the import. */
export function importAction(
  source: SourceFile,
  { module, name, isPreferred }: Omit<MissingImport, 'isPreferred'> & Pick<Action, 'isPreferred'>,
  offset: number,
): Action | undefined {
  const edit = importEdit(source, module, name, offset);
  const title = name === undefined ? `Import ${module}` : `Import ${name} from ${module}`;
  return edit && { title, effect: changeOf([edit]), isPreferred };
}

interface Use {
  readonly node: Identifier | MemberAccess;
  /** From the module to `node`. */
  readonly path: readonly Node[];
}

function usesTouching(module: Node, span: Span): Use[] {
  const uses: Use[] = [];
  const isTouched = ({ start, end }: Span): boolean => start <= span.end && span.start <= end;
  walk(module, (node, ancestors) => {
    if (uses.length >= MAX_NAMES || !isTouched(node) || node.kind === 'asm') return false;
    if (node.kind === 'identifier' || (node.kind === 'member' && node.name.text !== '' && isTouched(node.name))) {
      uses.push({ node, path: [...ancestors, node] });
    }
    return true;
  });
  return uses;
}

const MAX_NAMES = 20;
