import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { CODE, HOVER, SIDE_BAR, TAB } from './editor';
import { writeSources } from './project';
import { trust } from './setting-checks';

export const README_CHECKS = {
  async "the README's screenshot"(editor, { home, folder }) {
    for (const added of ['.vscode', 'old', 'lib/geo.sar', 'source/shop/duty.d'])
      fs.rmSync(`${folder}/${added}`, { recursive: true, force: true });
    writeSources(folder);
    await trust(editor);
    await editor.page.setViewport({ width: 1180, height: 600 });
    await editor.command('Focus on D Archives View');
    await editor.command('Collapse Folders in Explorer');
    await editor.open('source/app.d');
    await editor.goTo(13, 10);
    await editor.press('F12');
    await editor.sees(TAB, 'std.sar/std/stdio.d');
    await editor.sees(`${SIDE_BAR}.selected`, 'stdio.d');
    await editor.open('source/app.d');
    await editor.goTo(15, 12);
    await editor.sees(CODE, 'total: int');
    await editor.command('Show or Focus Hover');
    await editor.sees(HOVER, /checkout.*Quick Fix/);
    const [shown] = await editor.texts('.monaco-workbench');
    assert.doesNotMatch(shown, new RegExp(`${path.basename(home)}|(?:^|\\s)/\\w+/`));
    await editor.screenshot(path.join(__dirname, '../../docs/vscode.png'));
  },
};
