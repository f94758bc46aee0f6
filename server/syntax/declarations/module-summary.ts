import type { SourceFile } from '../../files/source-file';
import { parseModule } from '../parser/module';
import { detach } from '../scan/statements';
import type { Modifiers } from '../tree/nodes';
import { declarationsOf, isSwitch, type Guard, type Guarded, type Switch } from './declarations';
import type { Resolver } from '../../semantic/resolver';
import { skim } from './skim';

/** Enough to pass through a module without its tree or text. It is small, and lives as long as the file's version. */
export interface ModuleSummary {
  /** What it declares at the top level, in any branch, and a few words more. Private imports are left out. */
  readonly names: ReadonlySet<string>;
  readonly hasMixins: boolean;
  /** Its imports that are not private. The guards hold only `version` and `debug` conditions. */
  readonly reexports: readonly Guarded<{ readonly name: string; readonly modifiers: Modifiers }>[];
  readonly specifications: readonly Guarded<Switch>[];
}

export function summaryOf(resolver: Pick<Resolver, 'treeOf'>, source: SourceFile): ModuleSummary {
  let summary = summaries.get(source);
  if (!summary) {
    const skimmed = skim(source.text);
    const node = skimmed ? parseModule(skimmed.skeleton) : resolver.treeOf(source);
    const { names, mixins, imports, specifications } = declarationsOf({ node, role: 'body' });
    const offered = skimmed?.words ?? new Set<string>();
    for (const [name, entries] of names) {
      if (entries.some(({ owner }) => owner?.kind !== 'import' || isPassedOn(owner.modifiers)))
        offered.add(detach(name));
    }
    summary = {
      names: offered,
      hasMixins: mixins.length > 0,
      reexports: imports
        .filter(({ node }) => isPassedOn(node.modifiers))
        .map(({ node: { name, modifiers }, guard }) => ({
          node: { name: detach(name.text), modifiers },
          guard: switchesOf(guard),
        })),
      specifications: specifications.map(({ node, guard }) => ({
        node: { kind: node.keyword, name: detach(node.name.text) },
        guard: switchesOf(guard),
      })),
    };
    summaries.set(source, summary);
  }
  return summary;
}

/** False if the module surely does not offer the name, which spares reading it closely. */
export function mayOffer(source: SourceFile, name: string): boolean {
  return summaries.has(source) || source.text.includes(name) || MAY_FORWARD.test(source.text);
}

/** The `version` and `debug` conditions alone, which pin no tree. */
export function switchesOf(innermost: Guard | undefined): Guard | undefined {
  let switches: Guard | undefined;
  for (let guard = innermost; guard; guard = guard.outer) {
    if (isSwitch(guard.test)) switches = { ...guard, outer: switches };
  }
  return switches;
}

function isPassedOn({ visibility }: Modifiers): boolean {
  return visibility !== undefined && visibility !== 'private';
}

const MAY_FORWARD = /\b(?:public|package|export|protected)\b|\bmixin\b(?!\s*\()/;
const summaries = new WeakMap<SourceFile, ModuleSummary>();
