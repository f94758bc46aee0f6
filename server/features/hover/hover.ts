import { fileOf, isStringMixin, keywordOf, mixinsAt, typeText } from '../../semantic';
import { literal, paragraphs, type MarkupFormat } from '../../text/markup';
import { touches, type Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { codeAtCursor } from '../navigation/cursor';
import { moduleReferenceAt } from '../navigation/module-reference';
import { resolutionOf, type LikelyMeaning } from '../navigation/resolution';
import { describeMixin } from './mixin-hover';
import { describeModule } from './module-hover';
import { describeSymbols } from './symbol-hover';

export interface Hover {
  readonly span: Span;
  readonly text: string;
}

export function hover(workspace: Workspace, path: string, offset: number, format: MarkupFormat): Hover | undefined {
  const reference = moduleReferenceAt(workspace, path, offset);
  if (reference) return { span: reference, text: describeModule(reference, format) };
  const code = codeAtCursor(workspace, path, offset);
  if (!code) return undefined;
  const node = code.path[code.path.length - 1];
  const keyword = isStringMixin(node) ? keywordOf(node, code.scope.source) : undefined;
  if (keyword && touches(keyword, code.offset)) {
    const text = describeMixin(mixinsAt(code.scope.resolver, fileOf(code.scope.source), code.path), format);
    return text ? { span: code.spanOf(keyword), text } : undefined;
  }
  const resolution = resolutionOf(code);
  if (!resolution || resolution.symbols.length === 0) return undefined;
  const text = paragraphs(describeSymbols(resolution.symbols, format), describeInstances(resolution, format));
  return { span: resolution.span, text };
}

/** The types that a template parameter, or a variable whose type depends on one, has in the instances that were found. */
function describeInstances({ symbols: [{ node }], type, types }: LikelyMeaning, format: MarkupFormat): string {
  if (!['templateParameter', 'parameter', 'variable', 'alias'].includes(node.kind) || type().kind !== 'unknown')
    return '';
  const texts = [...new Set(types().flatMap((each) => typeText(each) ?? []))];
  return texts.length > 0 ? `In instances: ${texts.map((each) => literal(each, format)).join(', ')}.` : '';
}
