import { formatting } from '../../features/formatting/formatting';
import { toTextEdits } from '../convert/edits';
import { requestFailure, showMessage } from '../messages';
import * as lsp from '../protocol';
import { cancelledError, contentModifiedError } from '../requests';
import type { Provider } from '../session';

/** The request's options, such as the size of a tab, are not passed on: a project has one style in every editor. */
export const provideFormatting: Provider = (session) => {
  const { connection, workspace, mapper } = session;
  let hasAdvised = false;
  const format = async (
    params: { textDocument: lsp.TextDocumentIdentifier; range?: lsp.Range },
    token: lsp.CancellationToken,
  ): Promise<lsp.TextEdit[] | null> => {
    const document = mapper.document(params.textDocument);
    const source = workspace.files.source(document);
    if (!source || session.uris.namesMember(params.textDocument.uri)) return null;
    const { text, lines } = source;
    const range = params.range && { start: lines.offsetAt(params.range.start), end: lines.offsetAt(params.range.end) };
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort());
    const result = await formatting(workspace, document, { range, signal: controller.signal });
    if (result.kind === 'cancelled') throw cancelledError();
    if (workspace.files.source(document)?.text !== text) throw contentModifiedError();
    if (result.kind === 'refusal') throw requestFailure(result.reason);
    if (result.kind === 'edits') return toTextEdits(session, document, result.edits);
    if (!hasAdvised) showMessage(connection, lsp.MessageType.Info, ADVICE);
    hasAdvised = true;
    return null;
  };
  connection.onDocumentFormatting(format);
  connection.onDocumentRangeFormatting(format);
  return { documentFormattingProvider: true, documentRangeFormattingProvider: true };
};

const ADVICE =
  'Formatting needs dfmt. To get it, run `dub fetch dfmt` and then `dub build dfmt --build=release`. If you have it, put it on your PATH or name it in the editor\'s setting "dfmt".';
