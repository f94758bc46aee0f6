// Instances and mixins are read under one set of versions. Under another they may be given another type.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { pathsOfWord } from '../../semantic';
import { lastComponentOf } from '../../syntax/dotted-names';
import type { Node } from '../../syntax/tree/nodes';
import { hasWord, wordPattern } from '../../text/words';
import type { Declared } from '../references/declared';
import type { Program } from '../references/program';
import { possibleUse, type Obstacle, type Plan } from './plan';

/** The uses in templates and mixins of a member whose type takes turns, by `version`, with one that has such a member too. */
export function* usesUnderOtherVersions({ search, group, declarations, mentions }: Plan): Work<Obstacle[]> {
  const uses = mentions.filter(({ isDeclaration, isGeneric, isQuoted }) => !isDeclaration && (isGeneric || isQuoted));
  const isMember = ({ container }: Declared): boolean => Boolean(container);
  const rivals = search.groups.declarationsIn().filter((each) => isMember(each) && !group.has(each.declaringScope));
  for (const own of uses.length > 0 ? onePerScope(declarations.filter(isMember)) : []) {
    for (const rival of onePerScope(rivals)) {
      const key = own.container === rival.container ? 'module' : 'container';
      const [one, other] = [own, rival].map((each) => lastComponentOf(each[key] ?? ''));
      if (yield* takeTurns(search.program, one, other))
        return uses.map((use) =>
          possibleUse('under another version, the use at @ may mean the member at @', use, rival),
        );
    }
  }
  return [];
}

function onePerScope(declarations: readonly Declared[]): Declared[] {
  return [...new Map(declarations.map((each) => [each.declaringScope, each])).values()];
}

/** Whether a file has a `version` branch that declares something by the one word, and a second that does by the other. */
function* takeTurns(program: Program, one: string, other: string): Work<boolean> {
  for (const source of yield* program.holding(wordPattern(one), ['project'])) {
    if (!/\b(?:version|debug)\b/.test(source.text) || !hasWord(source.text, other)) continue;
    const [first, second] = [one, other].map((word) => branchesWith(program, source, word));
    if (first.some((each) => !second.includes(each)) && second.some((each) => !first.includes(each))) return true;
    yield;
  }
  return false;
}

/** The starts of those whose own aliases, variables or imports hold the word. */
function branchesWith(program: Program, source: SourceFile, word: string): number[] {
  return [...pathsOfWord(program.resolverFor(source.path), source, word)].flatMap((path) => {
    const at = path.findLastIndex((node) => node.kind === 'conditional' && node.branches.some(testsVersion));
    const below = path.slice(at + 2);
    const isDeclaration = below.some(({ kind }) => kind === 'alias' || kind === 'variable' || kind === 'import');
    const isNested = below.some(({ kind }) => kind === 'function' || kind === 'aggregate' || kind === 'specialBlock');
    return at >= 0 && isDeclaration && !isNested ? path[at + 1].start : [];
  });
}

function testsVersion(branch: Node): boolean {
  return branch.kind === 'conditionalBranch' && (branch.keyword === 'version' || branch.keyword === 'debug');
}
