// `npm run test:vscode [-- WORD...]` installs dist/dmodls.vsix in a real VS Code and uses it. Words select checks by name.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ARCHIVE_CHECKS } from './archive-checks';
import { Editor } from './editor';
import { LANGUAGE_CHECKS } from './language-checks';
import { BIN, writeProject } from './project';
import { README_CHECKS } from './readme-screenshot';
import { SETTING_CHECKS, UNTRUSTED_CHECKS } from './setting-checks';

const CHECKS = { ...UNTRUSTED_CHECKS, ...LANGUAGE_CHECKS, ...ARCHIVE_CHECKS, ...SETTING_CHECKS, ...README_CHECKS };

async function main(words) {
  const chosen = Object.entries(CHECKS).filter(
    ([name]) => words.length === 0 || words.some((word) => name.includes(word)),
  );
  if (chosen.length === 0) throw new Error(`No check is named so. There are:\n${Object.keys(CHECKS).join('\n')}`);
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'dmodls-vscode-')));
  const [folder, screens] = [`${home}/shop`, path.join(BIN, '../screens')];
  const editor = new Editor();
  const end = () => editor.stop().finally(() => fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => end().finally(() => process.exit(2)));
  let failures = 0;
  try {
    writeProject(folder);
    fs.mkdirSync(screens, { recursive: true });
    await editor.start({ home, folder, vsix: path.join(BIN, '../dmodls.vsix') });
    for (const [name, check] of chosen) {
      const fault = await check(editor, { home, folder }).catch((error) => error);
      console.log(fault ? `FAIL ${name}\n     ${fault.message}` : `ok   ${name}`);
      if (fault) failures++;
      await editor.screenshot(`${screens}/${name.replace(/\W+/g, '-')}.png`);
      await editor.tidy();
    }
  } finally {
    await end();
  }
  console.log(
    `${chosen.length - failures} passed, ${failures} failed. The screens are in ${path.relative('.', screens)}.`,
  );
  return failures > 0 ? 1 : 0;
}

main(process.argv.slice(2)).then(process.exit, (error) => {
  console.error(error.message);
  process.exit(2);
});
