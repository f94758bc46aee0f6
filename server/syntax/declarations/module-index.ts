// The declaration index: what a module declares, as plain data that holds neither its tree nor its text.
import { withoutSyntax, type Condition, type Specification } from '../../conditions/condition';
import { isCSource } from '../c/module';
import { parseModule } from '../parser/module';
import { detach } from '../scan/statements';
import { parseFile, treeOf, type FileText } from '../tree-cache';
import type { Modifiers, Module } from '../tree/nodes';
import { declarationsOf } from './declarations';
import { isReexport } from './reexports';
import { rowsOf, type Rows } from './rows';
import { skim } from './skim';

export interface ModuleIndex {
  /** What it declares at the top level, in any branch, and maybe a few words more. Private imports are left out. */
  readonly names: ReadonlySet<string>;
  readonly hasTemplateMixin: boolean;
  readonly hasStringMixin: boolean;
  /** Its imports that are not private. */
  readonly reexports: readonly {
    readonly node: { readonly name: string; readonly modifiers: Modifiers };
    readonly condition: Condition<never> | undefined;
  }[];
  readonly specifications: readonly Specification[];
  /** Each declaration. Absent while the module has only been skimmed, which is four times as fast as parsing it. */
  readonly rows?: Rows;
}

/** One version of a file owns its index, which is dropped with it. */
export interface IndexedFile extends FileText {
  index?: ModuleIndex;
  /** How often its text was searched for a name in place of indexing it. */
  searches?: number;
}

/** Enough for name lookup to pass through the module. */
export function indexOf(source: IndexedFile): ModuleIndex {
  if (source.index) return source.index;
  const skimmed = isCSource(source.path) ? undefined : skim(source.text);
  return (source.index = skimmed ? indexFrom(parseModule(skimmed.skeleton), skimmed.words) : indexFrom(treeOf(source)));
}

/** Completes the index, for lists of names. */
export function indexRowsOf(source: IndexedFile): Rows {
  if (source.index?.rows) return source.index.rows;
  const steps = indexRowsInSteps(source);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** `indexRowsOf`, with pauses. */
export function* indexRowsInSteps(source: IndexedFile): Generator<undefined, Rows, undefined> {
  if (source.index?.rows) return source.index.rows;
  const file = { path: source.path, text: source.text };
  // The tree stays out of the cache, where a sweep over a library would push out the trees in use.
  const module = parseFile(file);
  yield;
  const rows = yield* rowsOf(file, module);
  source.index = { ...(source.index ?? indexFrom(module)), rows };
  return rows;
}

export function hasIndexRows(source: IndexedFile): boolean {
  return source.index?.rows !== undefined;
}

/** False if only a string mixin could make the module offer the name, which spares indexing it for a few names. */
export function mayOffer(source: IndexedFile, name: string): boolean {
  if (source.index || (source.searches = (source.searches ?? 0) + 1) > MAX_SEARCHES) return true;
  return source.text.includes(name) || MAY_ADD_NAMES.test(source.text);
}

function indexFrom(node: Module, offered = new Set<string>()): ModuleIndex {
  const { names, mixins, imports, specifications, stringMixins } = declarationsOf({ node, role: 'body' });
  for (const [name, entries] of names) {
    if (entries.some(({ owner }) => owner?.kind !== 'import' || isReexport(owner))) offered.add(detach(name));
  }
  return {
    names: offered,
    hasTemplateMixin: mixins.length > 0,
    hasStringMixin: stringMixins.length > 0,
    reexports: imports
      .filter(({ node }) => isReexport(node))
      .map(({ node: { name, modifiers }, condition }) => ({
        node: { name: detach(name.text), modifiers },
        condition: withoutSyntax(condition),
      })),
    specifications: specifications.map((each) => ({ ...each, condition: withoutSyntax(each.condition) })),
  };
}

const MAX_SEARCHES = 10;
const MAY_ADD_NAMES = /\b(?:public|package|export|protected)\b|\bmixin\b(?!\s*\()/;
