import { resolvePath, workingFolder } from '../files/paths';
import { Watcher } from '../files/watcher';
import { archiveUrisOf } from '../project/discover';
import { DidChangeConfigurationNotification, DidChangeWorkspaceFoldersNotification } from './protocol';
import type { InitializeParams, ServerCapabilities } from './protocol';
import type { Session } from './session';

/** Follows what the workspace stands on: its folders, the client's settings, and the disk. */
export function followEnvironment(session: Session, params: InitializeParams): ServerCapabilities {
  const { connection, client, workspace, uris, scheduler } = session;
  const folderUris = params.workspaceFolders?.length
    ? params.workspaceFolders.map(({ uri }) => uri)
    : params.rootUri
      ? [params.rootUri]
      : [];
  let folders = folderUris.map((uri) => uris.adopt(uri, 'folder'));
  if (folders.length === 0 && params.rootPath)
    folders = [workspace.files.realPath(resolvePath(workingFolder(), params.rootPath))];
  workspace.setInputs(folders);

  const initial = sectionOf(params.initializationOptions) ?? objectOf(params.initializationOptions);
  let applied = '{}';
  const apply = (section: object | undefined): void => {
    const settings = { ...initial, ...section };
    if (JSON.stringify(settings) === applied) return;
    applied = JSON.stringify(settings);
    uris.memberForm = archiveUrisOf(settings);
    workspace.setClientSettings(settings);
  };
  const pull = (): void => {
    if (!client.workspace?.configuration) return;
    const take = (section: unknown): unknown => objectOf(section) && apply(objectOf(section));
    connection.workspace.getConfiguration('dmodls').then(take, () => undefined);
  };
  apply(undefined);
  connection.onDidChangeConfiguration(({ settings }) => (sectionOf(settings) ? apply(sectionOf(settings)) : pull()));

  const watcher = new Watcher(workspace.files, (work) => scheduler.inBackground(work));
  watcher.start();
  connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(({ uri }) => watcher.suspect(uris.pathOf(uri))));
  connection.onDidSaveTextDocument(({ textDocument }) => watcher.suspect(uris.pathOf(textDocument.uri)));

  connection.onInitialized(() => {
    if (client.workspace?.didChangeConfiguration?.dynamicRegistration) {
      connection.client.register(DidChangeConfigurationNotification.type).catch(() => undefined);
    }
    pull();
    // Registered by method, since the library's own event is only there for clients that announce workspace folders.
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
      const removed = event.removed.map(({ uri }) => uris.pathOf(uri));
      const added = event.added.map(({ uri }) => uris.adopt(uri, 'folder'));
      folders = [...new Set([...folders.filter((folder) => !removed.includes(folder)), ...added])];
      workspace.setInputs(folders);
    });
  });
  return { workspace: { workspaceFolders: { supported: true, changeNotifications: true } } };
}

function sectionOf(settings: unknown): object | undefined {
  return objectOf((objectOf(settings) as { dmodls?: unknown } | undefined)?.dmodls);
}

/** Neovim sends an empty table as `[]`. */
function objectOf(value: unknown): object | undefined {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : undefined;
}
