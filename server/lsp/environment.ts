import { version } from '../../package.json';
import { resolvePath, workingFolder } from '../files/paths';
import { Watcher } from '../files/watcher';
import { archiveUrisOf } from '../project/discover';
import { ClientSettings } from './client-settings';
import { DidChangeConfigurationNotification, DidChangeWorkspaceFoldersNotification } from './protocol';
import type { InitializeParams, ServerCapabilities } from './protocol';
import type { Session } from './session';

/** Follows what the workspace stands on: its folders, the client's settings, and the disk. */
export function followEnvironment(session: Session, params: InitializeParams): ServerCapabilities {
  const listenForFolders = followFolders(session, params);
  const listenForSettings = followSettings(session, params);
  followDisk(session);
  session.connection.onInitialized(() => {
    listenForSettings();
    listenForFolders();
  });
  return { workspace: { workspaceFolders: { supported: true, changeNotifications: true } } };
}

/** Gives what is left to do once the client is initialized. */
function followFolders({ connection, workspace, uris }: Session, params: InitializeParams): () => void {
  const { workspaceFolders, rootUri, rootPath } = params;
  const folderUris = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : rootUri ? [rootUri] : [];
  let folders = folderUris.map((uri) => uris.adopt(uri, 'folder'));
  if (folders.length === 0 && rootPath) folders = [workspace.files.realPath(resolvePath(workingFolder(), rootPath))];
  workspace.setInputs(folders);

  // Registered by method, since the library's own event is only there for clients that announce workspace folders.
  return () =>
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
      const removed = event.removed.map(({ uri }) => uris.pathOf(uri));
      const added = event.added.map(({ uri }) => uris.adopt(uri, 'folder'));
      folders = [...new Set([...folders.filter((folder) => !removed.includes(folder)), ...added])];
      workspace.setInputs(folders);
    });
}

/** Gives what is left to do once the client is initialized. */
function followSettings(session: Session, params: InitializeParams): () => void {
  const { connection, client, clientInfo, workspace, uris, log } = session;
  const settings = new ClientSettings(params.initializationOptions, clientInfo?.name);
  let applied = '{}';
  const apply = (): void => {
    const { values } = settings;
    const showsMore = log.setLevel(values.logLevel);
    if (showsMore) {
      const editor = clientInfo ? [clientInfo.name, clientInfo.version].join(' ').trim() : 'an unnamed editor';
      log.write('info', `dmodls ${version} on Node ${process.version}, ${process.platform}, for ${editor}`);
    }
    const text = JSON.stringify(values);
    if (text === applied) return;
    applied = text;
    log.write('info', `Settings from the editor: ${text}`);
    uris.memberForm = archiveUrisOf(values);
    workspace.setClientSettings(values);
  };
  apply();

  let changes = 0;
  const pull = (): void => {
    const askedAfter = changes;
    const take = (section: unknown): void => {
      if (askedAfter !== changes) return;
      settings.takeSection(section);
      apply();
    };
    connection.workspace
      .getConfiguration('dmodls')
      .then(take, (error: unknown) => log.write('warning', `The editor gave no settings: ${String(error)}`));
  };
  connection.onDidChangeConfiguration(({ settings: pushed }) => {
    changes++;
    if (!settings.takePushed(pushed)) {
      if (client.workspace?.configuration) return pull();
      if (pushed) settings.takeSection(undefined);
    }
    apply();
  });
  return () => {
    if (client.workspace?.didChangeConfiguration?.dynamicRegistration) {
      connection.client.register(DidChangeConfigurationNotification.type).catch(() => undefined);
    }
    if (client.workspace?.configuration) pull();
  };
}

function followDisk({ connection, workspace, documents, uris, scheduler }: Session): void {
  const watcher = new Watcher(workspace.files, (work) => scheduler.inBackground('open documents', work));
  watcher.start();
  connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(({ uri }) => watcher.suspect(uris.pathOf(uri))));
  connection.onDidSaveTextDocument(({ textDocument: { uri }, text }) => {
    documents.noteSave(uri, text);
    watcher.suspect(uris.pathOf(uri));
  });
}
