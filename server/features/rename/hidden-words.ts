// A word where no tree shows it: in strings that may become code, and in text that does not parse.
import type { SourceFile } from '../../files/source-file';
import { likeliest, namedBy, pathsOfWord, scopeOfPath, type DSymbol, type Scope } from '../../semantic';
import { Lexer } from '../../syntax/lexer';
import type { Expression, Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import { Program } from '../references/program';
import { isGeneric } from '../references/occurrence';
import { consumedBy, CONSUMER, isMessage } from './generators';

export interface Hidden extends Location {
  /**
   * What the string is used for. A plain `string` is code only if a mixin or a trait draws on it, and a `constant` may
   * reach one through a template. A `mixin argument` goes to a template that has a string mixin. An `operand` is compared
   * at compile time; a `condition` is compared with a reflected name.
   */
  readonly form:
    | 'mixin'
    | 'mixin argument'
    | 'trait'
    | 'token string'
    | 'template argument'
    | 'conversion'
    | 'condition'
    | 'operand'
    | 'constant'
    | 'string'
    | 'unparsed';
  readonly isGeneric: boolean;
  /** The string shows that it is not reached through another name: no dot or `with` precedes it, and no colon follows. */
  readonly isBare: boolean;
  /** What a trait asks for a member. */
  readonly holder: Expression | undefined;
  readonly scope: () => Scope;
}

/** Whether code that is made of the file's strings may hold the word. */
export function mayBeInString(program: Program, source: SourceFile, word: string): boolean {
  const mixesIn = CONSUMER.test(source.text);
  return [...hiddenIn(program, source, word, [])].some(
    ({ form }) => mixesIn || (form !== 'string' && form !== 'constant'),
  );
}

/** The places of a word in a file that are neither `known` nor names of its tree, without comments and messages. */
export function* hiddenIn(
  program: Program,
  source: SourceFile,
  word: string,
  known: readonly Span[],
): Generator<Hidden> {
  const seen = new Set(known.map(({ start }) => start));
  const others = [...source.text.matchAll(wordPattern(word, 'g'))].filter(({ index }) => !seen.has(index));
  if (others.length === 0) return;
  const resolver = program.resolverFor(source.path);
  const parsed = new Set(Array.from(pathsOfWord(resolver, source, word), (path) => path[path.length - 1].start));
  const lexer = new Lexer(source.text);
  for (const { index: start } of others) {
    if (parsed.has(start)) continue;
    while (lexer.end <= start && lexer.next() !== 'end');
    const { kind } = lexer;
    const isWord = kind === 'identifier' && lexer.word === word;
    if (lexer.start > start || !(isWord || kind === 'string' || kind === 'interpolated')) continue;
    if (TOKEN_STRING.test(lexer.word) && isInComment(source.text, lexer.start, start)) continue;
    const path = pathAt(resolver.treeOf(source), start);
    if (isWord && path.slice(-2).some(({ kind }) => kind === 'attribute' || kind === 'asm' || kind === 'moduleName'))
      continue;
    const scope = (): Scope => scopeOfPath(resolver, source, path);
    const role = isWord
      ? { form: 'unparsed' as const, holder: undefined }
      : roleOf(source, path, lexer.word, word, scope);
    const place = { path: source.path, start, end: start + word.length };
    const before = source.text.slice(lexer.start, start);
    const isBare =
      !/(?:^\w?.|[."`]|%\S*)\s*$|\bwith\b/.test(before) && !/^\s*:/.test(source.text.slice(place.end, lexer.end));
    if (role) yield { ...place, ...role, isBare, isGeneric: isGeneric(path) || role.form === 'mixin argument', scope };
  }
}

/** `path` ends in a string, which is `written` so. Undefined for a message. */
function roleOf(
  source: SourceFile,
  path: readonly Node[],
  written: string,
  word: string,
  scope: () => Scope,
): Pick<Hidden, 'form' | 'holder'> | undefined {
  const isWhole = written.replace(/^\w?.|.\w?$/gs, '') === word;
  const at = path.findLastIndex((node, index) => consumedBy(node).includes(path[index + 1]));
  const [consumer, parent] = [path[at], path[path.length - 2]];
  if (consumer?.kind === 'traits') return isWhole ? { form: 'trait', holder: consumer.arguments[0] } : undefined;
  if (consumer) return { form: 'mixin', holder: undefined };
  if (parent.kind === 'instance') {
    const { template, arguments: values } = parent;
    const name = template.kind === 'member' ? template.name.text : template.text;
    if (name === 'hasMember' && isWhole) return { form: 'trait', holder: values[0] };
    const symbols = likeliest(namedBy(template, scope(), true).answer());
    if (symbols.some(compilesStrings)) return { form: 'mixin argument', holder: undefined };
    const isLambda = /\b[ab]\b/.test(written) && new RegExp(`\\.\\s*${wordPattern(word).source}`, 'u').test(written);
    if (isLambda || (isWhole && !NAMING_TEMPLATES.has(name))) return { form: 'template argument', holder: undefined };
  }
  if (isWhole && isConverted(parent)) return { form: 'conversion', holder: undefined };
  if (TOKEN_STRING.test(written) && (parent.kind === 'instance' || !staysInFunction(path)))
    return { form: 'token string', holder: undefined };
  const compared = comparisonOf(source, path, isWhole);
  if (compared) return { form: compared, holder: undefined };
  if (parent.kind === 'asm' || path.at(-1)?.kind === 'asm' || path.some(isMessage)) return undefined;
  return { form: isWhole && isInTable(path) ? 'constant' : 'string', holder: undefined };
}

/** Undefined unless the path ends in a condition that is decided at compile time. */
function comparisonOf(
  { text }: SourceFile,
  path: readonly Node[],
  isWhole: boolean,
): 'condition' | 'operand' | undefined {
  const isCondition = (node: Node, index: number): boolean => {
    const parent = path[index - 1] as Node | undefined;
    if (parent?.kind === 'conditionalBranch') return parent.condition === node;
    if (parent?.kind === 'compileTimeCall') return parent.arguments[0] === node;
    return parent !== undefined && 'constraint' in parent && parent.constraint === node;
  };
  const reflects = (node: Node | undefined): boolean => !!node && REFLECTION.test(text.slice(node.start, node.end));
  const condition = path.findLast(isCondition);
  const loop = path.find(({ kind }) => kind === 'foreach' || kind === 'staticForeach');
  if (reflects(condition)) return 'condition';
  return condition && isWhole ? (reflects(loop) ? 'condition' : 'operand') : undefined;
}

const REFLECTION =
  /\b(?:stringof|mangleof|identifier|(?:all|derived)Members|fullyQualifiedName|moduleName|FieldNameTuple|ParameterIdentifierTuple|__(?:PRETTY_)?FUNCTION__|__MODULE__)\b/;

/** Whether the path ends in the value of a manifest or immutable constant, or in an array that a template is given. */
function isInTable(path: readonly Node[]): boolean {
  const holder = path.slice(0, -1).findLast((node) => node.kind !== 'array' && node.kind !== 'parenthesized');
  if (holder?.kind === 'instance') return holder !== path[path.length - 2];
  return (
    holder?.kind === 'variable' && holder.modifiers.storage.some((each) => each === 'enum' || each === 'immutable')
  );
}

const TOKEN_STRING = /^i?q\{/;

/** The standard library's mixins do not see the project's names. */
function compilesStrings({ node, scope: { source, resolver } }: DSymbol): boolean {
  return (
    resolver.table.ownerOf(source.path) !== 'stdlib' && /\bmixin\s*\(/.test(source.text.slice(node.start, node.end))
  );
}

/** Whether the node is the `"a".to` or the `to!E("a")` that makes an enum member of its name. */
function isConverted(node: Node): boolean {
  const name = node.kind === 'call' && node.callee.kind === 'instance' ? node.callee.template : node;
  return name.kind === 'member' ? name.name.text === 'to' : name.kind === 'identifier' && name.text === 'to';
}

/** Whether the path ends in a function that returns no text, so that only a mixin inside could compile a string. */
function staysInFunction(path: readonly Node[]): boolean {
  const type = path.findLast((node) => node.kind === 'function')?.returnType;
  return type?.kind === 'basicType' || (type?.kind === 'identifier' && !type.text.endsWith('string'));
}

/** `offset` lies in the token string that starts at `start`. */
function isInComment(text: string, start: number, offset: number): boolean {
  const lexer = new Lexer(text, text.indexOf('{', start) + 1);
  while (lexer.end <= offset && lexer.next() !== 'end');
  return lexer.start > offset;
}

/** Those of the standard library that make a new name of a string, or print it. */
const NAMING_TEMPLATES = new Set(['Flag', 'Tuple', 'tuple', 'bitfields', 'format', 'writef', 'writefln']);
