import type { Span } from '../text/span';
import { cSignatureOf } from './c/display';
import { cTextOf } from './c/nodes';
import { Excerpt } from './excerpt';
import { Lexer } from './lexer';
import type { Expression, Node } from './tree/nodes';

export interface Signature {
  /** One line, unless a long one is broken before its constraint. */
  readonly text: string;
  /** Where each parameter stands in `text`. */
  readonly parameters: readonly Span[];
  readonly templateParameters: readonly Span[];
}

/** A declaration as a hover shows it: without body, contracts, comments and semicolon, and with a long value cut. */
export function signatureOf(text: string, declaration: Node): Signature {
  const c = cTextOf(declaration);
  if (c) return { ...cSignatureOf(text, declaration, c), templateParameters: [] };
  const excerpt = new Excerpt(text);
  if ('first' in declaration && declaration.first) {
    excerpt.add({ start: declaration.first.start, end: declaration.first.name.start }, PART_LIMIT);
  }
  let from = declaration.start;
  const addUpTo = (end: number): void => {
    excerpt.add({ start: from, end }, PART_LIMIT);
    from = end;
  };
  const addPart = (part: Span, limit: number): Span => {
    addUpTo(part.start);
    from = part.end;
    return excerpt.add(part, limit);
  };
  const addParts = (parts: readonly Span[] = []): Span[] => parts.map((part) => addPart(part, PARAMETER_LIMIT));

  const templateParameters = addParts('templateParameters' in declaration ? declaration.templateParameters : []);
  const parameters = addParts(parametersOf(declaration));
  if ('headerEnd' in declaration) {
    const constraint = 'constraint' in declaration ? declaration.constraint : undefined;
    if (constraint && excerpt.text.length + declaration.headerEnd - from > LINE_WIDTH) {
      addUpTo(startOfConstraint(text, from, constraint));
      excerpt.breakLine();
    }
    addUpTo(declaration.headerEnd);
  } else {
    const value = valueOf(declaration);
    if (value && value.start >= from) addPart(value, VALUE_LIMIT);
    addUpTo(text[declaration.end - 1] === ';' ? declaration.end - 1 : declaration.end);
  }
  return { text: excerpt.text, parameters, templateParameters };
}

const LINE_WIDTH = 80;
const VALUE_LIMIT = 120;
const PARAMETER_LIMIT = 200;
const PART_LIMIT = 1000;

/** Those of a function, or of the function type that a variable or alias stands for. */
function parametersOf(declaration: Node): readonly Span[] {
  if (declaration.kind === 'function') return declaration.parameters;
  const type = declaration.kind === 'alias' ? declaration.target : 'type' in declaration ? declaration.type : undefined;
  return type?.kind === 'functionType' && type.start >= declaration.start ? type.parameters : [];
}

function valueOf(declaration: Node): Expression | undefined {
  if (declaration.kind === 'alias') return declaration.target;
  return 'initializer' in declaration ? declaration.initializer : undefined;
}

function startOfConstraint(text: string, from: number, constraint: Span): number {
  const lexer = new Lexer(text, from);
  while (lexer.next() !== 'if' && lexer.start < constraint.start);
  return lexer.start;
}
