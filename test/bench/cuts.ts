// Real code, cut off in the middle of a word as if that were being typed.
import path from 'node:path';
import fc from 'fast-check';
import { completion } from '../../server/features/completion/completion';
import { prepareCompletion } from '../../server/features/completion/preparation';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { Lexer } from '../../server/syntax/lexer';
import { isKeyword } from '../../server/syntax/tokens';
import { treeOf } from '../../server/syntax/tree-cache';
import { pathAt } from '../../server/syntax/tree/traversal';
import { Workspace } from '../../server/workspace/workspace';

export const LETTERS = [1, 3];

/** For each sampled word and each of `LETTERS` that leaves some of it: `{ group, letters, typed, items, place, where }`. `place` is -1 if it is not offered. */
export function* completionsAtCuts(folder, { count, seed }) {
  const files = new FileStore();
  const root = files.realPath(path.resolve(folder));
  const workspace = new Workspace(files, { env: process.env, workingFolder: root, flags: [] });
  workspace.setInputs([root]);
  const roots = finish(workspace.projects())[0]?.builds[0].roots ?? [];
  const sources = roots.filter((file) => file.startsWith(`${root}/`)).flatMap((file) => files.source(file) ?? []);
  if (sources.length === 0) throw new Error(`${folder} holds no D project.`);
  const rolls = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 20 * count });
  for (let taken = 0; taken < count && rolls.length > WORDS_OF_A_FILE;) {
    const source = bySize(sources, rolls.pop());
    const words = wordsOf(source.text);
    const picked = rolls.splice(0, WORDS_OF_A_FILE).flatMap((roll) => words[roll % words.length] ?? []);
    const uses = picked.map((word) => ({ ...word, group: groupOf(source, word) })).filter(({ group }) => group);
    const { text, lines } = source;
    finish(prepareCompletion(workspace, source.path));
    for (const { start, end, group } of uses.slice(0, count - taken)) {
      const word = text.slice(start, end);
      const qualified = /^\w+\.\w+/.exec(text.slice(start, end + 100))?.[0];
      const where = `${path.relative(root, source.path)}:${lines.positionAt(start).line + 1} ${word}`;
      for (const letters of LETTERS.filter((each) => each < word.length)) {
        files.setBuffer(source.path, text.slice(0, start + letters) + restAfter(text, end));
        const { items } = finish(completion(workspace, source.path, start + letters));
        const place = items.findIndex(({ name }) => name === word || name === qualified);
        yield { group, letters, typed: word.slice(0, letters), items, place, where };
      }
      taken++;
    }
    files.closeBuffer(source.path);
  }
}

const WORDS_OF_A_FILE = 8;
const SHORTEST_WORD = 2;
/** Generated tables would otherwise take most of the sample. */
const LARGEST_COUNTED_SIZE = 60_000;

function bySize(sources, roll) {
  const sizeOf = ({ text }) => Math.min(text.length, LARGEST_COUNTED_SIZE);
  let left = roll % sources.reduce((sum, source) => sum + sizeOf(source), 0);
  return sources.find((source) => (left -= sizeOf(source)) < 0);
}

function wordsOf(text) {
  const words = [];
  for (const lexer = new Lexer(text); lexer.next() !== 'end';) {
    const { kind, start, end } = lexer;
    if ((kind === 'identifier' || isKeyword(kind)) && end - start >= SHORTEST_WORD) words.push({ kind, start, end });
  }
  return words;
}

/** Undefined for a name that is being declared or imported. */
function groupOf(source, { kind, start }) {
  if (kind !== 'identifier') return 'keyword';
  const [parent, node] = pathAt(treeOf(source), start + 1).slice(-2);
  return node?.kind === 'identifier' ? 'name' : parent.kind === 'member' ? 'member' : undefined;
}

/** The text behind the offset, without the rest of its line but for the brackets that have their partners elsewhere. */
function restAfter(text, offset) {
  const lineEnd = offset + text.slice(offset).search(/$/m);
  const brackets = [];
  const lexer = new Lexer(text, offset);
  while (lexer.next() !== 'end' && lexer.start < lineEnd) {
    if (['()', '[]', '{}'].includes(brackets.at(-1) + lexer.kind)) brackets.pop();
    else if ('()[]{}'.includes(lexer.kind)) brackets.push(lexer.kind);
  }
  const opensComment = /\/[*+]/.test(text.slice(lexer.previousEnd, lineEnd));
  return brackets.join('') + text.slice(opensComment ? lexer.previousEnd : Math.max(lineEnd, lexer.previousEnd));
}
