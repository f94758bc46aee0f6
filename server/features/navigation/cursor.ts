import type { SourceFile } from '../../files/source-file';
import { finish } from '../../files/work';
import { Instances, placeOf, quotedCodeAt, scopeOfPath, type Scope } from '../../semantic';
import type { Literal, Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';

/** The code under a cursor. Inside a string that is mixed in, that is the code which the mixin makes of it. */
export interface CodeAtCursor {
  readonly instances: Instances;
  /** From a module to the innermost node. */
  readonly path: readonly Node[];
  readonly scope: Scope;
  /** The cursor, in `scope.source`. */
  readonly offset: number;
  /** Where a word at the cursor stands in the cursor's file. */
  readonly spanOf: (word: Span) => Span;
}

/** Its resolver follows guesses. Undefined if the file cannot be read. */
export function codeAtCursor(workspace: Workspace, file: string, offset: number): CodeAtCursor | undefined {
  const source = workspace.files.source(file);
  if (!source) return undefined;
  const instances = new Instances(workspace, { followsGuesses: true });
  const resolver = instances.resolverFor(file);
  const path = pathAt(resolver.treeOf(source), offset);
  const last = path[path.length - 1];
  const isInString = last.kind === 'literal' && last.form === 'string';
  const quoted = isInString && quotedCodeAt(resolver, source, last, offset, () => mayMixIn(workspace, file, last));
  if (!quoted) return { instances, path, offset, scope: scopeOfPath(resolver, source, path), spanOf: (word) => word };
  const spanOf = (word: Span): Span => {
    const place = placeOf(quoted.scope.source, word);
    return place.generated === 'literal' ? place : { start: offset, end: offset };
  };
  return { ...quoted, instances, spanOf };
}

/** The project's files are searched only for a string that looks like code. */
function* mayMixIn(workspace: Workspace, file: string, { text }: Literal): Generator<SourceFile, void> {
  if (!text.startsWith('q{') && !/[;}]\s*\w*["`][cwd]?$/.test(text.slice(-200))) return;
  for (const path of finish(workspace.index.list(file)).project) {
    const source = workspace.files.source(path);
    if (source) yield source;
  }
}
