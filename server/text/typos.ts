import { distance } from 'fastest-levenshtein';

/** The edits that turn one word into the other. Two neighbouring letters in the wrong order are one slip. */
export function typoCount(typed: string, name: string): number {
  const count = distance(typed, name);
  if (count !== 2 || typed.length !== name.length) return count;
  const at = [...typed].findIndex((letter, index) => letter !== name[index]);
  return typed[at] === name[at + 1] && typed[at + 1] === name[at] ? 1 : 2;
}

/** Whether the words differ only in letter case, and in as few slips as their length makes likely. */
export function isLikelyTypo(typed: string, name: string): boolean {
  const limit = Math.max(typed.length, name.length) < 3 ? 0 : typed.length < 7 ? 1 : 2;
  return (
    typed !== name &&
    Math.abs(typed.length - name.length) <= limit &&
    typoCount(typed.toLowerCase(), name.toLowerCase()) <= limit
  );
}
