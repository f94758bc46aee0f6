// The string mixins of the project, with what their texts hold in every instance.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { hasInstances, isStringMixin, keywordOf, mixinsFrom, mixinsIn, PLACEHOLDER } from '../../semantic';
import type { MixinSite, Placement } from '../../semantic';
import { Lexer } from '../../syntax/lexer';
import { detach } from '../../syntax/scan/statements';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { touches } from '../../text/span';
import type { Location } from '../../workspace/location';
import type { Area } from './area';
import type { Program } from './program';
import { Surveys } from './surveys';

/** A `mixin(…)` of a real file, as plain data. The span is that of its keyword. */
export interface WrittenMixin extends Location {
  /** The identifiers of its texts. Those of a partial text may hold placeholders. */
  readonly names: ReadonlySet<string>;
  /** The distinct words of its texts, in strings and comments too, with spaces between. */
  readonly words: string;
  /** All its texts are known, and those of the mixins in them. */
  readonly isComplete: boolean;
  /** An `import(…)` stands among its arguments. */
  readonly importsText: boolean;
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
  const place = { path: source.path, start, end: start + 'mixin'.length };
  return yield* surveys.at(program, place, function* () {
    const texts = new Set<string>();
    const coverage = yield* visitSites(program, place, ({ expansion }) => texts.add(expansion?.text ?? ''));
    const importsText = TEXT_IMPORT.test(
      source.text.slice(start, pathOfMixin(program, source, start)?.at(-1)?.end ?? start),
    );
    return coverage && { ...place, ...contentsOf(texts), isComplete: coverage === 'complete', importsText };
  });
}

/**
 * Visits the mixin once for each iteration, and the mixins in its texts. It is read in the instances of the templates
 * around it if its text, or what a name in it `needsInstance` for, is open without them. Undefined if there is no mixin.
 */
export function* visitSites(
  program: Program,
  keyword: Location,
  visit: (site: MixinSite) => void,
  needsInstance?: (site: MixinSite) => boolean,
): Work<'complete' | 'partial' | undefined> {
  const source = program.source(keyword.path);
  const path = source && pathOfMixin(program, source, keyword.start);
  if (!source || !path) return undefined;
  let isComplete = true;
  function* visitAll(sites: Iterable<MixinSite>): Work<void> {
    for (const site of sites) {
      isComplete &&= isKnown(site);
      visit(site);
      yield;
    }
  }
  const isSettled = (place: Placement): boolean =>
    [...mixinsFrom(place.path, place.scope)].every((site) => isKnown(site) && !needsInstance?.(site));
  const purpose = needsInstance ? 'word' : 'survey';
  const instances = hasInstances(path) ? yield* program.placesOf(purpose, source, path, isSettled) : undefined;
  for (const place of instances?.places ?? []) yield* visitAll(mixinsFrom(place.path, place.scope));
  if (!instances?.isComplete || instances.places.length === 0)
    yield* visitAll(mixinsIn(program.instances.resolverFor(source.path), source, keyword));
  return isComplete ? 'complete' : 'partial';
}

/** The literals of a file, joined. Those that are one of the dotted names which start at `except` are left out. */
export function stringsOf({ text }: SourceFile, except?: ReadonlySet<number>): string {
  const strings: string[] = [];
  for (const lexer = new Lexer(text); lexer.next() !== 'end';)
    if (lexer.kind === 'string' && !(except?.has(lexer.start + 1) && /^.[\w.]+.$/.test(lexer.word)))
      strings.push(lexer.word);
  return strings.join(' ');
}

export const TEXT_IMPORT = /\bimport\s*\(/;

const surveys = new Surveys<WrittenMixin | undefined>();

/** In an operator overload, a text that lacks only the operator has all its names. */
function isKnown({ expansion, path }: MixinSite): boolean {
  if (!expansion?.isPartial) return expansion !== undefined;
  const isOperator = (node: Node): boolean => node.kind === 'function' && /^op(?!Dispatch)[A-Z]/.test(node.name.text);
  return path.some(isOperator) && !expansion.text.includes(PLACEHOLDER);
}

function pathOfMixin(program: Program, source: SourceFile, start: number): readonly Node[] | undefined {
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
