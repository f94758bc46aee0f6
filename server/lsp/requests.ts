import type { Work } from '../files/work';
import { sourcesIn } from '../workspace/location';
import type { Cursor } from './convert/mapper';
import * as lsp from './protocol';
import type { Session } from './session';

export type Handler<Params, Result> = (params: Params, token: lsp.CancellationToken) => Promise<Result>;

/**
 * The handler for a request that may take a while. Its work starts over whenever the workspace changes. A position or
 * range means nothing in another text, so a request that has one fails with `ContentModified` once its document is edited.
 * `survives` names the edits that leave its meaning alone.
 */
export function handlerFor<Params extends object, Result>(
  session: Session,
  start: (params: Params) => Work<Result>,
  survives: (params: Params, before: string, now: string) => boolean = () => false,
): Handler<Params, Result> {
  return async (params, token) => {
    const textNow = textReader(session, params);
    let before = textNow();
    const check = (): void => {
      if (token.isCancellationRequested) throw cancelledError();
      const now = textNow();
      if (now !== before && (now === undefined || before === undefined || !survives(params, before, now))) {
        throw contentModifiedError();
      }
      before = now;
    };
    try {
      return await session.scheduler.answer(() => start(params), check);
    } catch (error) {
      if (!(error instanceof lsp.ResponseError)) session.log.failure('A request', error);
      throw error;
    }
  };
}

export function cancelledError(): lsp.ResponseError {
  return new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
}

export function contentModifiedError(): lsp.ResponseError {
  return new lsp.ResponseError(lsp.LSPErrorCodes.ContentModified, 'The document changed during the request.');
}

/** `handlerFor` a quick question about the place of the cursor. The result is null where there is no D. */
export function cursorHandler<Result>(
  session: Session,
  ask: (cursor: Cursor) => Result | null,
  isAnswered: (result: Result, cursor: Cursor) => boolean = () => true,
): Handler<lsp.TextDocumentPositionParams, Result | null> {
  return handlerFor(session, function* (params) {
    const cursor = session.mapper.cursor(params);
    if (!cursor) return null;
    const isEnough = (result: Result | null): boolean => result !== null && isAnswered(result, cursor);
    return yield* guessFirst(session, cursor.path, () => ask(cursor), isEnough);
  });
}

/**
 * While a large folder is still being read, a file's import paths are a guess. An answer from the guess is given at
 * once if it `isEnough`. Otherwise the question waits for the real paths.
 */
export function* guessFirst<Result>(
  { workspace }: Session,
  document: string,
  ask: () => Result,
  isEnough: (result: Result) => boolean,
): Work<Result> {
  const path = sourcesIn(workspace.files, document)[0]?.path;
  const guess = path === undefined ? undefined : workspace.tableFor(path);
  const result = ask();
  if (path === undefined || isEnough(result)) return result;
  yield* workspace.projects();
  return workspace.tableFor(path) === guess ? result : ask();
}

/** Reads the text that the request's position or range refers to. Always undefined if it has neither. */
function textReader({ documents, mapper, workspace }: Session, params: object): () => string | undefined {
  if (!('textDocument' in params && ('position' in params || 'positions' in params || 'range' in params)))
    return () => undefined;
  const { uri } = params.textDocument as lsp.TextDocumentIdentifier;
  const path = mapper.document({ uri });
  return () => documents.textOf(uri) ?? workspace.files.source(path)?.text;
}
