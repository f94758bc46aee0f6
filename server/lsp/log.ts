import { printableLines } from '../text/markup';
import * as lsp from './protocol';

const LEVELS = ['off', 'error', 'warning', 'info', 'debug'] as const;

export type LogLevel = (typeof LEVELS)[number];

/** What the server tells the editor's log. Requests appear with their place, time and outcome, and never with source text. */
export class Log {
  /** Set at the end of input, after which the connection throws on every message. */
  isClosed = false;
  private level: LogLevel = DEFAULT_LEVEL;
  private readonly pending = new Map<lsp.ResponseMessage['id'], { request: lsp.RequestMessage; start: number }>();

  constructor(private readonly connection: lsp.Connection) {}

  /** Takes the value of the setting `logLevel`, and says whether that shows more than before. */
  setLevel(setting: unknown): boolean {
    const before = this.level;
    this.level = LEVELS.find((level) => level === setting) ?? DEFAULT_LEVEL;
    return LEVELS.indexOf(this.level) > LEVELS.indexOf(before);
  }

  write(level: Exclude<LogLevel, 'off'>, text: string): void {
    if (this.isClosed || LEVELS.indexOf(level) > LEVELS.indexOf(this.level)) return;
    const params = { type: MESSAGE_TYPES[level], message: printableLines(text) };
    this.connection.sendNotification(lsp.LogMessageNotification.type, params).catch(() => undefined);
  }

  /** For what the server did not expect. */
  failure(what: string, error: unknown): void {
    this.write('error', `${what} failed: ${error instanceof Error ? error.stack : String(error)}`);
  }

  /** For work that began at `start`, a value of `performance.now()`. Also tells a client that has turned tracing on. */
  timed(what: string, start: number, level?: 'error'): void {
    const milliseconds = performance.now() - start;
    const line = `${what} (${milliseconds.toFixed(1)} ms)`;
    this.write(level ?? (milliseconds >= SLOW_MS ? 'info' : 'debug'), line);
    if (!this.isClosed) this.connection.tracer.log(printableLines(line));
  }

  noteRequest(request: lsp.RequestMessage): void {
    this.pending.set(request.id, { request, start: performance.now() });
  }

  noteResponse(response: lsp.ResponseMessage): void {
    const asked = this.pending.get(response.id);
    if (!asked) return;
    this.pending.delete(response.id);
    const { method, params } = asked.request;
    const level = response.error?.code === lsp.ErrorCodes.InternalError ? 'error' : undefined;
    this.timed(`${method}${placeIn(params)}: ${outcomeOf(response)}`, asked.start, level);
  }
}

const DEFAULT_LEVEL = 'warning';
const SLOW_MS = 500;
/** `Debug` is newer than most clients. */
const MESSAGE_TYPES = {
  error: lsp.MessageType.Error,
  warning: lsp.MessageType.Warning,
  info: lsp.MessageType.Info,
  debug: lsp.MessageType.Log,
} as const;

/** Lines and columns count from 1, as editors show them. */
function placeIn(params: unknown): string {
  const { textDocument, position, range, command } = (params ?? {}) as Partial<
    lsp.TextDocumentPositionParams & lsp.CodeActionParams & lsp.ExecuteCommandParams
  >;
  const [subject, at] = [textDocument?.uri ?? command, position ?? range?.start];
  return (typeof subject === 'string' ? ` ${subject}` : '') + (at ? `:${at.line + 1}:${at.character + 1}` : '');
}

function outcomeOf({ result, error }: lsp.ResponseMessage): string {
  if (error) return `error ${error.code}, ${error.message}`;
  if (result === null || result === undefined) return 'no result';
  const list = (result as { items?: unknown }).items ?? result;
  return Array.isArray(list) && list.length !== 1 ? `${list.length} results` : '1 result';
}
