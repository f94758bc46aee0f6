import type { SourceFile } from '../../files/source-file';
import { finish } from '../../files/work';
import {
  placeOf,
  quotedCodeAt,
  scopeOfPath,
  stringLambdaCodeAt,
  type Instances,
  type QuotedCode,
  type Scope,
} from '../../semantic';
import type { Literal, Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { instancesForCursor } from './kept-instances';

/** The code under a cursor. Inside a string that is mixed in, that is the code which the mixin makes of it. */
export interface CodeAtCursor {
  /** Undefined if the scope is that of the one instance that the code belongs to. */
  readonly instances: Instances | undefined;
  /** From a module to the innermost node. */
  readonly path: readonly Node[];
  readonly scope: Scope;
  /** The cursor, in `scope.source`. */
  readonly offset: number;
  /** Where a word at the cursor stands in the cursor's file. */
  readonly spanOf: (word: Span) => Span;
}

/** The first of `readingsAtCursor`. */
export function codeAtCursor(workspace: Workspace, file: string, offset: number): CodeAtCursor | undefined {
  for (const code of readingsAtCursor(workspace, file, offset)) return code;
  return undefined;
}

/** One for each mixin that compiles a string, and else one; none if the file cannot be read. Their resolver follows guesses. */
export function* readingsAtCursor(workspace: Workspace, file: string, offset: number): Generator<CodeAtCursor, void> {
  const source = workspace.files.source(file);
  if (!source) return;
  const instances = instancesForCursor(workspace);
  const resolver = instances.resolverFor(file);
  const path = pathAt(resolver.treeOf(source), offset);
  const last = path[path.length - 1];
  const reading = (quoted: QuotedCode): CodeAtCursor => {
    const spanOf = (word: Span): Span => {
      const place = placeOf(quoted.scope.source, word);
      return place.generated === 'literal' ? place : { start: offset, end: offset };
    };
    return { ...quoted, instances, spanOf };
  };
  if (last.kind === 'literal' && last.form === 'string') {
    const lambda = stringLambdaCodeAt(resolver, source, path, offset);
    if (lambda) return yield { ...reading(lambda), instances: undefined };
    let isCode = false;
    for (const quoted of quotedCodeAt(resolver, source, last, offset, () => mayMixIn(workspace, file, last))) {
      isCode = true;
      yield reading(quoted);
    }
    if (isCode) return;
  }
  yield { instances, path, offset, scope: scopeOfPath(resolver, source, path), spanOf: (word) => word };
}

/** The project's files are searched only for a string that looks like code. */
function* mayMixIn(workspace: Workspace, file: string, { text }: Literal): Generator<SourceFile, void> {
  if (!text.startsWith('q{') && !/[;}]\s*\w*["`][cwd]?$/.test(text.slice(-200))) return;
  for (const path of finish(workspace.index.list(file)).project) {
    const source = workspace.files.source(path);
    if (source) yield source;
  }
}
