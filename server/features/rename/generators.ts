// The declarations whose strings may end up as code, or as the name of a member.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { likeliest, resolvePath, shortened, type DSymbol, type Resolver } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt, walk } from '../../syntax/tree/traversal';
import { touches, type Span } from '../../text/span';
import type { Location } from '../../workspace/location';
import type { Program } from '../references/program';

/** Those of the places that lie in a declaration which the consumed arguments draw on. */
export function* drawnOn<Place extends Location>(
  program: Program,
  consumed: readonly Location[],
  places: readonly Place[],
): Work<Place[]> {
  const generators = places.length > 0 ? yield* generatorsFor(program, consumed) : undefined;
  return places.filter(({ path, start }) => generators?.get(path)?.some((span) => touches(span, start)));
}

export function* consumedInProject(program: Program): Work<Location[]> {
  const consumed: Location[][] = [];
  for (const source of yield* program.holding(CONSUMER, ['project']))
    yield void consumed.push(consumedIn(program.resolverFor(source.path), source, undefined));
  return consumed.flat();
}

/** The functions, constants and templates that the arguments of mixins and traits draw on, by file. */
export function* generatorsFor(program: Program, consumed: readonly Location[]): Work<Map<string, Span[]>> {
  const generators = new Map<string, Span[]>();
  let pending = consumed;
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const next: Location[] = [];
    for (const place of pending) {
      for (const found of yield* drawnOnBy(program, place)) {
        const known = generators.get(found.path) ?? [];
        if (known.some(({ start, end }) => start <= found.start && found.end <= end)) continue;
        generators.set(found.path, [...known, found]);
        next.push(found);
      }
    }
    pending = next;
  }
  return generators;
}

/** The arguments of a node that are compiled as code, or taken for the name of a member. */
export function consumedBy(node: Node): readonly Node[] {
  if (node.kind === 'traits') return MEMBER_TRAITS.test(node.name.text) ? node.arguments.slice(1, 2) : [];
  return (node.kind === 'intrinsic' || node.kind === 'compileTimeCall') && node.keyword === 'mixin'
    ? node.arguments
    : [];
}

/** Those of all nodes in a file, or in a part of it, and the arguments of the templates that are mixed in. */
export function consumedIn(resolver: Resolver, source: SourceFile, within: Span | undefined): Location[] {
  return [...source.text.matchAll(new RegExp(CONSUMER, 'g'))]
    .filter(({ index }) => !within || touches(within, index))
    .flatMap(({ index }) =>
      pathAt(resolver.treeOf(source), index + 1)
        .slice(-2)
        .flatMap((node) =>
          node.kind === 'templateMixin' && node.template.kind === 'instance'
            ? node.template.arguments
            : consumedBy(node),
        ),
    )
    .map(({ start, end }) => ({ path: source.path, start, end }));
}

export const MEMBER_TRAITS = /\b(?:getMember|hasMember|getOverloads|getVirtualMethods|getVirtualFunctions)\b/;
export const CONSUMER = new RegExp(`\\bmixin\\b|${MEMBER_TRAITS.source}`);
const MAX_DEPTH = 5;

function* drawnOnBy(program: Program, place: Location): Work<Location[]> {
  const source = program.source(place.path);
  if (!source) return [];
  const resolver = program.resolverFor(source.path);
  const paths: (readonly Node[])[] = [];
  walk(resolver.treeOf(source), (node, ancestors) => {
    if (node.end < place.start || place.end < node.start || (place.start <= node.start && isMessage(node)))
      return false;
    const isUse = node.kind === 'identifier' || (node.kind === 'name' && ancestors.at(-1)?.kind === 'member');
    return isUse ? paths.push(shortened([...ancestors, node])) : true;
  });
  const found: Location[] = [];
  for (const path of paths) {
    const resolution = resolvePath(resolver, source, path);
    for (const symbol of resolution ? likeliest(resolution.chosen()) : []) {
      const span = textBehind(symbol);
      const { path: file } = symbol.scope.source;
      if (span && program.ownerOf(file) === 'project') found.push({ path: file, start: span.start, end: span.end });
    }
    yield;
  }
  return found;
}

/** Where the value of a symbol is written. */
function textBehind({ node, scope }: DSymbol): Span | undefined {
  if (node.kind === 'parameter') return 'iterated' in scope.node ? scope.node.iterated : undefined;
  if (node.kind === 'templateParameter') return node.defaultValue;
  return ['function', 'variable', 'template', 'alias', 'enumMember'].includes(node.kind) ? node : undefined;
}

/** Whether the strings in it are for people. */
export function isMessage(node: Node): boolean {
  if (node.kind === 'jump') return node.keyword === 'throw';
  if (node.kind === 'attribute') return node.keyword !== '@';
  return (node.kind === 'intrinsic' || node.kind === 'compileTimeCall') && node.keyword.endsWith('assert');
}
