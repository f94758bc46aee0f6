import { spawnSync } from 'node:child_process';
import { definition } from '../../server/features/navigation/definition';
import { openProject } from '../support/project';
import { hasTool } from '../support/tools';
import { membersOf } from '../support/tree';

// In these tests a comment before a name marks it. `/*a*/` labels a declaration. `/*>a*/` is a use whose answer must
// be that declaration alone, `/*>a,b*/` one that lists both, and `/*>*/` one that must have no answer.
const MARK = /\/\*(>?)([\w,]*)\*\//g;
const HAS_COMPILER = hasTool('ldc2');

/** Checks every marked use. Unless the text is meant to be broken, LDC must accept it, where it is installed. */
export function expectDefinitions(har, { compiles = true, flags = [] } = {}) {
  const members = har.includes('--- ') ? membersOf(har) : { 'app.d': har };
  const project = openProject(members, { flags });
  const marks = Object.entries(members).flatMap(([name, text]) =>
    [...text.matchAll(MARK)].map((match) => ({
      path: project.pathOf(name),
      start: match.index + match[0].length,
      isUse: match[1] === '>',
      label: match[2],
    })),
  );
  const labelOf = (location) =>
    marks.find(({ path, start, isUse }) => !isUse && path === location.path && start === location.start)?.label ??
    project.lineOf(location);
  const uses = marks.filter(({ isUse }) => isUse);
  const found = uses.map((use) => definition(project.workspace, use.path, use.start).map(labelOf).join());
  const described = (labels) => labels.map((label, index) => `${project.lineOf(uses[index])} -> ${label}`);
  expect(uses).not.toEqual([]);
  expect(described(found)).toEqual(described(uses.map(({ label }) => label)));
  if (!compiles || !HAS_COMPILER) return;
  const { stderr } = spawnSync('ldc2', ['-o-', '-d', ...Object.keys(members)], { cwd: project.root, encoding: 'utf8' });
  expect(stderr).toBe('');
}
