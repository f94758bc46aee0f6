import type { MarkupFormat } from '../../text/markup';
import type { Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { moduleReferenceAt } from '../navigation/module-reference';
import { resolutionAt } from '../navigation/resolution';
import { describeModule } from './module-hover';
import { describeSymbols } from './symbol-hover';

export interface Hover {
  readonly span: Span;
  readonly text: string;
}

export function hover(workspace: Workspace, path: string, offset: number, format: MarkupFormat): Hover | undefined {
  const reference = moduleReferenceAt(workspace, path, offset);
  if (reference) return { span: reference, text: describeModule(reference, format) };
  const resolution = resolutionAt(workspace, path, offset);
  if (!resolution || resolution.symbols.length === 0) return undefined;
  return { span: resolution.span, text: describeSymbols(resolution.symbols, format) };
}
