import type { Work } from '../../files/work';
import { enclosing, isInterface, isSameId, isVirtual, methodsOf, takesPlaceOf, targetOf } from '../../semantic';
import { typesBehind, type ClassType, type DSymbol, type Method } from '../../semantic';
import { touches } from '../../text/span';
import { wordPattern } from '../../text/words';
import { distinctLocations, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { locationOfSymbol, resolutionAt } from '../navigation/resolution';
import { classOf, isSameClass, visitDerivedClasses } from '../type-hierarchy/classes';
import { itemOfClass } from '../type-hierarchy/type-hierarchy';

/**
 * For a method, those that implement or override it; for a class or an interface, all that derive from it. From a use
 * of a function, the function itself comes first unless it is abstract.
 */
export function* implementations(workspace: Workspace, path: string, offset: number): Work<Location[]> {
  yield* workspace.projects();
  const symbol = resolutionAt(workspace, path, offset)?.symbols.at(0);
  if (!symbol) return [];
  const found: Location[] = [];
  const base = classOf(symbol);
  if (base) {
    yield* visitDerivedClasses(workspace, path, base, (type) => {
      if (ancestryOf(type).some((each) => each !== type && isSameClass(each, base))) found.push(itemOfClass(type));
    });
  } else if (['function', 'method'].includes(targetOf(symbol).role)) {
    const own = locationOfSymbol(symbol);
    if (!isAbstract(symbol) && !(own.path === path && touches(own, offset))) found.push(own);
    yield* addOverrides(workspace, path, symbol, found);
  }
  return distinctLocations(found);
}

/** The class or interface that has the symbol as a member. */
export function holderOf({ scope }: DSymbol): ClassType | undefined {
  const members = enclosing(scope, ({ node }) => node.kind === 'aggregate' || node.kind === 'block');
  return members?.node.kind === 'aggregate' ? { kind: 'aggregate', node: members.node, scope: members } : undefined;
}

/** The type itself, then all its bases. */
export function ancestryOf(type: ClassType): ClassType[] {
  return typesBehind(type, false).filter((each) => each.kind === 'aggregate');
}

function* addOverrides(workspace: Workspace, origin: string, symbol: DSymbol, into: Location[]): Work<void> {
  const holder = holderOf(symbol);
  if (!holder || !isVirtual(symbol.node) || symbol.node.role !== 'function') return;
  const [id, name] = [targetOf(symbol), symbol.name.text];
  const visit = (type: ClassType): void => {
    const ancestry = isInterface(type) ? [] : ancestryOf(type);
    // Read through this class, the method has the template arguments that the class gives it.
    const wanted = ancestry
      .filter((each) => each !== type && isSameClass(each, holder))
      .flatMap((each) => methodsOf(each, name).filter((method) => isSameId(targetOf(method), id)));
    const fits = (method: Method): boolean => wanted.some((each) => takesPlaceOf(method, each) !== 'no');
    const classes = wanted.length > 0 ? ancestry.filter((each) => !isInterface(each)) : [];
    const nearest = classes.map((each) => methodsOf(each, name).filter(fits)).find(({ length }) => length > 0) ?? [];
    for (const method of nearest)
      if (!isAbstract(method) && !isSameId(targetOf(method), id)) into.push(locationOfSymbol(method));
  };
  // A class may also get the method from a mixin, or for an interface from a base class that knows nothing of it.
  const words = [name, 'mixin', ...(isInterface(holder) && holder.node.name ? [holder.node.name.text] : [])];
  const pattern = new RegExp(words.map((word) => wordPattern(word).source).join('|'), 'u');
  yield* visitDerivedClasses(workspace, origin, holder, visit, pattern);
}

function isAbstract(symbol: DSymbol): boolean {
  const { node } = symbol;
  if (node.kind !== 'function' || node.body) return false;
  const holder = holderOf(symbol);
  return node.modifiers.storage.includes('abstract') || (holder !== undefined && isInterface(holder));
}
