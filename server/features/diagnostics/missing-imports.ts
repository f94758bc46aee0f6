import type { Work } from '../../files/work';
import { evaluate, isClosed, likeliest, listQualifyingModules, listVisibleNames, lookUp } from '../../semantic';
import { namedBy, propertyOf, typeOfMeaning, valueOf, type Meaning, type Scope } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import { callableOn, importablesNamed, INTERNAL, type Importable } from '../completion/importable';

export interface MissingImport {
  readonly module: string;
  /** Undefined where the name is written with its module. */
  readonly name: string | undefined;
  readonly isPreferred: boolean;
}

/**
 * The imports that would make the name at the end of the path known, the most fitting first. `importable` spares the
 * search, if it is at hand for that name.
 */
export function* missingImportsOf(
  toWord: readonly Node[],
  scope: Scope,
  importable?: readonly Importable[],
): Work<MissingImport[]> {
  const path = toWord.at(-1)?.kind === 'name' ? toWord.slice(0, -1) : toWord;
  const node = path[path.length - 1];
  const search = function* (name: string): Work<Importable[]> {
    return (importable ?? (yield* importablesNamed(scope, new Set([name])))).filter((each) => each.name === name);
  };
  if (node.kind === 'importBinding') return importsAmong(yield* search(node.name.text), false);
  if (node.kind !== 'identifier' && node.kind !== 'member') return [];
  const name = node.kind === 'member' ? node.name.text : node.text;
  const qualifying = missingModuleOf(path, scope);
  if (qualifying) return [{ module: qualifying, name: undefined, isPreferred: true }];
  const parent = path.at(-2);
  const isInstantiated = parent?.kind === 'instance' && parent.template === node;
  const named = namedBy(node, scope, isInstantiated);
  if (
    named.answer().kind === 'found' ||
    (likeliest(named.answer()).length > 0 && !named.isUnlikely) ||
    scope.resolver.isCutShort
  )
    return [];
  if (named.meaning().kind !== 'unknown' && named.meaning().kind !== 'invalid') return [];

  const receiver = node.kind === 'member' && node.object ? valueOf(evaluate(node.object, scope)) : undefined;
  if (receiver && !mayCallFreely(receiver, name, scope)) return [];
  const isWanted = (each: string): boolean => each === name;
  if (receiver && (yield* listVisibleNames(scope, node.start, isWanted, 'ufcs')).size > 0) return [];
  const found = yield* search(name);
  if (!receiver) return importsAmong(found, true);
  const callable = yield* callableOn(receiver, found, scope, node.start, isInstantiated);
  return importsAmong(callable, isClosed(typeOfMeaning(receiver)));
}

function importsAmong(all: readonly Importable[], isNeeded: boolean): MissingImport[] {
  const found = all.some(({ rank }) => rank < INTERNAL) ? all.filter(({ rank }) => rank < INTERNAL) : all;
  const isSure = found.length === 1 && isNeeded;
  // Every declaration gets its best module in before any gets a second.
  const modules = new Set([...found.map(({ modules }) => modules[0]), ...found.flatMap(({ modules }) => modules)]);
  return [...modules]
    .slice(0, MAX_MODULES)
    .map((module, index) => ({ module, name: found[0].name, isPreferred: isSure && index === 0 }));
}

function mayCallFreely(receiver: Meaning, name: string, scope: Scope): boolean {
  const isValue = receiver.kind === 'value' || receiver.kind === 'unknown' || receiver.kind === 'invalid';
  const isBuiltIn =
    name === 'remove' ? typeOfMeaning(receiver).kind === 'associativeArray' : name === 'length' || name === 'ptr';
  return isValue && !isBuiltIn && propertyOf(receiver, name, scope) === undefined;
}

/** The `a.b` of `a.b.name`, where that is a module which is not imported, and `a` is no symbol. */
function missingModuleOf(path: readonly Node[], scope: Scope): string | undefined {
  let at = path.length - 1;
  for (let outer = path[at - 1]; outer.kind === 'member'; outer = path[--at - 1]);
  const parts: string[] = [];
  let part: Node | undefined = path[at];
  for (; part?.kind === 'member' && parts.length < MAX_NAME_PARTS; part = part.object) parts.unshift(part.name.text);
  if (part?.kind !== 'identifier' || parts.length === 0 || parts.includes('')) return undefined;
  const roots = likeliest(lookUp(part.text, scope, part.start));
  if (roots.some(({ node }) => node.kind !== 'importedModule' || node.alias)) return undefined;
  // Where the package is known, as `std` is in `std.stream.File`, importing it would not help.
  const names = [part.text, ...parts]
    .map((_, last, all) => all.slice(0, last + 1).join('.'))
    .slice(roots.length > 0 ? 1 : 0);
  const module = names.findLast((name) => scope.resolver.table.find(name, scope.source) !== undefined);
  return module && !listQualifyingModules(scope).some(({ name }) => name === module) ? module : undefined;
}

const MAX_MODULES = 8;
const MAX_NAME_PARTS = 12;
