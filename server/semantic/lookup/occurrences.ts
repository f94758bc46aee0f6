import type { SourceFile } from '../../files/source-file';
import type { Node } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import { namesIn } from '../pass/names-in';
import { Resolver } from '../resolver';

/**
 * The paths to the names and identifiers that are spelled like the word, in source order. The distant links of a chain
 * such as `a ~ b ~ c` are left out: they have no bearing on the name, and would make each path as long as the chain.
 */
export function* pathsOfWord(
  resolver: Resolver,
  source: SourceFile,
  word: string,
  within?: Span,
): Generator<readonly Node[], void> {
  for (const { path } of namesIn(resolver, source, { word, within })) yield shortened(path);
}

/** A copy of the path without the distant links of chains. */
export function shortened(path: readonly Node[]): readonly Node[] {
  if (path.length < LONG_PATH) return [...path];
  const isLink = ({ kind }: Node): boolean =>
    kind === 'binary' || kind === 'member' || kind === 'index' || kind === 'call';
  return path.filter((node, index) => index >= path.length - NEAR_NODES || !isLink(node));
}

const LONG_PATH = 100;
const NEAR_NODES = 20;
