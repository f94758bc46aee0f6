// The text of a string mixin as a source of its own, and the way back from it to places in real files.
import { SourceFile } from '../../files/source-file';
import { parseMixin, type MixinForm, type MixinTree } from '../../syntax/parser/mixins';
import type { CompileTimeCall, Intrinsic, Node } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import type { MixinText } from '../ctfe/mixin-text';
import type { SymbolId } from '../model';

export type StringMixin = (CompileTimeCall | Intrinsic) & { readonly keyword: 'mixin' };

/** It has the path of the file with the `mixin`, but its offsets are its own: only `placeOf` makes a place of them. */
export class Expansion extends SourceFile {
  readonly origins: MixinText['origins'];
  readonly tree: ExpansionTree;

  constructor(
    /** The source in which the `mixin` stands, which may be an expansion too. */
    readonly host: SourceFile,
    readonly mixin: StringMixin,
    form: MixinForm,
    { text, origins }: MixinText,
    /** Pieces that are not known were left out or replaced, so that all it says is a guess. */
    readonly isPartial: boolean,
  ) {
    super(host.path, text);
    this.origins = origins;
    const modifiers = mixin.kind === 'compileTimeCall' ? mixin.modifiers : undefined;
    this.tree = { ...parseMixin(text, form, modifiers), expansion: this };
  }
}

export interface ExpansionTree extends MixinTree {
  readonly expansion: Expansion;
}

/** A stretch of a real file. */
export interface Place extends Span, Pick<SymbolId, 'path' | 'generated'> {}

export function isStringMixin(node: Node): node is StringMixin {
  return (node.kind === 'compileTimeCall' || node.kind === 'intrinsic') && node.keyword === 'mixin';
}

export function isExpansionTree(node: Node): node is ExpansionTree {
  return node.kind === 'module' && 'expansion' in node;
}

/** The real file that a source is, or that it is mixed into. */
export function fileOf(source: SourceFile): SourceFile {
  let file = source;
  while (file instanceof Expansion) file = file.host;
  return file;
}

/**
 * Where a word of any source stands in a real file: in the literal that it was copied from, or if there is none or
 * `isUsable` refuses it, at the keyword `mixin`.
 */
export function placeOf(
  source: SourceFile,
  { start, end }: Span,
  isUsable?: (literal: SourceFile, word: Span, expansion: Expansion) => boolean,
): Place {
  if (!(source instanceof Expansion)) return { path: source.path, start, end };
  const origin = source.origins.find((each) => each.start <= start && end <= each.end);
  if (origin) {
    const word = { start: origin.offset + start - origin.start, end: origin.offset + end - origin.start };
    if (isWholeWord(origin.source.text, word) && (isUsable?.(origin.source, word, source) ?? true))
      return { generated: 'literal', ...placeOf(origin.source, word, isUsable) };
  }
  return { ...placeOf(source.host, keywordOf(source.mixin, source.host), isUsable), generated: 'computed' };
}

/** `placeOf`, for the name in a declaration. */
export function idOf(source: SourceFile, name: Span): SymbolId {
  const { path, start: offset, generated } = placeOf(source, name);
  return generated ? { path, offset, generated } : { path, offset };
}

/** The word `mixin` itself. */
export function keywordOf(mixin: StringMixin, { text }: SourceFile): Span {
  const attribute = mixin.kind === 'compileTimeCall' ? mixin.attributes.at(-1) : undefined;
  const start = text.indexOf(mixin.keyword, attribute?.end ?? mixin.start);
  return { start, end: start + mixin.keyword.length };
}

/** The letter of an escape such as `\n` is no part of the word behind it. */
function isWholeWord(text: string, { start, end }: Span): boolean {
  const isInWord = (offset: number): boolean => /[\p{L}\d_]/u.test(text.charAt(offset));
  return (!isInWord(start - 1) || text[start - 2] === '\\') && !isInWord(end);
}
