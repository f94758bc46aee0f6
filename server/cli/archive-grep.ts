import { lineSearchFor, type GrepOptions } from '../features/archive-grep/line-search';
import type { Entry } from '../files/whole-archive';
import { decodeText } from '../text/encoding';
import { printable } from '../text/markup';
import { reading, refusing } from './archive-input';
import type { InputError } from './input-error';
import { print, printNote } from './output';

/** As with grep, the exit status is 1 if no line matches, and 2 if an archive cannot be read; the others are searched. */
export function grepArchives(pattern: string, archives: readonly string[], options: GrepOptions): Promise<void> {
  return refusing(async () => {
    const search = lineSearchFor(pattern, options);
    let [hasMatch, hasFailure] = [false, false];
    const printMatches = (archive: string, { name, isFolder, read }: Entry): void => {
      const matches = isFolder ? [] : search(decodeText(read()).text);
      const member = `${archive}/${name}`;
      const lines = matches.map(({ line, character, text }) => `${member}:${line + 1}:${character + 1}:${text}`);
      print(lines.map((line) => `${printable(line)}\n`).join(''));
      hasMatch ||= matches.length > 0;
    };
    for (const archive of archives) {
      await reading(archive, (entries) => entries.forEach((entry) => printMatches(archive, entry))).catch(
        (error: InputError) => {
          printNote(`dmodls: ${error.message}`);
          hasFailure = true;
        },
      );
    }
    process.exitCode = hasFailure ? 2 : Number(!hasMatch);
  });
}
