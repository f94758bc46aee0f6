import fs from 'node:fs';
import path from 'node:path';

/** Uses of names, with the compiler's answers. Positions are the protocol's; a target is `file:line`. */
export function readSample(sample = 'phobos') {
  const rows = fs
    .readFileSync(path.resolve(__dirname, `../../fixtures/definitions/${sample}.tsv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  return rows.map((row) => {
    const [name, line, column, word, kind, targets] = row.split('\t');
    return { name, position: { line: line - 1, character: column - 1 }, word, kind, targets: targets.split(',') };
  });
}

/** Whether the folder holds the release that the uses were taken from. */
export function fitsLibrary(uses, library) {
  const lines = new Map();
  return uses.every(({ name, position, word }) => {
    const file = path.join(library, name);
    if (!lines.has(file)) lines.set(file, fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n') : []);
    return lines.get(file)[position.line]?.includes(word);
  });
}

/** How a list of `file:line` answers counts. */
export function outcomeOf(answers, targets) {
  const rank = answers.findIndex((answer) => targets.includes(answer));
  return rank === 0 ? 'first' : rank > 0 ? 'listed' : answers.length > 0 ? 'wrong' : 'none';
}
