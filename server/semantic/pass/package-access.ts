import { declarationsOf } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import { isReexport } from '../../syntax/declarations/reexports';
import { firstComponentOf, isNameWithin } from '../../syntax/dotted-names';
import { blindSpotAround } from '../lookup/blind-spots';
import { exportsNamed, visitExporters } from '../lookup/exports';
import { lookUp, scopesAround, scopesOpenedBy } from '../lookup/lookup';
import { FULL_EFFORT } from '../mixins/effort';
import type { Scope } from '../model';
import { allMixinScopes } from '../scopes/mixins';
import { moduleScopeFor } from '../scopes/scopes';

/**
 * Whether `outer.name` is a module that no import lets the scope name in full, as `std.file` beside `import std.stdio`.
 * The imports of all branches count.
 */
export function isUnimportedModule(outer: string, name: string, scope: Scope, offset: number): boolean {
  const { table } = scope.resolver;
  const module = `${outer}.${name}`;
  if (!table.find(module, scope.source) || isNameWithin(module, table.nameOf(scope.source))) return false;
  const root = firstComponentOf(module);
  const seen = new Set(scopesAround(scope, offset).flatMap(([each]) => scopesOpenedBy(each)));
  for (const each of seen) for (const mixin of allMixinScopes(each, Infinity, 'import', FULL_EFFORT)) seen.add(mixin);
  const imported = [...seen]
    .flatMap((each) => [...declarationsOf(each).names.values()].flat())
    .flatMap(({ node }) => (node.kind === 'importedModule' ? node.name.text : []));
  if (imported.some((each) => isNameWithin(module, each))) return false;

  let isPassedOn = false;
  visitExporters([...imported, 'object'], scope, 'any', (source) => {
    const { names, hasTemplateMixin, hasStringMixin } = indexOf(source);
    const entries = names.has(root) ? declarationsOf(moduleScopeFor(source, scope)).names.get(root) : undefined;
    isPassedOn ||=
      hasTemplateMixin ||
      (hasStringMixin && source.text.includes(module)) ||
      (entries ?? []).some(
        ({ node, owner }) =>
          node.kind === 'importedModule' &&
          isNameWithin(module, node.name.text) &&
          owner?.kind === 'import' &&
          isReexport(owner),
      );
    return !isPassedOn;
  });
  return (
    !isPassedOn &&
    !blindSpotAround(scope, offset, 'plain') &&
    (!table.find(outer, scope.source) || exportsNamed([{ module: outer }], name, scope, 'any').length === 0)
  );
}

/**
 * Whether the compiler lets `outer.name` pass as a type, at most with a deprecation: there any module that the build
 * loads can be named, and a module offers what it imports privately.
 */
export function isLenientlyQualified(outer: string, name: string, scope: Scope): boolean {
  const { resolver } = scope;
  if (resolver.table.find(`${outer}.${name}`, scope.source)) return true;
  const source = resolver.importedModule(outer, scope.source);
  return source !== undefined && lookUp(name, moduleScopeFor(source, scope), Infinity).kind !== 'absent';
}
