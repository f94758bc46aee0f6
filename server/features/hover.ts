import type { Workspace } from '../modules/workspace';
import type { Span } from '../text/span';
import type { MarkupFormat } from './markup';
import { describeModule } from './module-hover';
import { moduleReferenceAt } from './module-reference';

export interface Hover {
  readonly span: Span;
  readonly text: string;
}

export function hover(workspace: Workspace, path: string, offset: number, format: MarkupFormat): Hover | undefined {
  const reference = moduleReferenceAt(workspace, path, offset);
  return reference && { span: reference, text: describeModule(reference, format) };
}
