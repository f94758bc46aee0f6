import { printableLines } from '../text/markup';
import { LSPErrorCodes, ResponseError, ShowMessageNotification, type Connection, type MessageType } from './protocol';

/** A notification, since the library's own functions send a request, which some editors turn into a prompt. */
export function showMessage(connection: Connection, type: MessageType, text: string): void {
  void connection.sendNotification(ShowMessageNotification.type, { type, message: printableLines(text) });
}

/** The error for a request that is well formed but cannot be met. Editors show its reason. */
export function requestFailure(reason: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, printableLines(reason));
}
