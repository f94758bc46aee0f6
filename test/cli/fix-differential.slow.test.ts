import { spawnSync } from 'node:child_process';
import { draftFixes } from '../../server/cli/fix';
import { writeDraft } from '../../server/cli/fix-output';
import { diagnose } from '../../server/features/diagnostics/diagnostics';
import { finish } from '../../server/files/work';
import { randomProjects } from '../modules/random-project';
import { textsIn } from '../support/editing';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';
import { removeTrees } from '../support/tree';

const RUNS = Number(process.env.FUZZ_RUNS ?? 40);

function fix(files, { roots, flags }) {
  const { root, workspace, pathOf, nameOf } = openProject(files, { roots, flags });
  const inputs = { workspace, workingFolder: root, folders: [], roots: roots.map(pathOf), show: nameOf };
  const { draft } = draftFixes(inputs, flags, (each) => finish(diagnose(each.workspace)));
  return { root, draft, write: () => writeDraft(draft, inputs) };
}

/** Which module each import gets, as the compiler prints it; undefined if the build fails. */
function bindings(root, { roots, flags }) {
  const { status, stderr } = spawnSync('ldc2', ['-o-', ...flags, ...roots], { cwd: root, encoding: 'utf8' });
  return status === 0 ? [...new Set(stderr.replaceAll('/package.d', '.d').match(/^BOUND .*$/gm))].sort() : undefined;
}

withTool('ldc2')(
  'fixing a random project is idempotent, and one that builds keeps building with the same bindings',
  () => {
    let fixedCount = 0;
    for (const [project] of randomProjects(7, RUNS).map(({ orders }) => orders)) {
      const { root, draft, write } = fix(project.files, project);
      if (draft.size === 0) continue;
      fixedCount++;
      const before = bindings(root, project);
      write();
      // Under its right name, `-i` may compile a module further and so print more.
      const expected = { ...project, bindings: expect.arrayContaining(before ?? []) };
      if (before) expect({ ...project, bindings: bindings(root, project) }).toEqual(expected);
      expect({ ...project, left: fix(textsIn(root), project).draft.size }).toEqual({ ...project, left: 0 });
      removeTrees();
    }
    expect(fixedCount).toBeGreaterThan(RUNS / 10);
  },
  RUNS * 2000,
);
