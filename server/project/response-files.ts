import type { CompilerKind } from '../conditions/predefined-versions';
import type { FileStore } from '../files/file-store';
import { isWindowsPath, resolvePath } from '../files/paths';
import { splitGnuWords, splitWindowsWords, splitWords } from './command-words';

export interface ResponseReader {
  /** Whose quoting applies. Undefined accepts what any of the compilers is usually given. */
  readonly compiler: CompilerKind | undefined;
  /** Where the compiler runs, which is also where a nested `@file` starts from. */
  readonly folder: string;
  readonly env: NodeJS.ProcessEnv;
}

/** Replaces each `@file` by its words. Each is read once, which ends loops and bounds the work. */
export function expandResponseFiles(
  files: FileStore,
  words: readonly string[],
  reader: ResponseReader,
): { words: string[]; faults: string[] } {
  const expanded: string[] = [];
  const faults: string[] = [];
  const seen = new Set<string>();
  const pending = words.toReversed();
  for (let word = pending.pop(); word !== undefined; word = pending.pop()) {
    if (!word.startsWith('@')) {
      if (word !== '') expanded.push(word);
      continue;
    }
    const name = word.slice(1);
    const path = files.realPath(resolvePath(reader.folder, name));
    if (seen.has(path)) continue;
    seen.add(path);
    // DMD takes `@NAME` for an environment variable first.
    const variable = reader.compiler === 'dmd' && Object.hasOwn(reader.env, name) ? reader.env[name] : undefined;
    const content = variable === undefined ? files.read(path) : { text: variable };
    if ('reason' in content) faults.push(`The response file ${name} cannot be read: ${content.reason}.`);
    else for (const inner of split(content.text, reader).reverse()) pending.push(inner);
  }
  return { words: expanded, faults };
}

function split(text: string, { compiler, folder }: ResponseReader): string[] {
  if (compiler === undefined) return splitWords(text);
  if (compiler === 'dmd') return splitWindowsWords(text, { hasComments: true });
  return compiler === 'ldc' && isWindowsPath(folder) ? splitWindowsWords(text) : splitGnuWords(text);
}
