import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export function hasTool(name) {
  const endings = process.platform === 'win32' ? ['.exe', '.com'] : [''];
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.some((folder) => endings.some((ending) => fs.existsSync(path.join(folder, name + ending))));
}

/**
 * `test`, or `test.skip` when one of the programs is not installed. The skipped test's name says which. A test needs
 * `ldc2` for its library too: without `object.d`, `string` is unknown and no name is absent.
 */
export function withTool(...names) {
  const missing = names.filter((name) => !hasTool(name));
  if (missing.length === 0) return test;
  const named = (skip) => (title, body) => skip(`${title} (needs ${missing.join(', ')})`, body);
  return Object.assign(named(test.skip), { each: (rows) => named(test.skip.each(rows)) });
}

/** The folder that holds `object.d`, as the installed LDC reports it. */
export function ldcLibrary() {
  ldcReport ??= spawnSync('ldc2', ['-v', '-o-', '-'], { input: '', encoding: 'utf8' }).stdout;
  return path.dirname(ldcReport.match(/^import\s+object\s+\((.*)\)/m)[1]);
}
let ldcReport;

/** The folder that holds `object.d`, as the installed GDC reports it. */
export function gdcLibrary() {
  return path.resolve(spawnSync('gdc', ['-print-file-name=include/d'], { encoding: 'utf8' }).stdout.trim());
}
