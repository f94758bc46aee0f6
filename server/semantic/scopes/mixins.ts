import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Node, TemplateMixin } from '../../syntax/tree/nodes';
import { evaluateArguments, remembered } from '../expressions/evaluate';
import { scopesAround } from '../lookup/lookup';
import { templatesNamedBy } from '../lookup/names';
import { worthExpanding, type Effort } from '../mixins/effort';
import { expansionsIn } from '../mixins/expand';
import { UNKNOWN, type Meaning, type Scope } from '../model';
import { isUndecided, rankTemplates } from '../templates/templates';
import { placementsOf, type Placement } from './placements';
import { bodyScope, isSequential, scopeAlong } from './scopes';

/** The members of the templates that are mixed into a scope before the offset. */
export function mixinScopes(scope: Scope, offset: number): Scope[] {
  return mixinPlacements(scope, offset).map((each) => each.scope);
}

export function mixinPlacements(scope: Scope, offset: number): Placement[] {
  const scopes: Placement[] = [];
  const { mixins } = declarationsOf(scope);
  for (const entry of mixins) {
    if (isSequential(scope) && offset < entry.node.end) continue;
    for (const placement of placementsOf(entry, scope, offset, 'active')) {
      const meaning = meaningOfMixin(entry.node, placement.scope);
      if (meaning.kind === 'namespace') scopes.push({ ...placement, scope: meaning.scope });
      // Each would look for its template in all the later ones, and so run into the limit on depth.
      if (mixins.length > MANY_MIXINS && scope.resolver.cycles.isWorkingOn(entry.node, placement.scope)) return scopes;
    }
  }
  return scopes;
}

const MANY_MIXINS = 8;

/** The expansions of the string mixins that the effort allows for the word, then the mixed-in templates. */
export function allMixinScopes(scope: Scope, offset: number, word: string, effort: Effort): Scope[] {
  const { mixins, stringMixins } = declarationsOf(scope);
  if (mixins.length + stringMixins.length === 0) return [];
  const expansions = expansionsIn(scope, offset, 'active', worthExpanding(scope, word, effort));
  return [...expansions.map((each) => each.scope), ...mixinScopes(scope, offset)];
}

/** A mixed-in template sees the scope of the `mixin`, not that of its own declaration. */
export function meaningOfMixin(node: TemplateMixin, site: Scope): Meaning {
  return remembered(node, site, () => {
    const { template } = node;
    const templates = templatesNamedBy(template.kind === 'instance' ? template.template : template, site);
    if (templates.kind !== 'overloads') return UNKNOWN;
    const values = template.kind === 'instance' ? evaluateArguments(template.arguments, site) : [];
    const ranked = rankTemplates(templates.symbols, values);
    if (isUndecided(ranked) && !site.resolver.followsGuesses) return UNKNOWN;
    const best = ranked.at(0);
    if (best?.symbol.node.kind !== 'template') return UNKNOWN;
    const declaration = best.symbol.node;
    const outer = scopesAround(site, 0).filter(([scope]) => scope.node === declaration && scope.site !== undefined);
    const isEndless =
      outer.length >= MAX_RECURSIVE_MIXINS ||
      !best.scope.isExact ||
      outer.some(([scope]) => scope.bindings === best.scope.bindings);
    if (outer.length > 0 && isEndless) return UNKNOWN;
    const key = `${node.start} mixin ${best.scope.id}`;
    const head = site.children?.get(key) ?? site.resolver.newScope({ ...best.scope, parent: site, site: node.start });
    (site.children ??= new Map()).set(key, head);
    return { kind: 'namespace', scope: bodyScope(head, declaration) };
  });
}

/** The scope at the end of a path that starts at a template, if that is the one which the `mixin` at `site` mixes in. */
export function scopeMixedInBy(
  node: TemplateMixin,
  site: Scope,
  [template, ...path]: readonly Node[],
): Scope | undefined {
  const meaning = meaningOfMixin(node, site);
  return meaning.kind === 'namespace' && meaning.scope.node === template ? scopeAlong(meaning.scope, path) : undefined;
}

/** How often a template may be mixed into itself, with other arguments each time. */
const MAX_RECURSIVE_MIXINS = 32;
