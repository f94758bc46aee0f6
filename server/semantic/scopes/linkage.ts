// The `extern (…)` that a declaration stands under.
import type { SourceFile } from '../../files/source-file';
import type { Attribute } from '../../syntax/tree/nodes';
import { labelledBefore, pathAt } from '../../syntax/tree/traversal';
import { scopesAround } from '../lookup/lookup';
import type { Scope, TypeOfKind } from '../model';
import { enclosing } from './scopes';

/** What the nearest `extern (…)` on, around or as a label before the place says. A function's body starts again with `D`. */
export function linkageAt(innermost: Scope, offset: number): string {
  for (const [{ node: root, source }, at] of scopesAround(innermost, offset)) {
    const whole = pathAt(root, at);
    const block = whole.findLastIndex(({ kind }) => kind === 'block');
    const path = whole.slice(block + 1);
    const attribute = path
      .flatMap((node, index) => [
        // The root's own are read from the scope around it, which for a mixed-in template is that of the `mixin`.
        ...(node !== root && 'attributes' in node ? node.attributes : []),
        ...labelledBefore(node, path.at(index + 1)?.start ?? at),
      ])
      .findLast(isLinkage);
    if (attribute)
      return /\(\s*([^,)]*)/.exec(source.text.slice(attribute.start, attribute.end))?.[1].replace(/\s/g, '') ?? 'D';
    if (block >= 0) break;
  }
  return 'D';
}

/** Whether it is a class or interface of C++ or Objective-C. One of COM is D's own. */
export function isForeignClass({ node, scope }: TypeOfKind<'aggregate'>): boolean {
  return (
    enclosing(scope, ({ source }) => mentionsForeignClasses(source)) !== undefined &&
    ['C++', 'Objective-C'].includes(linkageAt(scope, (node.name ?? node).start))
  );
}

/** By the text, so that strings for mixins count. Most files do not, which spares each lookup of a member the search for labels. */
export function mentionsForeignClasses(source: SourceFile): boolean {
  let isMentioned = mentions.get(source);
  if (isMentioned === undefined)
    mentions.set(source, (isMentioned = /\bextern\s*\(\s*(?:C\s*\+\+|Objective)/.test(source.text)));
  return isMentioned;
}

const mentions = new WeakMap<SourceFile, boolean>();

function isLinkage({ keyword, start, end }: Attribute): boolean {
  return keyword === 'extern' && end - start > keyword.length;
}
