import type { Expansion, MixinSite } from '../../semantic';
import { codeBlock, paragraphs, type MarkupFormat } from '../../text/markup';
import { shortened } from '../../text/shortened';

/** The text that a string mixin compiles, in all iterations of the loops around it. Empty if it is not known. */
export function describeMixin(sites: Iterable<MixinSite>, format: MarkupFormat): string {
  const expansions = new Set<Expansion>();
  let length = 0;
  for (const { expansion } of sites) {
    if (expansion) expansions.add(expansion);
    if (!expansion || (length += expansion.text.length + 1) > MAX_LENGTH) break;
  }
  if (expansions.size === 0) return '';
  const text = [...expansions].map((each) => withoutIndentation(shortened(each.text, MAX_LENGTH))).join('\n');
  const isPartial = [...expansions].some((each) => each.isPartial);
  return paragraphs(
    text.trim() === '' ? 'This mixin expands to nothing.' : codeBlock(text, format),
    isPartial ? 'Parts of the text are not known here.' : '',
  );
}

function withoutIndentation(text: string): string {
  const lines = text
    .trimEnd()
    .replace(/^\s*\n/, '')
    .split(/\r?\n/);
  const indentation = Math.min(...lines.filter((line) => line.trim() !== '').map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indentation)).join('\n');
}

const MAX_LENGTH = 8000;
