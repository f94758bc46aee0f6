import { declarationsOf } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import type { Node } from '../../syntax/tree/nodes';
import { isLikelyTypo, typoCount } from '../../text/typos';
import { evaluate, valueOf } from '../expressions/evaluate';
import { exportsNamed, visitExporters } from '../lookup/exports';
import { importsOf, lookUp, scopesAround, scopesOpenedBy } from '../lookup/lookup';
import { listProperties } from '../lookup/member-listings';
import { scopesOfMembers } from '../lookup/members';
import { memberOf } from '../lookup/names';
import type { Scope } from '../model';
import { mixinScopes } from '../scopes/mixins';
import { outermost } from '../scopes/scopes';

/** The names that would be found in place of the word at the end of the path and are spelled like it, likeliest first. */
export function similarNames(path: readonly Node[], word: string, scope: Scope): string[] {
  const { names, isFound } = alternativesAt(path, scope);
  const similar = new Set(names.filter((name) => isLikelyTypo(word, name)));
  const distanceOf = (name: string): number => typoCount(word.toLowerCase(), name.toLowerCase());
  const ranked = [...similar].sort((one, other) => distanceOf(one) - distanceOf(other)).slice(0, MAX_TRIED);
  const found = ranked.filter((name) => {
    scope.resolver.begin();
    return isFound(name);
  });
  return found.filter((name) => distanceOf(name) === distanceOf(found[0])).slice(0, MAX_SIMILAR_NAMES);
}

const MAX_TRIED = 12;
const MAX_SIMILAR_NAMES = 3;

interface Alternatives {
  /** Nearest first. Some may be out of reach. */
  readonly names: readonly string[];
  readonly isFound: (name: string) => boolean;
}

function alternativesAt(path: readonly Node[], scope: Scope): Alternatives {
  const [parent, word] = [path[path.length - 2], path[path.length - 1]];
  if (parent.kind === 'importBinding') {
    const module = path.findLast((each) => each.kind === 'importedModule')?.name.text ?? '';
    const isFound = (name: string): boolean => exportsNamed([{ module }], name, scope, 'active').length > 0;
    return { names: exportedNames([module], scope), isFound };
  }
  if (parent.kind === 'member' && parent.name === word && parent.object) {
    const object = evaluate(parent.object, scope);
    const isFound = (name: string): boolean => memberOf(object, name, scope, word.start).answer().kind === 'found';
    if (object.kind === 'module') return { names: exportedNames([object.name], scope), isFound };
    const holder = valueOf(object);
    const members = scopesOfMembers(holder, true).flatMap(declaredNames);
    // One letter is a member of too many types to point to a free function.
    const free = word.end - word.start >= MIN_FREE_LENGTH ? visibleNames(scope, word.start) : [];
    return { names: [...members, ...listProperties(holder), ...free], isFound };
  }
  const from = word.kind === 'identifier' ? scope : outermost(scope);
  return { names: visibleNames(from, word.start), isFound: (name) => lookUp(name, from, word.start).kind === 'found' };
}

const MIN_FREE_LENGTH = 4;

function visibleNames(innermost: Scope, offset: number): string[] {
  const scopes = scopesAround(innermost, offset);
  return [
    ...scopes.flatMap(([scope]) => scopesOpenedBy(scope).flatMap(declaredNames)),
    ...scopes.flatMap(([scope, at]) => exportedNames(importsOf(scope, at, 'active'), scope)),
  ];
}

function declaredNames(scope: Scope): string[] {
  return [scope, ...mixinScopes(scope, Infinity)].flatMap((each) => [...declarationsOf(each).names.keys()]);
}

function exportedNames(modules: readonly string[], from: Scope): string[] {
  const names: string[][] = [];
  visitExporters(modules, from, 'active', (source) => names.push([...indexOf(source).names]) > 0);
  return names.flat();
}
