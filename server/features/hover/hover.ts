import { fileOf, isStringMixin, keywordOf, mixinsAt } from '../../semantic';
import type { MarkupFormat } from '../../text/markup';
import { touches, type Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { codeAtCursor } from '../navigation/cursor';
import { moduleReferenceAt } from '../navigation/module-reference';
import { resolutionOf } from '../navigation/resolution';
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
  return { span: resolution.span, text: describeSymbols(resolution.symbols, format) };
}
