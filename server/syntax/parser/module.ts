import type { Span } from '../../text/span';
import type { Module, ModuleDeclaration, Statement } from '../tree/nodes';
import { isLeadingAttribute } from './attributes';
import { parseBody } from './bodies';
import { parseDeclaration, parseDeclarationAfter, parseHead, parseItems, type Head } from './declarations';
import type { ItemParser } from './declarations';
import { parseModuleName } from './imports';
import { MAX_SYNTAX_ERRORS, Parser, type SyntaxFault } from './parser';

/** The tree of any text. Function bodies are parsed when they are first read. */
export function parseModule(text: string): Module {
  return parse(moduleParser(text), parseDeclaration);
}

/** The faults of the whole text, bodies included, in source order. A text that some supported compiler parses has none. */
export function syntaxErrorsOf(text: string): SyntaxFault[] {
  return errorsIn(text, (_, check) => void check());
}

/** Gives what `syntaxErrorsOf` gives for each version of one document, and reads only the bodies that have changed. */
export class SyntaxChecker {
  /** The faultless bodies of the last version, as text. Each call replaces them. */
  private soundBodies = new Set<string>();

  errorsOf(text: string): SyntaxFault[] {
    const soundBodies = new Set<string>();
    const errors = errorsIn(text, ({ start, end }, check) => {
      const body = text.slice(start, end);
      if (this.soundBodies.has(body) || check()) soundBodies.add(body);
    });
    this.soundBodies = soundBodies;
    return errors;
  }
}

/** `onBody` may have each body checked, and is then told whether it is sound. */
function errorsIn(text: string, onBody: (span: Span, check: () => boolean) => void): SyntaxFault[] {
  const errors: SyntaxFault[] = [];
  const parser = moduleParser(text, errors);
  parse(parser, () => parseDeclaration(parser, []));
  for (const span of parser.skippedBodies) {
    const count = errors.length;
    if (count >= 2 * MAX_SYNTAX_ERRORS) break;
    onBody(span, () => {
      checkBody(new Parser(text, span, errors));
      return errors.length === count;
    });
  }
  return errors.sort((left, right) => left.start - right.start).slice(0, MAX_SYNTAX_ERRORS);
}

function checkBody(parser: Parser): void {
  parseBody(parser);
  if (!parser.at('end')) parser.unexpected('the end of the function');
}

/** The compiler takes a file that starts with `Ddoc` for a page of documentation. */
function moduleParser(text: string, errors?: SyntaxFault[]): Parser {
  const start = /^\ufeff?Ddoc/.test(text) ? text.length : 0;
  return new Parser(text, { start, end: text.length }, errors, true);
}

function parse(parser: Parser, parseItem: ItemParser): Module {
  const members: Statement[] = [];
  let declaration: ModuleDeclaration | undefined;
  if (parser.at('module') || isLeadingAttribute(parser, 0)) {
    const head = parseHead(parser);
    if (parser.at('module')) declaration = parseModuleDeclaration(parser, head);
    else parseDeclarationAfter(parser, head, members);
  }
  const rest = parseItems(parser, parseItem);
  return { kind: 'module', start: 0, end: parser.text.length, declaration, members: members.concat(rest) };
}

function parseModuleDeclaration(parser: Parser, { start, attributes, modifiers }: Head): ModuleDeclaration {
  parser.next();
  const name = parseModuleName(parser);
  // The edition.
  parser.accept('number');
  parser.expectSemicolon();
  return { kind: 'moduleDeclaration', start, end: parser.previousEnd, attributes, modifiers, name };
}
