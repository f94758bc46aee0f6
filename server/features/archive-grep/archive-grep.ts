import type { Archive } from '../../files/open-archive';
import { joinPath, memberLabel } from '../../files/paths';
import type { Work } from '../../files/work';
import { sortedByKey } from '../../text/lists';
import { printable } from '../../text/markup';
import { shortened } from '../../text/shortened';
import type { Location } from '../../workspace/location';
import { refusal, type Refusal } from '../edits/edit';
import { lineSearchFor } from './line-search';

export interface MemberMatch extends Location {
  /** As in `std.sar/std/stdio.d`. */
  readonly label: string;
  /** The line, fit for a list. */
  readonly text: string;
}

export interface MemberMatches {
  readonly kind: 'matches';
  readonly matches: readonly MemberMatch[];
  /** What was not searched, in whole sentences. */
  readonly caveats: readonly string[];
}

/** The matching lines, by archive and then by the member's name. */
export function* grepMembers(archives: readonly Archive[], pattern: string): Work<MemberMatches | Refusal> {
  const matches: MemberMatch[] = [];
  const caveats: string[] = [];
  try {
    const search = lineSearchFor(pattern);
    for (const archive of new Set(archives)) {
      for (const [name, member] of sortedByKey(archive.members)) {
        const [path, label] = [joinPath(archive.path, name), memberLabel({ archive: archive.path, member: name })];
        const read = archive.textOf(member);
        if ('reason' in read) caveats.push(`${label} was not searched: ${read.reason}.`);
        for (const { start, end, text } of 'value' in read ? search(read.value) : []) {
          if (matches.length === MAX_MATCHES)
            return {
              kind: 'matches',
              matches,
              caveats: [...caveats, `Only the first ${MAX_MATCHES} lines are shown.`],
            };
          matches.push({ path, start, end, label, text: printable(shortened(text, MAX_LINE_LENGTH)) });
        }
        yield;
      }
    }
  } catch (error) {
    return refusal(`Cannot search: ${(error as Error).message}.`);
  }
  return { kind: 'matches', matches, caveats };
}

const MAX_MATCHES = 1000;
const MAX_LINE_LENGTH = 300;
