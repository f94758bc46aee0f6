import type { Import, ImportBinding, ImportedModule, ModuleName, Name } from '../tree/nodes';
import type { Head } from './declarations';
import { NONE, parseSeparated, trimmed } from './lists';
import type { Parser } from './parser';

export function parseImport(parser: Parser, { start, attributes, modifiers }: Head): Import {
  parser.next();
  const modules = parseSeparated(parser, parseImportedModule);
  parser.expectSemicolon();
  return { kind: 'import', start, end: parser.previousEnd, attributes, modifiers, modules };
}

export function parseModuleName(parser: Parser): ModuleName {
  const parts = [parser.name()];
  while (parser.accept('.')) parts.push(parser.nameAfterDot());
  const text = parts.map((part) => part.text).join('.');
  return { kind: 'moduleName', start: parts[0].start, end: parser.previousEnd, text, parts: trimmed(parts) };
}

function parseImportedModule(parser: Parser): ImportedModule {
  const alias = parseRenaming(parser);
  const name = parseModuleName(parser);
  const bindings = parser.accept(':') ? parseSeparated(parser, parseBinding) : NONE;
  return { kind: 'importedModule', start: (alias ?? name).start, end: parser.previousEnd, alias, name, bindings };
}

function parseBinding(parser: Parser): ImportBinding {
  const alias = parseRenaming(parser);
  const name = parser.name();
  return { kind: 'importBinding', start: (alias ?? name).start, end: name.end, alias, name };
}

function parseRenaming(parser: Parser): Name | undefined {
  if (!parser.at('identifier') || parser.peek() !== '=') return undefined;
  const alias = parser.name();
  parser.next();
  return alias;
}
