import { SourceFile } from '../../files/source-file';
import { isTemplated, type SymbolId } from '../../semantic';
import type { DeclaringNode } from '../../syntax/declarations/declarations';
import { isDeclaring } from '../../syntax/declarations/declaring-nodes';
import { Lexer } from '../../syntax/lexer';
import { detach } from '../../syntax/scan/statements';
import { treeOf } from '../../syntax/tree-cache';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import type { Location } from '../../workspace/location';

/** A declaration as plain data, which pins no tree. The span is that of its name. */
export interface Declared extends Location {
  /**
   * Equal for the declarations of one word that share a scope: overloads, the branches of a `version`, a template and
   * its eponymous member.
   */
  readonly declaringScope: string;
  readonly kind: DeclaringNode['kind'];
  /** A `parameter` is that of a named function, so that a call may name it. */
  readonly place: 'module' | 'member' | 'parameter' | 'local';
  /** The only text that can see a parameter or a local. */
  readonly extent: Span | undefined;
  /** The unit test around it. */
  readonly test: Span | undefined;
  readonly module: string;
  /** The aggregates, enums and templates around it, joined by dots. Absent inside a function. */
  readonly container: string | undefined;
  /** It is a member of a template, which may be mixed in anywhere. */
  readonly isMixable: boolean;
  readonly isPrivate: boolean;
  /** It is an alias or a renaming import. */
  readonly renames: boolean;
  /** An alias may stand for a template. */
  readonly mayBeTemplate: boolean;
  /** Tells the overloads of a function apart. A property's getter and setter have none. */
  readonly signature: string | undefined;
  /** Where the `version` or `static if` branch around it starts. */
  readonly branch: number | undefined;
  /** A string mixin declares it. The span is then in a literal, or that of the keyword `mixin`. */
  readonly generated?: SymbolId['generated'];
}

/** The declaration whose name starts at the offset. `module` is the name of the file's module. */
export function describeDeclarationAt(source: SourceFile, offset: number, module: string): Declared {
  const tree = treeOf(source);
  const path = pathAt(tree, offset);
  const at = path.findLastIndex((each) => isDeclaring(each) && each.kind !== 'module');
  const last = path[path.length - 1];
  const isNamed = at >= 0 && last.kind === 'name';
  const node = isNamed ? (path.findLast(isDeclaring) ?? tree) : tree;
  const name = isNamed ? last : { start: offset, end: offset, text: '' };
  const ancestors = isNamed ? path.slice(0, at) : [];
  const holders = holdersOf(node, name.text, ancestors);
  const anchor = holders.findLast((holder) => !memberHolderName(holder, node));
  const inner = holders.slice(anchor ? holders.indexOf(anchor) + 1 : 0);
  const container = detach(inner.map((holder) => memberHolderName(holder, node)).join('.'));
  const isLocal = anchor !== undefined && inner.length === 0 && !isAnonymousClass(anchor, node);
  const isEponymous = (each: Node): boolean => each.kind === 'template' && each.name.text === name.text;
  const test = ancestors.find(isUnitTest);
  const isNameable = node.kind === 'parameter' && anchor?.kind === 'function';
  const isModule = node.kind === 'module' || (node.kind === 'importedModule' && !node.alias);
  const space = isModule || node.kind === 'label' ? node.kind : '';
  return {
    path: source.path,
    start: name.start,
    end: name.end,
    declaringScope: [source.path, space, anchor?.kind, anchor?.start, container].join('\n'),
    kind: node.kind,
    place: isLocal ? (isNameable ? 'parameter' : 'local') : holders.length > 0 ? 'member' : 'module',
    extent: isLocal ? { start: anchor.start, end: anchor.end } : undefined,
    test: test && { start: test.start, end: test.end },
    module,
    renames: node.kind === 'alias' || (node.kind === 'importBinding' && node.alias !== undefined),
    container: anchor ? undefined : container,
    isMixable: inner.at(-1)?.kind === 'template',
    isPrivate: 'modifiers' in node && node.modifiers.visibility === 'private',
    mayBeTemplate:
      node.kind === 'alias' || node.kind === 'importBinding' || ancestors.some(isEponymous) || isTemplated(node),
    signature: signatureOf(node, source.text),
    branch: ancestors.findLast(({ kind }) => kind === 'conditionalBranch')?.start,
  };
}

/** One literal may be mixed into any kind of scope, so what it declares is taken for a member that all can see. */
export function describeGenerated(
  { path, text }: SourceFile,
  start: number,
  module: string,
  kind: Declared['kind'],
  generated: SymbolId['generated'],
): Declared {
  const lexer = new Lexer(text, start);
  lexer.next();
  return {
    path,
    start,
    end: lexer.end,
    module,
    kind,
    generated,
    declaringScope: `${path}\n${start}`,
    place: 'member',
    extent: undefined,
    test: undefined,
    container: undefined,
    isMixable: true,
    isPrivate: false,
    renames: kind === 'alias',
    mayBeTemplate: true,
    signature: undefined,
    branch: undefined,
  };
}

export function isUnitTest(node: Node): boolean {
  return node.kind === 'specialBlock' && node.keyword === 'unittest';
}

/** The nodes that open the scopes around a declaration, outermost first, without the module. */
function holdersOf(node: DeclaringNode, word: string, ancestors: readonly Node[]): Node[] {
  if (node.kind === 'label') return ancestors.filter(({ kind }) => FUNCTIONS.has(kind));
  const isOwnLoop = (each: Node): boolean => node.kind === 'parameter' && each === ancestors.at(-1);
  const holders = ancestors.filter((each) => isOwnLoop(each) || !isTransparent(each));
  for (let last = holders.at(-1); last?.kind === 'template' && !last.isMixin; last = holders.at(-1)) {
    if (memberHolderName(last, node) !== word) break;
    holders.pop();
  }
  return holders;
}

function isTransparent(node: Node): boolean {
  const isAnonymous = (node.kind === 'enum' || (node.kind === 'aggregate' && node.keyword !== 'class')) && !node.name;
  return isAnonymous || TRANSPARENT.has(node.kind);
}

/** The name of an aggregate, enum or template among whose members the node lies. */
function memberHolderName(holder: Node, node: Node): string | undefined {
  const holdsMembers = holder.kind === 'aggregate' || holder.kind === 'enum' || holder.kind === 'template';
  return holdsMembers && node.start >= holder.headerEnd ? holder.name?.text : undefined;
}

function isAnonymousClass(holder: Node, node: Node): boolean {
  return holder.kind === 'aggregate' && node.start >= holder.headerEnd;
}

function signatureOf(node: DeclaringNode, text: string): string | undefined {
  if (node.kind !== 'function' || node.modifiers.storage.includes('@property')) return undefined;
  const parts = [...(node.templateParameters ?? []), ...node.parameters.map(({ type }) => type), node.constraint];
  return detach(parts.map((part) => part && text.slice(part.start, part.end).replace(/\s+/g, '')).join());
}

const FUNCTIONS = new Set<Node['kind']>(['function', 'lambda', 'specialBlock']);
// prettier-ignore
const TRANSPARENT = new Set<Node['kind']>([
  'module', 'conditional', 'conditionalBranch', 'attributeBlock', 'staticForeach', 'import', 'importedModule', 'is',
  'binary', 'unary', 'parenthesized', 'compileTimeCall',
]);
