// Makes random renames and moves in a copy of a project, each on its own, and compiles after each.
// usage: npm run trial -- FOLDER [--renames N] [--clashes N] [--moves N] [--seed N] [--no-compile] -- LDC2-ARGUMENT...
// Among the compiler's arguments, a folder stands for the `.d` files below it. The exit status is 1 after a silent break.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { applyEdits, editsByFile } from '../../server/features/edits/edit';
import { rename } from '../../server/features/rename/rename';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { Workspace } from '../../server/workspace/workspace';
import { move } from '../support/editing';
import { randomEdits } from './trial-edits';

const OUTCOMES = ['made', 'refused', 'in doubt', 'warned break', 'silent break'];

function main() {
  const { folder, words, compiles, ...counts } = readArguments();
  const copy = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'dmodls-trial-')));
  try {
    restore(folder, copy);
    const importers = compiles && importersIn(copy, words);
    const files = new FileStore();
    const workspace = new Workspace(files, { env: process.env, workingFolder: folder, flags: [] });
    workspace.setInputs([folder]);
    const sources = rootsIn(folder, words).flatMap((name) => files.source(path.join(folder, name)) ?? []);
    const results = randomEdits(sources, counts).map((edit) => {
      const change = finish(rename(workspace, edit.path, edit.offset, edit.newName));
      const [outcome, detail] = judge(
        change,
        () => compiles && errorsAfter(workspace, change, edit, { folder, copy, words, importers }),
      );
      const line = files.source(edit.path).lines.positionAt(edit.offset).line + 1;
      const title = `${path.relative(folder, edit.path)}:${line} ${edit.name} -> ${edit.newName} (${edit.kind})`;
      console.log(`${outcome}: ${title}${detail ? `\n    ${detail}` : ''}`);
      return { group: edit.group, outcome };
    });
    printTable(results);
    process.exitCode = results.some(({ outcome }) => outcome === 'silent break') ? 1 : 0;
  } finally {
    fs.rmSync(copy, { recursive: true });
  }
}

function readArguments() {
  const defaults = { renames: '60', clashes: '0', moves: '6', seed: '1' };
  const options = Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: value }]);
  const { values, positionals } = parseArgs({
    options: { ...Object.fromEntries(options), 'no-compile': { type: 'boolean' } },
    allowPositionals: true,
  });
  const [folder, ...words] = positionals;
  if (words.length === 0) throw new Error("Give a project's folder, then `--` and the arguments that compile it.");
  const numbers = Object.keys(defaults).map((name) => {
    if (!/^\d+$/.test(values[name])) throw new Error(`--${name} takes a whole number.`);
    return [name, Number(values[name])];
  });
  return { folder: fs.realpathSync(folder), words, compiles: !values['no-compile'], ...Object.fromEntries(numbers) };
}

/** As a client without change annotations gets it, for which a doubt is a refusal. */
function judge(change, compile) {
  if (change.kind === 'refusal') return ['refused', change.reason];
  if (change.doubts.length > 0) return ['in doubt', `${change.doubts[0].reason} (1 of ${change.doubts.length})`];
  const errors = compile();
  return errors ? [change.caveats.length > 0 ? 'warned break' : 'silent break', errors] : ['made'];
}

/** The workspace reads the original, which never changes, so that it keeps what it has worked out. */
function errorsAfter({ files }, { edits, moves }, { isLocal }, { folder, copy, words, importers }) {
  const inCopy = (file) => path.join(copy, path.relative(folder, file));
  const byFile = editsByFile(edits);
  for (const [file, list] of byFile) fs.writeFileSync(inCopy(file), applyEdits(files.source(file).text, list));
  const all = rootsIn(copy, words);
  for (const { from, to } of moves) move(inCopy(from), inCopy(to));
  const affected = new Set([...byFile.keys()].map((file) => path.relative(folder, file)));
  for (const name of isLocal ? [] : affected) for (const importer of importers.get(name) ?? []) affected.add(importer);
  const moved = (name) => {
    const file = path.join(folder, name);
    const step = moves.find(({ from }) => file === from || file.startsWith(from + path.sep));
    return step ? path.relative(folder, step.to + file.slice(step.from.length)) : name;
  };
  const roots = moves.length > 0 ? all.map(moved) : all.filter((name) => affected.has(path.normalize(name)));
  const errors = errorsOf(copy, words, roots);
  if (moves.length > 0) restore(folder, copy);
  else for (const file of byFile.keys()) fs.writeFileSync(inCopy(file), fs.readFileSync(file));
  return errors;
}

/** For each file, those that import it, as the compiler tells. A rename can break no others. */
function importersIn(copy, words) {
  const list = path.join(copy, '.imports');
  const errors = errorsOf(copy, [...words, `--deps=${list}`], rootsIn(copy, words));
  if (errors) throw new Error(`The project does not compile as it is:\n${errors}`);
  const importers = new Map();
  for (const [, ...files] of fs.readFileSync(list, 'utf8').matchAll(/^\S+ \((.*?)\) : .*? : \S+ \((.*?)\)/gm)) {
    const [importer, imported] = files.map((file) => path.normalize(file.replace(/-mixin-\d+.*/, '')));
    importers.set(imported, (importers.get(imported) ?? new Set()).add(importer));
  }
  return importers;
}

function restore(folder, copy) {
  fs.rmSync(copy, { recursive: true });
  for (const name of filesBelow(folder)) {
    fs.mkdirSync(path.dirname(path.join(copy, name)), { recursive: true });
    fs.writeFileSync(path.join(copy, name), fs.readFileSync(path.join(folder, name)));
  }
}

function filesBelow(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => !/(^|[\\/])\./.test(name));
  return names.filter((name) => fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile()).sort();
}

function rootsIn(folder, words) {
  const roots = words.flatMap((word) => {
    if (word.startsWith('-')) return [];
    const isFolder = fs.statSync(path.join(folder, word), { throwIfNoEntry: false })?.isDirectory();
    return isFolder ? filesBelow(path.join(folder, word)).map((name) => path.join(word, name)) : word;
  });
  return roots.filter((name) => name.endsWith('.d'));
}

/** The first errors; empty if it compiles. */
function errorsOf(folder, words, roots) {
  const flags = words.filter((word) => word.startsWith('-'));
  const { status, stderr, error } = spawnSync('ldc2', ['-o-', ...flags, ...roots], { cwd: folder, encoding: 'utf8' });
  if (error) throw new Error(`The trial needs ldc2: ${error.message}`);
  return status === 0 ? '' : (stderr.match(/^.*Error.*/gm) ?? []).slice(0, 3).join('\n    ') || 'ldc2 failed';
}

function printTable(results) {
  const print = (cells) => console.log(cells.map((cell) => String(cell).padStart(14)).join(''));
  print(['', 'tried', ...OUTCOMES]);
  for (const group of new Set(results.map((result) => result.group))) {
    const rows = results.filter((result) => result.group === group);
    print([group, rows.length, ...OUTCOMES.map((each) => rows.filter(({ outcome }) => outcome === each).length)]);
  }
}

try {
  main();
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
