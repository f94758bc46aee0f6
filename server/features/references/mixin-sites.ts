// A mixed-in template sees the scope of the `mixin`, so its words must be read once for each of them.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { scopeMixedInBy, scopeOfPath, type Scope } from '../../semantic';
import { Lexer } from '../../syntax/lexer';
import { detach } from '../../syntax/scan/statements';
import type { Node, Template } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { TEMPLATE_MIXIN } from './area';
import type { Program } from './program';

/** A word, and the scope in which it is read. */
export interface Placement {
  readonly path: readonly Node[];
  readonly scope: Scope;
}

/** Visits the word at the end of the path wherever the project mixes in a template around it. */
export function* visitMixedIn(
  program: Program,
  source: SourceFile,
  path: readonly Node[],
  visit: (placement: Placement) => void,
  depth = 0,
): Work<void> {
  const word = path[path.length - 1];
  for (const template of depth < MAX_DEPTH ? templatesAround(path) : []) {
    const isTemplate = ({ kind, start }: Node): boolean => kind === 'template' && start === template.start;
    const visitInside = ({ path: outer, scope }: Placement): void => {
      const mixin = outer.findLast((node) => node.kind === 'templateMixin');
      const inner = pathAt(scope.resolver.treeOf(source), word.start);
      const mixedIn = mixin && scopeMixedInBy(mixin, scope, inner.slice(inner.findIndex(isTemplate)));
      if (mixedIn) visit({ path: inner, scope: mixedIn });
    };
    for (const site of (yield* program.mixinSites.wait()).get(template.name.text) ?? []) {
      const resolver = program.resolverFor(site.source.path);
      const outer = pathAt(resolver.treeOf(site.source), site.offset);
      const scope = scopeOfPath(resolver, site.source, outer);
      if (!templatesAround(outer).some(({ isMixin }) => isMixin)) visitInside({ path: outer, scope });
      yield* visitMixedIn(program, site.source, outer, visitInside, depth + 1);
      yield;
    }
  }
}

/** The templates among whose members the path ends. */
export function templatesAround(path: readonly Node[]): Template[] {
  const { start } = path[path.length - 1];
  return path.filter((node) => node.kind === 'template').filter(({ headerEnd }) => start >= headerEnd);
}

interface Site {
  readonly source: SourceFile;
  readonly offset: number;
}

const MAX_DEPTH = 3;

/** The words between a `mixin` and its `!` or `;`, one of which names the template. */
export function* mixinSitesIn(program: Program): Work<Map<string, Site[]>> {
  const sites = new Map<string, Site[]>();
  for (const source of yield* program.holding(TEMPLATE_MIXIN, ['project'])) {
    const lexer = new Lexer(source.text);
    for (let isInMixin = false; lexer.next() !== 'end';) {
      const { kind, start } = lexer;
      isInMixin = kind === 'mixin' || (isInMixin && (kind === 'identifier' || kind === '.' || kind === '='));
      if (!isInMixin || kind !== 'identifier') continue;
      const site = { source, offset: start };
      if (!sites.get(lexer.word)?.push(site)) sites.set(detach(lexer.word), [site]);
    }
    yield;
  }
  return sites;
}
