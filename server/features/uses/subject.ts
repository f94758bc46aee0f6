import type { Workspace } from '../../modules/workspace';
import type { DSymbol } from '../../symbols/model';
import type { Location } from '../location';
import { moduleReferenceAt } from '../module-reference';
import { resolutionAt } from '../resolution';
import { symbolsOf } from './declared';

/** What a request for references or a rename is about. The span is that of the name at the cursor. */
export type Subject = Location &
  (
    | { readonly kind: 'module'; readonly name: string; readonly file: string | undefined }
    /** `symbol` is the likeliest meaning, if there is one. */
    | { readonly kind: 'word'; readonly name: string; readonly symbol: DSymbol | undefined }
    /** `this`, `super` or `~this`. */
    | { readonly kind: 'keyword'; readonly name: string; readonly symbol: DSymbol | undefined }
  );

export function subjectAt(workspace: Workspace, path: string, offset: number): Subject | undefined {
  const reference = moduleReferenceAt(workspace, path, offset);
  if (reference) {
    const { start, end, name, target } = reference;
    return { kind: 'module', path, start, end, name, file: target };
  }
  const resolution = resolutionAt(workspace, path, offset);
  const name = resolution && workspace.files.source(path)?.text.slice(resolution.span.start, resolution.span.end);
  if (!resolution || !name) return undefined;
  const symbol = symbolsOf(resolution).at(0);
  const place = { path, ...resolution.span };
  if (symbol?.node.kind === 'module') {
    return { kind: 'module', ...place, name: symbol.name.text, file: symbol.scope.source.path };
  }
  return { kind: /^(?:~\s*)?this$|^super$/.test(name) ? 'keyword' : 'word', ...place, name, symbol };
}
