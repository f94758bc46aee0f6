import { mask } from './marks';

/** The body of a macro with its HTML put as macro calls where one fits, and dropped otherwise. */
export function withoutTags(definition: string): string {
  const open: string[] = [];
  const converted = definition.replace(/<(\/?)([a-zA-Z]\w*)\b[^<>]*>/g, (_, slash: string, tag: string) => {
    const name = tag.toUpperCase();
    if (name === 'BR') return '$(BR)';
    if (!TAGS_WITH_MACROS.has(name)) return '';
    if (slash) return open.pop() ? ')' : '';
    open.push(name);
    return `$(${name === 'SUB' ? 'SUBSCRIPT' : name} `;
  });
  return converted + ')'.repeat(open.length);
}

/** Prose with its links, line breaks and indexes put as macro calls. All other tags stay, to be shown as text. */
export function withoutCommonTags(prose: string): string {
  return prose
    .replace(/<a href="(https?:[^"\s(),]{1,500})">([^<>()]{1,500})<\/a>/g, '$$(LINK2 $1, $2)')
    .replace(/<sup>([^<>()]{1,100})<\/sup>/g, '$$(SUPERSCRIPT $1)')
    .replace(/<sub>([^<>()]{1,100})<\/sub>/g, '$$(SUBSCRIPT $1)')
    .replace(/<br ?\/?>$/gm, '$$(BR)');
}

/** Replaces numeric entities and the common named ones by their characters, which then mean nothing more. */
export function withoutEntities(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7})|#x([\da-fA-F]{1,6})|(\w+));/g,
    (entity, decimal?: string, hex?: string, name?: string) => {
      if (name !== undefined) return mask(ENTITIES.get(name) ?? entity);
      const point = decimal === undefined ? parseInt(hex ?? '', 16) : Number(decimal);
      const character = point <= 0x10ffff ? String.fromCodePoint(point) : '\0';
      return /[\p{C}\p{Zl}\p{Zp}]/u.test(character) ? mask(entity) : mask(character);
    },
  );
}

const TAGS_WITH_MACROS = new Set(
  'B I EM STRONG CODE TT P UL OL LI TABLE TR TD TH CAPTION H1 H2 H3 H4 SUB SUP'.split(' '),
);

// prettier-ignore
const ENTITIES = new Map(Object.entries({
  lt: '<', gt: '>', amp: '&', quot: '"', apos: "'", nbsp: ' ', mdash: '—', ndash: '–', hellip: '…', copy: '©', deg: '°',
  plusmn: '±', times: '×', minus: '−', middot: '·', le: '≤', ge: '≥', ne: '≠', infin: '∞', radic: '√', sum: '∑', int: '∫',
  frac12: '½', larr: '←', rarr: '→', pi: 'π', theta: 'θ', gamma: 'γ', Gamma: 'Γ', psi: 'ψ', Psi: 'Ψ', mu: 'μ', uuml: 'ü',
}));
