import { shortened } from '../../text/shortened';
import { MacroExpander } from './expansion';
import { withoutCommonTags, withoutTags } from './html';
import { BOLD, code, emphasis, heading, listItem, mask, paragraph, withoutReservedCharacters } from './marks';
import { writeDocumentation, type DocumentationFormat } from './output';
import { definitionsOf, sectionsOf, type Part } from './sections';
import { ddocSource } from './source';

export type { DocumentationFormat };

/** `comments` are as written, with their delimiters. Of `moduleComments` only the macro definitions count. */
export function renderDdoc(
  comments: readonly string[],
  format: DocumentationFormat,
  moduleComments: readonly string[] = [],
): string {
  const sections = sectionsOf(withoutCommonTags(ddocSource(comments)));
  const definesMacros = (comment: string): boolean => /macros:/i.test(comment);
  const needsModule = moduleComments.some(definesMacros) && comments.some((comment) => comment.includes('$('));
  const moduleSections = needsModule ? sectionsOf(ddocSource(moduleComments)) : [];
  const expander = new MacroExpander(macrosOf([...moduleSections, ...sections]));
  const shown = sections.filter((section) => !isMacros(section));
  const marked = shown.map((section) => renderSection(section, expander)).join('');
  return writeDocumentation(shortened(marked, MAX_LENGTH), format);
}

/** Text that is no Ddoc, shown as it is. */
export function renderPlain(text: string, format: DocumentationFormat): string {
  return writeDocumentation(withoutReservedCharacters(text).split('\n').map(mask).join('\n'), format);
}

/** Applied before the markup is written, so that a cut never leaves users' text outside its escapes. */
const MAX_LENGTH = 50_000;

function isMacros({ name }: Part): boolean {
  return name.toLowerCase() === 'macros';
}

function macrosOf(sections: readonly Part[]): Map<string, string> {
  const definitions = sections.filter(isMacros).flatMap(({ body }) => definitionsOf(body));
  return new Map(definitions.map(({ name, body }) => [name, withoutTags(body.trim())]));
}

function renderSection({ name, body }: Part, expander: MacroExpander): string {
  if (name === '') return paragraph(expander.expand(body));
  const title = `${name.replaceAll('_', ' ')}:`;
  if (name.toLowerCase() === 'params') {
    const items = definitionsOf(body).map((parameter) => {
      const description = expander.expand(parameter.body).trim();
      if (parameter.name === '') return paragraph(description);
      return listItem(code(parameter.name) + (description && ' — ') + description);
    });
    return heading(title) + items.join('');
  }
  const content = expander.expand(body).trim();
  const startsWithList = /^(?:[-*+]|\d+\.) /.test(content);
  return paragraph(`${emphasis(BOLD, title)}${startsWithList ? '\n\n' : ' '}${content}`);
}
