import { semanticTokens } from '../../features/semantic-tokens/semantic-tokens';
import { TOKEN_MODIFIERS, TOKEN_TYPES } from '../../features/semantic-tokens/token';
import type { Work } from '../../files/work';
import { Overlays } from '../overlays';
import * as lsp from '../protocol';
import { handlerFor } from '../requests';
import type { Provider } from '../session';

export const provideSemanticTokens: Provider = (session) => {
  const { connection, client, workspace } = session;
  const requests = connection.languages.semanticTokens;
  const mayRefresh = client.workspace?.semanticTokens?.refreshSupport;
  const overlays = new Overlays(session, mayRefresh ? () => requests.refresh() : undefined);

  function* tokensIn(params: lsp.SemanticTokensParams | lsp.SemanticTokensRangeParams): Work<lsp.SemanticTokens> {
    const builder = new lsp.SemanticTokensBuilder();
    yield* overlays.collect(
      params,
      (path, within) => semanticTokens(workspace, path, within),
      ({ start, end, type, modifiers }, positionAt) => {
        const { line, character } = positionAt(start);
        const bits = modifiers.reduce((sum, each) => sum | (1 << TOKEN_MODIFIERS.indexOf(each)), 0);
        builder.push(line, character, end - start, TOKEN_TYPES.indexOf(type), bits);
      },
    );
    return { data: builder.build().data };
  }
  requests.on(handlerFor(session, tokensIn));
  requests.onRange(handlerFor(session, tokensIn));

  const legend = { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [...TOKEN_MODIFIERS] };
  return { semanticTokensProvider: { legend, full: true, range: true } };
};
