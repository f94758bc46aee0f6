import type { CompilerResults } from '../features/compiler-check/results';
import type { Diagnostics } from '../features/diagnostics/diagnostics';
import type { Log } from './log';
import type { OpenMembers } from './open-members';
import type { MarkupFormat } from '../text/markup';
import type { Workspace } from '../workspace/workspace';
import type { Mapper } from './convert/mapper';
import type { Uris } from './convert/uris';
import type { Documents } from './documents';
import type { ClientCapabilities, Connection, InitializeParams, ServerCapabilities } from './protocol';
import type { Scheduler } from './scheduler';

/** What the request handlers share. */
export interface Session {
  readonly connection: Connection;
  readonly client: ClientCapabilities;
  readonly clientInfo: InitializeParams['clientInfo'];
  readonly workspace: Workspace;
  readonly documents: Documents;
  readonly uris: Uris;
  readonly mapper: Mapper;
  readonly members: OpenMembers;
  readonly diagnostics: Diagnostics;
  readonly compilerResults: CompilerResults;
  readonly scheduler: Scheduler;
  readonly log: Log;
}

/** Registers the handlers of one feature, and gives the capabilities to announce for them. */
export type Provider = (session: Session) => ServerCapabilities;

/** Markdown only for a client that lists it. */
export function formatFor(accepted: readonly string[] | undefined): MarkupFormat {
  return accepted?.find((format) => format === 'markdown' || format === 'plaintext') ?? 'plaintext';
}
