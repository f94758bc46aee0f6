import type { Work } from '../../files/work';
import { symbolOfType, type ClassType } from '../../semantic';
import type { Workspace } from '../../workspace/workspace';
import { resolutionAt } from '../navigation/resolution';
import { containerOf, declarationOfItem, itemOf, type HierarchyItem, type ItemKey } from '../symbols/hierarchy-item';
import { classOf, directBasesOf, isSameClass, visitDerivedClasses } from './classes';

/** The class or interface that the name at the cursor means, or that it has as its type. */
export function typeItemAt(workspace: Workspace, path: string, offset: number): HierarchyItem | undefined {
  const resolution = resolutionAt(workspace, path, offset);
  const symbols = resolution ? [...resolution.symbols, ...symbolOfType(resolution.type())] : [];
  const type = symbols.map(classOf).find(Boolean);
  return type && itemOfClass(type);
}

/** The direct bases. */
export function* supertypes(workspace: Workspace, key: ItemKey): Work<HierarchyItem[]> {
  yield* workspace.projects();
  const type = classOfItem(workspace, key);
  return type ? directBasesOf(type).map(itemOfClass) : [];
}

/** The classes and interfaces that have it as a direct base. */
export function* subtypes(workspace: Workspace, key: ItemKey): Work<HierarchyItem[]> {
  yield* workspace.projects();
  const base = classOfItem(workspace, key);
  const items: HierarchyItem[] = [];
  if (!base) return items;
  yield* visitDerivedClasses(workspace, key.path, base, (type) => {
    if (directBasesOf(type).some((each) => isSameClass(each, base))) items.push(itemOfClass(type));
  });
  return items;
}

/** An anonymous class is shown at its bases. */
export function itemOfClass(type: ClassType): HierarchyItem {
  const symbol = symbolOfType(type).at(0);
  if (symbol) return itemOf(symbol);
  const { node, scope } = type;
  const place = { path: scope.source.path, start: node.bases.at(0)?.start ?? node.start, end: node.headerEnd };
  const extent = { start: node.start, end: node.end };
  return { ...place, name: ANONYMOUS, kind: 'class', detail: containerOf(scope), extent, isDeprecated: false };
}

const ANONYMOUS = 'new class';

function classOfItem(workspace: Workspace, key: ItemKey): ClassType | undefined {
  const symbol = declarationOfItem(workspace, key);
  return symbol && classOf(symbol);
}
