import { version } from '../../package.json';
import { CompilerResults } from '../features/compiler-check/results';
import { FileStore } from '../files/file-store';
import { workingFolder } from '../files/paths';
import { Workspace } from '../workspace/workspace';
import { Mapper } from './convert/mapper';
import { Uris } from './convert/uris';
import { Documents } from './documents';
import { followEnvironment } from './environment';
import { createConnection, ErrorCodes, Message, StreamMessageReader } from './protocol';
import { StreamMessageWriter, TextDocumentSyncKind, type InitializeParams, type ServerCapabilities } from './protocol';
import type { ResponseMessage } from './protocol';
import { Diagnostics } from '../features/diagnostics/diagnostics';
import { Log } from './log';
import { OpenMembers } from './open-members';
import { PROVIDERS } from './providers';
import { keepIndexesSaved } from './saving-indexes';
import { Scheduler } from './scheduler';
import type { Session } from './session';

/** Serves the protocol on `input` and standard output until the client exits. `build` names this program in caches. */
export function startServer(input: NodeJS.ReadableStream, build: string): void {
  const files = new FileStore();
  const workspace = new Workspace(files, {
    env: process.env,
    workingFolder: workingFolder(),
    flags: [],
    clientSettings: undefined,
  });
  const scheduler = new Scheduler(workspace);
  const saveIndexes = keepIndexesSaved(workspace, scheduler, build);
  const uris = new Uris(files);
  let state: 'new' | 'serving' | 'shut down' = 'new';

  const writer = new ObservedWriter((response) => log.noteResponse(response));
  const connection = createConnection(new StreamMessageReader(input), writer, {
    messageStrategy: {
      handleMessage(message, next) {
        if (!Message.isRequest(message)) return next(message);
        log.noteRequest(message);
        if (state === (message.method === 'initialize' ? 'new' : 'serving')) return next(message);
        const code = state === 'new' ? ErrorCodes.ServerNotInitialized : ErrorCodes.InvalidRequest;
        const refusal = {
          jsonrpc: '2.0',
          id: message.id,
          error: { code, message: `${message.method} is not possible: the server is ${state}.` },
        };
        return writer.write(refusal);
      },
    },
  });

  const log: Log = new Log(connection);

  connection.onInitialize((params: InitializeParams) => {
    state = 'serving';
    const documents = new Documents(files, uris);
    const members = new OpenMembers(connection, workspace, documents, uris);
    const session: Session = {
      connection,
      client: params.capabilities ?? {},
      clientInfo: params.clientInfo,
      workspace,
      documents,
      uris,
      mapper: new Mapper(files, uris, members),
      members,
      diagnostics: new Diagnostics(workspace),
      compilerResults: new CompilerResults(workspace),
      scheduler,
      log,
    };
    documents.listen(connection);
    const parts = [...PROVIDERS.map((provide) => provide(session)), followEnvironment(session, params)];
    const capabilities: ServerCapabilities = Object.assign({}, ...parts, {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: true } },
      workspace: Object.assign({}, ...parts.map((part) => part.workspace)),
    });
    return { capabilities, serverInfo: { name: 'dmodls', version } };
  });
  connection.onShutdown(() => {
    state = 'shut down';
    saveIndexes();
  });

  const leave = (): never => process.exit(state === 'shut down' ? 0 : 1);
  // The protocol library takes several turns to hand a message on, and no slice must come between.
  input.on('data', () => scheduler.noteRequest());
  // Messages that were read just before the end of input are still answered.
  input.on('end', () => {
    log.isClosed = true;
    setTimeout(leave, 100);
  });
  process.stdout.on('error', leave);
  // One failure must not end the session.
  process.on('uncaughtException', (error) => process.stderr.write(`dmodls: ${error.stack}\n`));
  connection.listen();
}

/** Writes to standard output, and tells of each response. */
class ObservedWriter extends StreamMessageWriter {
  constructor(private readonly onResponse: (response: ResponseMessage) => void) {
    super(process.stdout);
  }

  override write(message: Message): Promise<void> {
    const written = super.write(message);
    if (Message.isResponse(message)) this.onResponse(message);
    return written;
  }
}
