import fs from 'node:fs';
import { compilationsOf } from '../../../server/features/compiler-check/compilations';
import { prepareCheck } from '../../../server/features/compiler-check/compiler-check';
import { CompilerResults } from '../../../server/features/compiler-check/results';
import { Diagnostics } from '../../../server/features/diagnostics/diagnostics';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { writeTree } from '../../support/tree';

process.env.XDG_CACHE_HOME = writeTree({});

/** Opens a project and runs all its compilations. `shown` gives each diagnostic as `file:line [marked text] code`. */
export async function compiled(har, { compiler = 'ldc2', env = {}, showsMembers = true, run = {}, ...options } = {}) {
  const project = openProject(har, { ...options, env: { ...process.env, DC: compiler, ...env } });
  const { workspace, files, lineOf } = project;
  const results = new CompilerResults(workspace);
  const failures = [];
  for (const compilation of finish(compilationsOf(workspace, () => true))) {
    const outcome = await prepareCheck(workspace, compilation, showsMembers)(run);
    if (outcome.kind === 'messages') results.set(compilation, outcome.messages);
    else failures.push(outcome.kind === 'failure' ? outcome.message : outcome.kind);
  }
  const ours = new Diagnostics(workspace);
  const all = () =>
    [...finish(results.addTo(finish(ours.update()))).values()].flat().filter(({ code }) => code !== 'import-unused');
  const textOf = ({ path, start, end }) => files.source(path).text.slice(start, end);
  return {
    ...project,
    failures,
    all,
    shown: () => all().map(({ location, code }) => `${lineOf(location)} [${textOf(location)}] ${code}`),
    notesOf: ({ related }) => related.map(({ location }) => lineOf(location)),
    edit: (name, change) => files.setBuffer(project.pathOf(name), change(files.source(project.pathOf(name)).text)),
  };
}

/** A shell script with a compiler's name and a library of its own. Gives its path. */
export function fakeCompiler(name, script, others = {}) {
  const root = writeTree({ [`bin/${name}`]: `#!/bin/sh\n${script}\n`, 'import/object.d': 'module object;', ...others });
  for (const each of fs.readdirSync(`${root}/bin`)) fs.chmodSync(`${root}/bin/${each}`, 0o755);
  return `${root}/bin/${name}`;
}
