import { getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import type { Span } from '../text/span';
import type { Fault } from './problems';

export interface JsonDocument {
  /** As much as could be read. Undefined for a text with no value. */
  readonly root: Node | undefined;
  readonly value: unknown;
  /** The first syntax error; later ones mostly follow from it. */
  readonly fault: Fault | undefined;
}

/** Comments and trailing commas are allowed. Never throws. */
export function parseJson(text: string): JsonDocument {
  try {
    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    return { root, value: root && getNodeValue(root), fault: errors.length > 0 ? faultOf(errors[0], text) : undefined };
  } catch {
    const fault = { span: { start: 0, end: 1 }, message: 'This JSON is nested too deeply to be read.' };
    return { root: undefined, value: undefined, fault };
  }
}

export interface Property {
  readonly name: string;
  readonly key: Node;
  readonly value: Node;
}

/** Empty for anything but an object. */
export function propertiesOf(node: Node | undefined): Property[] {
  if (node?.type !== 'object') return [];
  return (node.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    value ? [{ name: String(key.value), key, value }] : [],
  );
}

export function spanOf({ offset, length }: Node): Span {
  return { start: offset, end: offset + length };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function faultOf({ error, offset, length }: ParseError, text: string): Fault {
  const words = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
  // The parser counts one character too many in a comment that is never closed.
  const [start, end] = [offset, offset + length].map((at) => Math.min(at, text.length));
  return { span: { start, end }, message: `This is not valid JSON: ${words.toLowerCase()}.` };
}
