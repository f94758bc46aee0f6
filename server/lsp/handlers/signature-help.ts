import { signatureHelp, type Signature } from '../../features/signature-help/signature-help';
import type * as lsp from '../protocol';
import { formatFor, type Provider } from '../session';

export const provideSignatureHelp: Provider = ({ connection, client, workspace, mapper }) => {
  const { documentationFormat, parameterInformation, activeParameterSupport } =
    client.textDocument?.signatureHelp?.signatureInformation ?? {};
  const kind = formatFor(documentationFormat);
  // Clients take an absent parameter for the first, and one past the end for none.
  const activeOf = ({ activeParameter, parameters }: Signature): number => activeParameter ?? parameters.length;

  const toInformation = (signature: Signature): lsp.SignatureInformation => {
    const { label, documentation: value, parameters } = signature;
    return {
      label,
      ...(value ? { documentation: documentationFormat ? { kind, value } : value } : {}),
      parameters: parameters.map(({ start, end }) => ({
        label: parameterInformation?.labelOffsetSupport ? [start, end] : label.slice(start, end),
      })),
      ...(activeParameterSupport ? { activeParameter: activeOf(signature) } : {}),
    };
  };

  connection.onSignatureHelp((params) => {
    const cursor = mapper.cursor(params);
    const found = cursor && signatureHelp(workspace, cursor.path, cursor.offset, kind);
    if (!found) return null;
    const { signatures, activeSignature } = found;
    const activeParameter = activeOf(signatures[activeSignature]);
    return { signatures: signatures.map(toInformation), activeSignature, activeParameter };
  });

  return { signatureHelpProvider: { triggerCharacters: ['(', ','], retriggerCharacters: [')'] } };
};
