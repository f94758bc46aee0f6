// The names of modules that one look at their own scope does not show for what they are.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { pathsOfWord } from '../../semantic';
import { firstComponentOf, packagesOf } from '../../syntax/dotted-names';
import { wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import { templatesAround } from '../references/instances';
import type { Program } from '../references/program';
import type { NamedModule } from './module-uses';
import { qualifiedNameAt, qualifiedNames } from './qualified-names';
import type { IndirectUse } from './quoted-uses';

/** `known` are the uses that need no second look. */
export function* indirectUses<Module extends NamedModule>(
  program: Program,
  modules: readonly Module[],
  sources: readonly SourceFile[],
  known: readonly Location[],
): Work<IndirectUse<Module>[]> {
  const uses: IndirectUse<Module>[] = [];
  for (const source of sources) {
    const spans = known.filter(({ path }) => path === source.path);
    const isNew = (offset: number): boolean => !spans.some(({ start, end }) => start <= offset && offset < end);
    for (const module of modules) {
      const isTopLevel = !module.name.includes('.');
      uses.push(
        ...(isTopLevel
          ? yield* inMixinTemplates(program, source, module, isNew)
          : throughPackage(program, source, module, isNew)),
      );
    }
    yield;
  }
  return uses;
}

/** The `a` of `a.f` in a mixin template is whatever it is where the template is mixed in. */
function* inMixinTemplates<Module extends NamedModule>(
  program: Program,
  source: SourceFile,
  module: Module,
  isNew: (offset: number) => boolean,
): Work<IndirectUse<Module>[]> {
  const uses: IndirectUse<Module>[] = [];
  if (!/\bmixin\s+template\b/.test(source.text)) return uses;
  for (const path of [...pathsOfWord(program.instances.resolverFor(source.path), source, module.name)]) {
    const { start, end, kind } = path[path.length - 1];
    if (kind !== 'identifier' || !isNew(start) || !templatesAround(path).some(({ isMixin }) => isMixin)) continue;
    const { places } = yield* program.placesOf('word', source, path, () => false);
    const hosted = places.filter(({ uses }) => uses.length > 0);
    const naming = hosted.filter((each) =>
      qualifiedNameAt(
        each.path,
        () => each.scope,
        (name) => name === module.name,
      ),
    );
    if (naming.length > 0)
      uses.push({
        path: source.path,
        start,
        end,
        module,
        kind: naming.length === hosted.length ? 'written' : 'possible',
      });
  }
  return uses;
}

/** A package that stands alone, as in `alias s = shop` or `with (shop)`, leads to its modules without their full names. */
function throughPackage<Module extends NamedModule>(
  program: Program,
  source: SourceFile,
  module: Module,
  isNew: (offset: number) => boolean,
): IndirectUse<Module>[] {
  const { name } = module;
  const word = name.slice(name.lastIndexOf('.') + 1);
  if (![...source.text.matchAll(wordPattern(word, 'g'))].some(({ index }) => isNew(index))) return [];
  return qualifiedNames(program.resolverFor(source.path), source, firstComponentOf(name), () => false)
    .filter((use) => packagesOf(name).includes(use.name) && !use.attribute && isNew(use.start))
    .filter(({ end }) => !/^\s*\./.test(source.text.slice(end, end + 100)))
    .map(({ start, end }) => ({ path: source.path, start, end, module, kind: 'package' }));
}
