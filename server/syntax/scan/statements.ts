// The statements that concern modules. Each reader starts at the first token and stops behind what it has read.
import type { Span } from '../../text/span';
import type { Lexer } from '../lexer';
import { stringValue } from '../literals';
import type { TokenKind } from '../tokens';
import type { ModuleDeclaration } from './scan';

export interface DottedName extends Span {
  readonly name: string;
}

/** Leaves the lexer at the start of the file if there is no declaration. */
export function readModuleDeclaration(lexer: Lexer): ModuleDeclaration | undefined {
  const start = lexer.start;
  let deprecation: string | undefined;
  for (let kind = lexer.kind; kind === 'deprecated' || kind === '@'; kind = lexer.kind) {
    if (kind === '@') skipUserAttribute(lexer);
    else deprecation = lexer.next() === '(' ? readStrings(lexer).join('') : '';
  }
  const name = lexer.kind === 'module' && lexer.next() === 'identifier' ? readDottedName(lexer) : undefined;
  if (!name) {
    lexer.seek(start);
    return undefined;
  }
  accept(lexer, 'number');
  accept(lexer, ';');
  const whole = { start, end: lexer.previousEnd };
  return { name: name.name, start: name.start, end: name.end, whole, deprecation: deprecation && detach(deprecation) };
}

/** Starts behind `import`. A name that is still being typed (`import std.`) is left out. */
export function readImportedNames(lexer: Lexer): DottedName[] {
  const names: DottedName[] = [];
  while (lexer.kind === 'identifier') {
    let name = readDottedName(lexer);
    if (accept(lexer, '=')) name = lexer.kind === 'identifier' ? readDottedName(lexer) : undefined;
    if (name) names.push(name);
    if (!accept(lexer, ',')) break;
  }
  if (accept(lexer, ':')) while (accept(lexer, 'identifier') || accept(lexer, ',') || accept(lexer, '='));
  accept(lexer, ';');
  return names;
}

/** The values of the plain string literals in the parentheses that start here. */
export function readStrings(lexer: Lexer): string[] {
  const values: string[] = [];
  let depth = 0;
  do {
    if (lexer.kind === '(') depth++;
    else if (lexer.kind === ')') depth--;
    else if (lexer.kind === 'string') values.push(stringValue(lexer.word) ?? '');
  } while (lexer.next() !== 'end' && depth > 0);
  return values;
}

/** Whether the current token stands where a statement can start, as opposed to inside a sentence. */
export function startsStatement({ text, previousEnd }: Lexer): boolean {
  const before = text.slice(Math.max(0, previousEnd - 10), previousEnd);
  return /(?:^|[;{}):]|%[\d$]*s|\b(?:static|public|private|package|else|debug))$/.test(before);
}

/** The name of the first parameter in the list that starts here, if it is a string. The lexer stays. */
export function stringParameterAt({ text, start }: Lexer): string | undefined {
  return /^\(\s*(?:string|alias)\s+(\w+)/.exec(text.slice(start, start + 200))?.[1];
}

export function accept(lexer: Lexer, kind: TokenKind): boolean {
  if (lexer.kind !== kind) return false;
  lexer.next();
  return true;
}

/** A copy of a slice. V8 would otherwise keep the whole source text alive for it. */
export function detach(slice: string): string {
  return slice.length < 13 ? slice : ` ${slice}`.slice(1);
}

export function readDottedName(lexer: Lexer): DottedName | undefined {
  const start = lexer.start;
  const parts = [lexer.word];
  while (lexer.next() === '.') {
    if (lexer.next() !== 'identifier') return undefined;
    parts.push(lexer.word);
  }
  return { name: parts.length > 1 ? parts.join('.') : detach(parts[0]), start, end: lexer.previousEnd };
}

function skipUserAttribute(lexer: Lexer): void {
  if (lexer.next() !== '(' && lexer.next() === '!' && lexer.next() !== '(') lexer.next();
  while (lexer.kind === '(') readStrings(lexer);
}
