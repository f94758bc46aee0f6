import { inlayHints, type InlayHint } from '../../features/inlay-hints/inlay-hints';
import type { Work } from '../../files/work';
import { wantedHintsOf } from '../../project/settings';
import { printable } from '../../text/markup';
import { Overlays } from '../overlays';
import * as lsp from '../protocol';
import { handlerFor } from '../requests';
import type { Provider } from '../session';

export const provideInlayHints: Provider = (session) => {
  const { connection, client, workspace } = session;
  const requests = connection.languages.inlayHint;
  const mayRefresh = client.workspace?.inlayHint?.refreshSupport;
  const overlays = new Overlays(session, mayRefresh ? () => requests.refresh() : undefined);

  function* hintsIn(params: lsp.InlayHintParams): Work<lsp.InlayHint[]> {
    const wanted = wantedHintsOf(workspace.options.clientSettings);
    const hints: lsp.InlayHint[] = [];
    yield* overlays.collect(
      params,
      (path, within) => inlayHints(workspace, path, within, wanted),
      (hint, positionAt) => hints.push({ position: positionAt(hint.offset), ...appearanceOf(hint) }),
    );
    return hints;
  }
  requests.on(handlerFor(session, hintsIn));
  return { inlayHintProvider: true };
};

function appearanceOf({ kind, text }: InlayHint): Omit<lsp.InlayHint, 'position'> {
  const shown = printable(text);
  if (kind === 'parameter') return { kind: lsp.InlayHintKind.Parameter, label: `${shown}:`, paddingRight: true };
  if (kind === 'type') return { kind: lsp.InlayHintKind.Type, label: `: ${shown}` };
  return { kind: lsp.InlayHintKind.Type, label: `-> ${shown}`, paddingLeft: true };
}
