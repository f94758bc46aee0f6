import { finish } from '../../files/work';
import { isSameId, likeliest, resolvedFile, type ResolvedName, type Target } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import { Workspace } from '../../workspace/workspace';

export interface Highlight extends Span {
  /** A declaration with a value, an assignment and an increment write. */
  readonly access: 'read' | 'write';
}

/** The places in the file where the name at the cursor means the same, or may. */
export function highlights(workspace: Workspace, path: string, offset: number): Highlight[] {
  const source = workspace.files.source(path);
  if (!source) return [];
  const file = resolvedFile(workspace.tableFor(path), source);
  const around = { start: offset - 1, end: offset + 1 };
  const name = finish(file.names({ within: around, choosesOverloads: true })).at(-1);
  const target = name && targetsOf(name).at(0);
  if (!name || !target) return [];
  const word = source.text.slice(name.start, name.end);
  const within = { start: offset - MAX_DISTANCE, end: offset + MAX_DISTANCE };
  const places: Highlight[] = [];
  for (const found of file.each({ word, within, choosesOverloads: true })) {
    if (!found) continue;
    const { name: other, path: nodes } = found;
    if (targetsOf(other).some((each) => isMeant(each, target)))
      places.push({ start: other.start, end: other.end, access: isWritten(nodes) ? 'write' : 'read' });
  }
  return places;
}

function targetsOf({ answer, chosen = answer }: ResolvedName): readonly Target[] {
  return likeliest(chosen);
}

function isMeant(candidate: Target, target: Target): boolean {
  const ways = [target, ...(target.via?.slice(0, 1) ?? [])];
  return (
    ways.some((each) => isSameId(each, candidate)) || (candidate.via?.some((each) => isSameId(each, target)) ?? false)
  );
}

function isWritten(path: readonly Node[]): boolean {
  const last = path.length - 1;
  const isMember = path[last].kind === 'name' && path[last - 1].kind === 'member';
  const [parent, use] = path.slice(isMember ? last - 2 : last - 1);
  if (parent.kind === 'variable') return use === parent.name && parent.initializer !== undefined;
  if (parent.kind === 'unary') return parent.operator === '++' || parent.operator === '--';
  return parent.kind === 'binary' && parent.left === use && /^(?![=!<>]=$).*=$/.test(parent.operator);
}

/** In characters: many screens, and yet quick in a file of any size. */
const MAX_DISTANCE = 50_000;
