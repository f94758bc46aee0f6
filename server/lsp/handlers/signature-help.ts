import { signatureHelp, type Signature } from '../../features/signature-help/signature-help';
import { printable } from '../../text/markup';
import type { Cursor } from '../convert/mapper';
import type * as lsp from '../protocol';
import { cursorHandler } from '../requests';
import { formatFor, type Provider } from '../session';

export const provideSignatureHelp: Provider = (session) => {
  const { connection, client, workspace } = session;
  const { documentationFormat, parameterInformation, activeParameterSupport } =
    client.textDocument?.signatureHelp?.signatureInformation ?? {};
  const kind = formatFor(documentationFormat);
  // Clients take an absent parameter for the first, and one past the end for none.
  const activeOf = ({ activeParameter, parameters }: Signature): number => activeParameter ?? parameters.length;

  const toInformation = (signature: Signature): lsp.SignatureInformation => {
    const { documentation: value, parameters } = signature;
    const label = printable(signature.label);
    return {
      label,
      ...(value ? { documentation: documentationFormat ? { kind, value } : value } : {}),
      parameters: parameters.map(({ start, end }) => ({
        label: parameterInformation?.labelOffsetSupport ? [start, end] : label.slice(start, end),
      })),
      ...(activeParameterSupport ? { activeParameter: activeOf(signature) } : {}),
    };
  };

  const help = ({ path, offset }: Cursor): lsp.SignatureHelp | null => {
    const found = signatureHelp(workspace, path, offset, kind);
    if (!found) return null;
    const { signatures, activeSignature } = found;
    const activeParameter = activeOf(signatures[activeSignature]);
    return { signatures: signatures.map(toInformation), activeSignature, activeParameter };
  };
  connection.onSignatureHelp(cursorHandler(session, help));

  return { signatureHelpProvider: { triggerCharacters: ['(', '[', ','], retriggerCharacters: [')', ']'] } };
};
