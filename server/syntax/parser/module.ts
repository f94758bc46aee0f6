import type { Module, ModuleDeclaration, Statement } from '../tree/nodes';
import { isLeadingAttribute } from './attributes';
import { parseDeclaration, parseDeclarationAfter, parseHead, parseItems, type Head } from './declarations';
import { parseModuleName } from './imports';
import { NONE } from './lists';
import { Parser, type SyntaxFault } from './parser';

/** The tree of any text. Function bodies are parsed when they are first read. */
export function parseModule(text: string): Module {
  return parse(text, undefined, parseDeclaration);
}

/** The faults of the whole text, bodies included, in source order. A text that some supported compiler parses has none. */
export function syntaxErrorsOf(text: string): SyntaxFault[] {
  const errors: SyntaxFault[] = [];
  parse(text, errors, (parser) => parseDeclaration(parser, []));
  return errors.sort((left, right) => left.start - right.start);
}

function parse(text: string, errors: SyntaxFault[] | undefined, parseItem: typeof parseDeclaration): Module {
  const whole = { start: 0, end: text.length };
  // The compiler takes such a file for a page of documentation.
  if (/^\ufeff?Ddoc/.test(text)) return { kind: 'module', ...whole, declaration: undefined, members: NONE };
  const parser = new Parser(text, whole, errors);
  parser.defersBodies = !errors;
  const members: Statement[] = [];
  let declaration: ModuleDeclaration | undefined;
  if (parser.at('module') || isLeadingAttribute(parser, 0)) {
    const head = parseHead(parser);
    if (parser.at('module')) declaration = parseModuleDeclaration(parser, head);
    else parseDeclarationAfter(parser, head, members);
  }
  return { kind: 'module', ...whole, declaration, members: members.concat(parseItems(parser, parseItem)) };
}

function parseModuleDeclaration(parser: Parser, { start, attributes, modifiers }: Head): ModuleDeclaration {
  parser.next();
  const name = parseModuleName(parser);
  // The edition.
  parser.accept('number');
  parser.expectSemicolon();
  return { kind: 'moduleDeclaration', start, end: parser.previousEnd, attributes, modifiers, name };
}
