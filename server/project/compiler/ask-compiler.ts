import { statSync } from 'node:fs';
import type { CompilerKind } from '../../conditions/predefined-versions';
import { parentOf, resolvePath } from '../../files/paths';
import { childProcess } from '../lazy-libraries';

export interface CompilerAnswer {
  readonly importPaths: readonly string[];
  readonly frontend: number | undefined;
}

/**
 * Has the compiler say where it finds the standard library: the last resort, for a wrapper script that hides its
 * configuration. It runs in its own folder, where no project can configure it, and again only when its file has
 * changed. `env` comes from `mayRun`.
 */
export function askCompiler(program: string, kind: CompilerKind, env: NodeJS.ProcessEnv): CompilerAnswer {
  const { ino, size, mtimeMs } = statSync(program, { throwIfNoEntry: false }) ?? {};
  const stamp = [ino, size, mtimeMs].join();
  let known = answers.get(program);
  if (known?.stamp !== stamp) answers.set(program, (known = { stamp, answer: run(program, kind, env) }));
  return known.answer;
}

/** Installed programs outlive every workspace, so their answers belong to the process. */
const answers = new Map<string, { readonly stamp: string; readonly answer: CompilerAnswer }>();

function run(program: string, kind: CompilerKind, env: NodeJS.ProcessEnv): CompilerAnswer {
  const cwd = parentOf(program);
  const words = kind === 'gdc' ? ['-print-file-name=include/d'] : ['-v', '-o-', '-'];
  const input = kind === 'gdc' ? '' : 'import std.stdint;';
  const output =
    childProcess().spawnSync(program, words, { cwd, env, input, encoding: 'utf8', timeout: 3000 }).stdout ?? '';
  const imported = output.matchAll(/^import +\S+\s+\((.*)[\\/](?:object|std[\\/]stdint)\.di?\)/gm);
  const folders = kind === 'gdc' ? [output.trim()] : [...imported].map(([, folder]) => folder);
  const frontend = /^version.*\bv2\.(\d{3})/m.exec(output)?.[1];
  return {
    importPaths: [...new Set(folders)].map((folder) => resolvePath(cwd, folder)),
    frontend: frontend === undefined ? undefined : Number(frontend),
  };
}
