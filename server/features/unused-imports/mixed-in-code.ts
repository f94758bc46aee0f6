// What a mixin looks up and declares in the place where it stands.
import { finish } from '../../files/work';
import {
  fileOf,
  isStringMixin,
  mixinsAt,
  mixinsFrom,
  scopeAlong,
  scopeMixedInBy,
  templatesNamedBy,
  type MixinSite,
  type Scope,
  type StringMixin,
} from '../../semantic';
import { isReexport } from '../../syntax/declarations/reexports';
import { stringValue } from '../../syntax/literals';
import type { Expression, Node, TemplateMixin } from '../../syntax/tree/nodes';
import { wordsIn } from '../../text/words';
import type { Configurations } from './configurations';
import { addUse, pathTo, readCode, type Position, type WrittenCode } from './written-code';

export type MixedInCode = Pick<WrittenCode, 'uses' | 'declared'> & { hasImport: boolean; hasPublicImport: boolean };

/** All that the mixin brings, in every configuration. Undefined if some of its text cannot be known. */
export function mixedInAt(at: Position, configurations: Configurations): MixedInCode | undefined {
  const reader = new MixinReader(at);
  const path = pathTo(at);
  const isRead = reader.readPlainly(path) || configurations.allPass(path, (scope) => reader.read(path, scope, true));
  return isRead ? reader.code : undefined;
}

/** Each method tells whether it saw all. */
class MixinReader {
  readonly code: MixedInCode = { uses: new Map(), declared: new Set(), hasImport: false, hasPublicImport: false };
  private readonly written = new Map<Node, WrittenCode>();
  private mixinsLeft = MAX_MIXINS;
  private depth = 0;

  constructor(private readonly at: Position) {}

  /** A string mixin of literals, joined by pieces that name nothing imported, needs no evaluation. */
  readPlainly(path: readonly Node[]): boolean {
    const node = path[path.length - 1];
    const text = isStringMixin(node) ? plainTextOf(node, path) : undefined;
    if (text === undefined || /\b(?:mixin|public|package|export)\b/.test(text)) return false;
    this.code.hasImport ||= text.includes('import');
    for (const word of new Set(wordsIn(text))) {
      addUse(this.code.uses, { word, form: 'indirect', at: this.at });
      this.code.declared.add(word);
    }
    return true;
  }

  /** `isInFile` means that the path starts at the module. */
  read(path: readonly Node[], scope: Scope, isInFile: boolean): boolean {
    const node = path[path.length - 1];
    if (--this.mixinsLeft < 0 || this.depth >= MAX_DEPTH) return false;
    if (node.kind === 'templateMixin') return this.readTemplates(node, scope);
    const { resolver, source, versions } = scope;
    const isInLoop = path.some(({ kind }) => kind === 'foreach' || kind === 'staticForeach');
    if (isInFile && isInLoop && versions === resolver.table.versions) {
      for (const site of mixinsAt(resolver, fileOf(source), path)) if (!this.readText(site)) return false;
      return true;
    }
    const [site] = mixinsFrom(path, scope);
    return this.readText(site);
  }

  private readText({ node, scope, expansion }: MixinSite): boolean {
    if (!expansion || expansion.isPartial || !expansion.tree.isSound) return false;
    return this.readTree(expansion.tree, (path) => scopeAlong(scope, [node, ...path]));
  }

  private readTemplates(node: TemplateMixin, site: Scope): boolean {
    const { template } = node;
    const named = templatesNamedBy(template.kind === 'instance' ? template.template : template, site);
    return (
      named.kind === 'overloads' &&
      named.symbols.every(
        (symbol) =>
          symbol.node.kind === 'template' && this.readTree(symbol.node, (path) => scopeMixedInBy(node, site, path)),
      )
    );
  }

  private readTree(root: Node, scopeOf: (path: readonly Node[]) => Scope | undefined): boolean {
    const { code, at } = this;
    let written = this.written.get(root);
    if (!written) {
      this.written.set(root, (written = finish(readCode(root))));
      for (const uses of written.uses.values())
        for (const { word, at: origin } of uses) addUse(code.uses, { word, form: 'indirect', at, origin });
      for (const name of written.declared) code.declared.add(name);
      code.hasImport ||= written.imports.length > 0;
      code.hasPublicImport ||= written.imports.some(({ node }) => isReexport(node));
    }
    this.depth++;
    const isRead = written.mixins.map(pathTo).every((path) => {
      if (this.readPlainly(path)) return true;
      const scope = scopeOf(path);
      return scope !== undefined && this.read(path, scope, false);
    });
    this.depth--;
    return isRead;
  }
}

const MAX_MIXINS = 2000;
const MAX_DEPTH = 16;

function plainTextOf(mixin: StringMixin, path: readonly Node[]): string | undefined {
  let text = '';
  const pending = mixin.arguments.toReversed();
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    const value =
      piece.kind === 'literal' && piece.form === 'string' && !/\\[xuU0-7&]/.test(piece.text)
        ? stringValue(piece.text)
        : undefined;
    if (value !== undefined) text += value;
    else if (piece.kind === 'binary' && piece.operator === '~') pending.push(piece.right, piece.left);
    else if (piece.kind === 'parenthesized') pending.push(piece.inner);
    else if (isOperator(piece, path) || (text.endsWith('.') && isMemberName(piece, path))) text += ' ';
    else return undefined;
  }
  return text;
}

/** The `op` of `opBinary(string op)` and its like. */
function isOperator(piece: Expression, path: readonly Node[]): boolean {
  const declarer = piece.kind === 'identifier' && path.findLast((node) => declares(node, piece.text));
  return (
    !!declarer &&
    (declarer.kind === 'function' || declarer.kind === 'template') &&
    /^op\w*(?:Unary|Binary|OpAssign)/.test(declarer.name.text) &&
    declarer.templateParameters?.at(0)?.name.text === piece.text
  );
}

/** The variable of a loop over the members of a type. */
function isMemberName(piece: Expression, path: readonly Node[]): boolean {
  const loop = piece.kind === 'identifier' && path.findLast((node) => declares(node, piece.text));
  if (!loop || (loop.kind !== 'foreach' && loop.kind !== 'staticForeach')) return false;
  const { iterated } = loop;
  if (iterated.kind === 'traits') return /^(?:all|derived)Members$/.test(iterated.name.text);
  const template = iterated.kind === 'instance' ? iterated.template : undefined;
  return template?.kind === 'identifier' && template.text === 'FieldNameTuple';
}

function declares(node: Node, word: string): boolean {
  const names =
    'variables' in node
      ? node.variables
      : 'constraint' in node
        ? node.templateParameters
        : 'statements' in node
          ? node.statements
          : [];
  return names?.some((each) => 'name' in each && each.name?.text === word) === true;
}
