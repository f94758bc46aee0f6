import type { SourceFile } from '../../files/source-file';
import type { Expression } from '../../syntax/tree/nodes';
import type { Scope } from '../model';

export interface MixinText {
  readonly text: string;
  /** The runs of `text` that stand inside a literal of `source`, at `offset`. */
  readonly origins: readonly { start: number; end: number; source: SourceFile; offset: number }[];
}

/** The text that a string mixin compiles, if its one argument is a literal without escapes. */
export function mixinTextOf(values: readonly Expression[], { source }: Scope): MixinText | undefined {
  const [value] = values;
  const parts = values.length === 1 && value.kind === 'literal' && /^(q\{|`|"(?=[^\\]*$))([^]*)[}`"]$/.exec(value.text);
  if (!parts) return undefined;
  const [, opener, text] = parts;
  return { text, origins: [{ start: 0, end: text.length, source, offset: value.start + opener.length }] };
}
