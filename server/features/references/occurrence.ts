import { isTemplated } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import type { Location } from '../../workspace/location';
import type { Classification } from './classification';

/** One place of the word, with all that it means there taken together. */
export interface Occurrence extends Location, Classification {
  /** It stands in the text of a string mixin. */
  readonly isQuoted: boolean;
  /** It stands in a template, which any module may instantiate with its own types. */
  readonly isGeneric: boolean;
  /** It stands in an `is` or a `__traits(compiles)`, so what it means may decide which code is compiled. */
  readonly isSpeculative: boolean;
  /** The names of the templates around it, if only their instances told what it means. */
  readonly templates?: readonly string[];
  /** Whether template arguments or call arguments follow. */
  readonly follower: '!' | '(' | undefined;
}

/** For the word at the end of the path. */
export function occurrenceAt(place: Location, path: readonly Node[], meaning: Classification): Occurrence {
  const [parent, use] = useOf(path);
  const isInstantiated = parent.kind === 'instance' && parent.template === use;
  const isCalled = parent.kind === 'call' && parent.callee === use;
  const { isDeclaration, meant, overloads, overridden, unseen } = meaning;
  return {
    path: place.path,
    start: place.start,
    end: place.end,
    isDeclaration,
    meant,
    overloads,
    overridden,
    unseen,
    isQuoted: path.findLastIndex(({ kind }) => kind === 'module') > 0,
    isGeneric: isGeneric(path),
    isSpeculative: path.some((node) => node.kind === 'is' || (node.kind === 'traits' && node.name.text === 'compiles')),
    follower: isInstantiated ? '!' : isCalled ? '(' : undefined,
  };
}

/** The node that the word at the end of the path stands for, `a` or `x.a`, behind the node around that. */
export function useOf(path: readonly Node[]): readonly Node[] {
  return path[path.length - 1].kind === 'identifier' ? path.slice(-2) : path.slice(-3, -1);
}

/** Whether types from any module may reach that place. */
export function isGeneric(path: readonly Node[]): boolean {
  const outermost = path.find(({ kind }) => kind === 'lambda' || kind === 'function' || kind === 'specialBlock');
  return outermost?.kind === 'lambda' || path.some(isTemplated);
}
