import { isExactPath } from '../files/native-path';
import { extensionOf } from '../files/paths';
import { printable } from '../text/markup';
import { InputError } from './input-error';
import type { Inputs } from './inputs';

/**
 * One rule that makes the target depend on the files, of which the first is a root. A member counts as its archive.
 * Each file also gets an empty rule, so that deleting one does not stop make.
 */
export function asMakeRule(files: readonly string[], { workspace, show }: Inputs, target: string | undefined): string {
  const paths = [...new Set(files.map((path) => workspace.files.memberAt(path)?.archive ?? path))].map(show);
  if (paths.length === 0) return '';
  const goal = target ?? `${paths[0].slice(0, paths[0].length - extensionOf(paths[0]).length)}.o`;
  const prerequisites = paths.map((path) => ` \\\n  ${escaped(path, false)}`).join('');
  return `${escaped(goal, true)}:${prerequisites}\n${paths.map((path) => `\n${escaped(path, true)}:\n`).join('')}`;
}

/** The output file that the compiler's flags name. */
export function outputNamedIn(words: readonly string[]): string | undefined {
  const separate = words.findIndex((word) => /^(?:-o|--?of|-MT)$/.test(word));
  return separate >= 0 ? words[separate + 1] : words.map((word) => /^--?of=?(.+)/.exec(word)?.[1]).find(Boolean);
}

function escaped(path: string, isTarget: boolean): string {
  if (/[\t;\\]|\)$/.test(path) || printable(path) !== path || !isExactPath(path))
    throw new InputError(`make has no way to name the file ${JSON.stringify(path)}.`);
  return path
    .replaceAll('$', '$$$$')
    .replace(isTarget ? /[ #*?[%]|(?<!^[A-Z]):/g : /[ #*?[|]|(?<!^[A-Z]):/g, '\\$&')
    .replaceAll('=', () => '$(firstword =)');
}
