// A word in a template is read once for each instance, each `mixin` of the template and each iteration of a loop.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { hasInstances, type Scope } from '../../semantic';
import type { Node, Template } from '../../syntax/tree/nodes';
import { classifyIn, type Classification } from './classification';
import type { Declared } from './declared';
import type { Program } from './program';

/** All that the word at the end of the path means. `own` is what it means in its own scope, and is left out if the instances tell all. */
export function* meaningsInInstances(
  program: Program,
  source: SourceFile,
  path: readonly Node[],
  own: Classification,
): Work<Classification[]> {
  const mayBeMixedIn = dependsOnHost(source, path, own);
  if (!mayBeMixedIn && !(own.unseen && hasInstances(path)) && !mayVaryInLoop(path, own)) return [own];
  const meanings = new Map<Scope, Classification | undefined>();
  const { places, isComplete } = yield* program.placesOf('word', source, path, (place) => {
    const meaning = classifyIn(program, place.path, place.scope);
    meanings.set(place.scope, meaning);
    return !meaning?.unseen && !mayBeMixedIn;
  });
  const found = places.flatMap(({ scope }) => meanings.get(scope) ?? []);
  return isComplete && found.length > 0 ? found : [own, ...found];
}

/** The templates among whose members the path ends. */
export function templatesAround(path: readonly Node[]): Template[] {
  const { start } = path[path.length - 1];
  return path.filter((node) => node.kind === 'template').filter(({ headerEnd }) => start >= headerEnd);
}

/** A template that is mixed in sees the scope of the `mixin`, and its methods may override those of the host's bases. */
function dependsOnHost(source: SourceFile, path: readonly Node[], own: Classification): boolean {
  const template = templatesAround(path).at(0);
  if (!template) return false;
  if (own.isDeclaration) return own.meant[0].isMixable && own.meant[0].kind === 'function';
  const isInside = ({ path: file, start }: Declared): boolean =>
    file === source.path && template.start < start && start < template.end;
  return isUse(path) && (own.meant.length === 0 || own.unseen !== undefined || !own.meant.every(isInside));
}

function mayVaryInLoop(path: readonly Node[], { meant }: Classification): boolean {
  const isLocal = path[path.length - 1].kind === 'identifier' && meant.at(0)?.extent !== undefined;
  const isUnrolled = (node: Node): boolean => node.kind === 'foreach' || node.kind === 'staticForeach';
  return !isLocal && isUse(path) && path.some(isUnrolled);
}

function isUse(path: readonly Node[]): boolean {
  const [parent, word] = path.slice(-2);
  return word.kind === 'identifier' || parent.kind === 'member';
}
