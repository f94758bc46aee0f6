import type { SourceFile } from '../../files/source-file';
import { pathsOfWord, type Resolver } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';

/** The paths to a word in a file, a few at a time, since each may be as long as the file. */
export function* wordPaths(resolver: Resolver, source: SourceFile, word: string): Generator<readonly Node[]> {
  for (let start = 0; ;) {
    const paths = pathsOfWord(resolver, source, word, { start, end: Infinity }, NODES_AT_ONCE);
    for (const path of paths) {
      start = path[path.length - 1].end;
      yield shortened(path);
    }
    if (paths.length === 0) return;
  }
}

/** Without the distant links of a chain such as `a ~ b ~ c`, which have no bearing on the last node. */
export function shortened(path: readonly Node[]): readonly Node[] {
  if (path.length < LONG_PATH) return path;
  const isLink = ({ kind }: Node): boolean =>
    kind === 'binary' || kind === 'member' || kind === 'index' || kind === 'call';
  return path.filter((node, index) => index >= path.length - NEAR_NODES || !isLink(node));
}

const NODES_AT_ONCE = 1_000_000;
const LONG_PATH = 100;
const NEAR_NODES = 20;
