import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { writeTree } from '../support/tree';

// editors.test.ts runs what is printed for Neovim and Emacs.
test.each([
  ['nvim', ['dist/dmodls.js', 'client-stub/nvim']],
  ['emacs', ['dist/dmodls.js', 'client-stub/emacs']],
  ['helix', ['dist/dmodls.js']],
])('setup %s prints the real paths when run through a link', (editor, files) => {
  const installation = fs.realpathSync(path.join(__dirname, '../..'));
  const link = `${writeTree({})}/dmodls`;
  fs.symlinkSync(`${installation}/dist/dmodls.js`, link);
  const { stdout } = spawnSync(process.execPath, [link, 'setup', editor], { encoding: 'utf8' });
  for (const file of files) expect(stdout).toContain(`"${installation}/${file}"`);
  expect(stdout).toContain(`"${process.execPath}"`);
});
