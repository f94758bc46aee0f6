import { hover } from '../../features/hover/hover';
import { moduleReferenceAt } from '../../features/navigation/module-reference';
import type { Cursor } from '../convert/mapper';
import type * as lsp from '../protocol';
import { cursorHandler } from '../requests';
import { formatFor, type Provider } from '../session';

export const provideHover: Provider = (session) => {
  const { connection, client, workspace, mapper } = session;
  const kind = formatFor(client.textDocument?.hover?.contentFormat);
  const describe = ({ document, path, offset }: Cursor): lsp.Hover | null => {
    const found = hover(workspace, path, offset, kind);
    if (!found) return null;
    const { start, end } = found.span;
    return { contents: { kind, value: found.text }, range: mapper.rangeIn(document, { path, start, end }) };
  };
  // A module that is not found has a hover too, which must not rest on guessed import paths.
  const isAnswered = (_: lsp.Hover, { path, offset }: Cursor): boolean => {
    const reference = moduleReferenceAt(workspace, path, offset);
    return !reference || reference.target !== undefined;
  };
  connection.onHover(cursorHandler(session, describe, isAnswered));
  return { hoverProvider: true };
};
