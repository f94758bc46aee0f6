import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fillSwitch } from '../../../server/features/code-actions/fill-switch';
import { implementMembers } from '../../../server/features/code-actions/implement-members';
import { withTool } from '../../support/tools';
import { CLASSES, outcomeOf, SWITCHES } from './missing-code';

describe.each([
  ['implementing', implementMembers, CLASSES],
  ['filling in', fillSwitch, SWITCHES],
])('%s compiles', (_, action, cases) => {
  for (const [title, app, lib, parts] of cases) {
    withTool('ldc2')(`with ${title}`, () => {
      const outcome = outcomeOf(action, { app, lib });
      expect(outcome).toHaveProperty('text');
      const { text, project } = outcome;
      for (const part of parts) expect(text).toContain(part);
      fs.writeFileSync(project.pathOf('app.d'), text);
      const { stderr } = spawnSync('ldc2', ['-o-', '-w', '-de', 'app.d'], { cwd: project.root, encoding: 'utf8' });
      expect(stderr && text + stderr).toBe('');
    });
  }
});
