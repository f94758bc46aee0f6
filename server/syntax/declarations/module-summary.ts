import { withoutSyntax, type Specification } from '../../conditions/condition';
import { parseModule } from '../parser/module';
import { detach } from '../scan/statements';
import { treeOf, type FileText } from '../tree-cache';
import type { Modifiers, Module } from '../tree/nodes';
import { declarationsOf, type Guarded } from './declarations';
import { skim } from './skim';

/** Enough to pass through a module without its tree or text. It is small, and lives as long as the file's version. */
export interface ModuleSummary {
  /** What it declares at the top level, in any branch, and a few words more. Private imports are left out. */
  readonly names: ReadonlySet<string>;
  readonly hasTemplateMixin: boolean;
  readonly hasStringMixin: boolean;
  /** Its imports that are not private. Their conditions hold no syntax. */
  readonly reexports: readonly Guarded<{ readonly name: string; readonly modifiers: Modifiers }>[];
  readonly specifications: readonly Specification[];
}

export function summaryOf(source: FileText, parsed: (source: FileText) => Module = treeOf): ModuleSummary {
  let summary = summaries.get(source);
  if (!summary) {
    const skimmed = skim(source.text);
    const node = skimmed ? parseModule(skimmed.skeleton) : parsed(source);
    const { names, mixins, imports, specifications, hasStringMixin } = declarationsOf({ node, role: 'body' });
    const offered = skimmed?.words ?? new Set<string>();
    for (const [name, entries] of names) {
      if (entries.some(({ owner }) => owner?.kind !== 'import' || isPassedOn(owner.modifiers)))
        offered.add(detach(name));
    }
    summary = {
      names: offered,
      hasTemplateMixin: mixins.length > 0,
      hasStringMixin,
      reexports: imports
        .filter(({ node }) => isPassedOn(node.modifiers))
        .map(({ node: { name, modifiers }, condition }) => ({
          node: { name: detach(name.text), modifiers },
          condition: withoutSyntax(condition),
        })),
      specifications: specifications.map((each) => ({ ...each, condition: withoutSyntax(each.condition) })),
    };
    summaries.set(source, summary);
  }
  return summary;
}

/** False if the module surely does not offer the name, which spares reading it closely. */
export function mayOffer(source: FileText, name: string): boolean {
  return summaries.has(source) || source.text.includes(name) || MAY_FORWARD.test(source.text);
}

function isPassedOn({ visibility }: Modifiers): boolean {
  return visibility !== undefined && visibility !== 'private';
}

const MAY_FORWARD = /\b(?:public|package|export|protected)\b|\bmixin\b(?!\s*\()/;
const summaries = new WeakMap<FileText, ModuleSummary>();
