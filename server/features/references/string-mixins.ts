// The string mixins of the project, with what their texts hold in every instance.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { hasInstances, isStringMixin, keywordOf, mixinsFrom, mixinsIn, type MixinSite } from '../../semantic';
import { Lexer } from '../../syntax/lexer';
import { detach } from '../../syntax/scan/statements';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { touches } from '../../text/span';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import type { Area } from './area';
import type { Program } from './program';

/** A `mixin(…)` of a real file, as plain data. The span is that of its keyword. */
export interface WrittenMixin extends Location {
  /** The identifiers of its texts. Those of a partial text may hold placeholders. */
  readonly names: ReadonlySet<string>;
  /** The distinct words of its texts, in strings and comments too, with spaces between. */
  readonly words: string;
  /** All its texts are known, and those of the mixins in them. */
  readonly isComplete: boolean;
}

/** Those that may name what the area was made for: the ones around a local, else all of the project. */
export function* mixinsFor(program: Program, { sources, within }: Area): Work<WrittenMixin[]> {
  const all = within ? sources.slice(0, 1) : yield* program.holding(/\bmixin\s*[(/]/, ['project']);
  const mixins: WrittenMixin[] = [];
  // The work on instances has a limit, so the files with the word go first.
  for (const source of new Set([...sources.filter((each) => all.includes(each)), ...all])) {
    for (const { index } of source.text.matchAll(/\bmixin\b/g)) {
      const mixin = !within || touches(within, index) ? yield* mixinAt(program, source, index) : undefined;
      if (mixin) mixins.push(mixin);
    }
  }
  return mixins;
}

/** Undefined unless the keyword of a string mixin starts at the offset. */
export function* mixinAt(program: Program, source: SourceFile, start: number): Work<WrittenMixin | undefined> {
  const kept = program.replacements ? undefined : keptIn(program.workspace);
  const key = `${start} ${source.path}`;
  if (kept?.has(key)) return kept.get(key);
  const place = { path: source.path, start, end: start + 'mixin'.length };
  const texts = new Set<string>();
  const coverage = yield* visitSites(program, place, ({ expansion }) => void texts.add(expansion?.text ?? ''));
  const mixin = coverage && { ...place, ...contentsOf(texts), isComplete: coverage === 'complete' };
  if (program.canSearchInstances) kept?.set(key, mixin);
  return mixin;
}

/** Visits the mixin once for each instance and iteration, and the mixins in its texts. Undefined if there is none. */
export function* visitSites(
  program: Program,
  keyword: Location,
  visit: (site: MixinSite) => void,
): Work<'complete' | 'partial' | undefined> {
  const source = program.source(keyword.path);
  const path = source && pathOfMixin(program, source, keyword.start);
  if (!source || !path) return undefined;
  let isComplete = true;
  function* visitAll(sites: Iterable<MixinSite>): Work<void> {
    for (const site of sites) {
      isComplete &&= site.expansion?.isPartial === false;
      visit(site);
      yield;
    }
  }
  const instances = hasInstances(path) ? yield* program.placesOf(source, path, () => false) : undefined;
  for (const place of instances?.places ?? []) yield* visitAll(mixinsFrom(place.path, place.scope));
  if (!instances?.isComplete || instances.places.length === 0)
    yield* visitAll(mixinsIn(program.instances.resolverFor(source.path), source, keyword));
  return isComplete ? 'complete' : 'partial';
}

export function pathOfMixin(program: Program, source: SourceFile, start: number): readonly Node[] | undefined {
  const path = pathAt(program.instances.resolverFor(source.path).treeOf(source), start + 1);
  const node = path[path.length - 1];
  return isStringMixin(node) && keywordOf(node, source).start === start ? path : undefined;
}

function contentsOf(texts: Iterable<string>): Pick<WrittenMixin, 'names' | 'words'> {
  const [names, words] = [new Set<string>(), new Set<string>()];
  for (const text of texts) {
    const lexer = new Lexer(text);
    while (lexer.next() !== 'end')
      if (lexer.kind === 'identifier' && !names.has(lexer.word)) names.add(detach(lexer.word));
    for (const word of text.match(/\p{ID_Continue}+/gu) ?? []) words.add(word);
  }
  return { names, words: [...words].join(' ') };
}

type KeptMixins = Map<string, WrittenMixin | undefined>;

/** A text may depend on any file, so all are dropped with every change. */
function keptIn(workspace: Workspace): KeptMixins {
  const { revision } = workspace;
  let kept = byWorkspace.get(workspace);
  if (kept?.revision !== revision) byWorkspace.set(workspace, (kept = { revision, mixins: new Map() }));
  return kept.mixins;
}

/** A workspace cannot hold these itself, since its layer knows nothing of this one. */
const byWorkspace = new WeakMap<Workspace, { readonly revision: number; readonly mixins: KeptMixins }>();
