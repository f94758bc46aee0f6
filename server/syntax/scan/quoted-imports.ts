import { Lexer } from '../lexer';
import { scanOf, type Text } from './scan';
import { detach } from './statements';

/** The modules that are imported inside strings: for a mixin, or as `imported!"name"`. */
export function quotedImportsOf({ text }: Text): string[] {
  const names = new Set<string>();
  const lastMention = text.lastIndexOf('import');
  const lexer = new Lexer(text);
  for (let wordBefore = ''; lexer.next() !== 'end' && (lexer.start <= lastMention || wordBefore === 'imported');) {
    if (lexer.kind === 'identifier') wordBefore = lexer.word;
    if (lexer.kind !== 'string') continue;
    const content = lexer.word.replace(/^\w?.|.\w?$/gs, '').replace(/\\[nrt]/g, ' ');
    if (wordBefore === 'imported') names.add(content);
    else if (content.includes('import')) for (const { name } of scanOf({ text: content }).imports) names.add(name);
  }
  return [...names].map(detach);
}
