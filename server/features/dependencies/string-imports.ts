import { resolvePath } from '../../files/paths';
import type { Work } from '../../files/work';
import { Lexer } from '../../syntax/lexer';
import { stringValue } from '../../syntax/literals';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';

export interface StringImports {
  /** The files that `import("name")` reads, in any branch of a condition. A name that has no file is left out. */
  readonly paths: readonly string[];
  /** The import expressions whose name only the compiler can work out. */
  readonly computed: readonly Location[];
}

/** The string imports of every loaded module outside the standard library. */
export function* stringImports(workspace: Workspace): Work<StringImports> {
  const { files } = workspace;
  const paths = new Set<string>();
  const computed = new Map<string, Location>();
  for (const build of (yield* workspace.projects()).flatMap((project) => project.builds)) {
    if (build.stringImportPaths.length === 0) continue;
    const { loads } = yield* workspace.analysisOf(workspace.tableOf(build)).wait();
    for (const { path, owner } of loads.keys()) {
      const text = owner === 'stdlib' ? undefined : files.source(path)?.text;
      for (const { name, start } of importExpressions(text ?? '')) {
        if (name === undefined) {
          computed.set(`${start} ${path}`, { path, start, end: start + 'import'.length });
          continue;
        }
        const found = build.stringImportPaths
          .map((folder) => resolvePath(folder, name))
          .find((candidate) => files.kindOf(candidate) === 'file');
        if (found) paths.add(found);
      }
      yield;
    }
  }
  return { paths: [...paths], computed: [...computed.values()] };
}

/** Also those in token strings, which are as good as always mixed in. */
function importExpressions(text: string): { name: string | undefined; start: number }[] {
  if (!/\bimport\s*[(/]/.test(text)) return [];
  const found = [];
  const lexer = new Lexer(text);
  for (let kind = lexer.next(); kind !== 'end';) {
    const { start } = lexer;
    if (text.startsWith('q{', start)) kind = lexer.seek(start + 2);
    else if (kind !== 'import') kind = lexer.next();
    else if ((kind = lexer.next()) === '(') found.push({ name: literalArgument(new Lexer(text, lexer.end)), start });
  }
  return found;
}

/** The value of the string literals, joined by `~`, up to the closing parenthesis; undefined if there is anything else. */
function literalArgument(lexer: Lexer): string | undefined {
  let value = '';
  do {
    lexer.next();
    const part = stringValue(lexer.word);
    if (part === undefined) return undefined;
    value += part;
  } while (lexer.next() === '~');
  return lexer.kind === ')' ? value : undefined;
}
