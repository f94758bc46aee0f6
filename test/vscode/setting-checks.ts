import assert from 'node:assert/strict';
import fs from 'node:fs';
import { CHOICE, CODE, NOTICE, PROBLEM, STATUS, SUGGESTION, TAB, until, USER_SETTINGS } from './editor';
import { COLOUR, draft } from './language-checks';
import { write } from './project';

const TYPE_ERROR = /cannot implicitly convert.*compiler/;

/** Trust cannot be taken back without a reload, so this comes first. */
export const UNTRUSTED_CHECKS = {
  async 'the compiler check waits for trust'(editor, place) {
    await editor.sees(STATUS, 'Restricted Mode');
    const told = await settingsToldAfter(place, { 'dmodls.compilerCheck': 'save', 'dmodls.flags': ['-J/'] });
    assert.deepEqual([told.compilerCheck, told.flags], ['off', []]);
    write(`${place.folder}/.vscode/settings.json`, '{}');
    await trust(editor);
    await editor.open('source/shop/price.d');
    await editor.command('View: Focus Problems');
    await editor.open('source/shop/price.d');
    await editor.press('Control+KeyS');
    await editor.sees(PROBLEM, TYPE_ERROR);
  },
};

export const SETTING_CHECKS = {
  async 'a trusted project still cannot turn the check on or name a program'(editor, place) {
    await trust(editor);
    setUserSettings(place, { 'dmodls.compilerCheck': 'off' });
    await editor.command('View: Focus Problems');
    await editor.lacks(PROBLEM, TYPE_ERROR);
    const wishes = { compilerCheck: 'save', dfmt: `${place.home}/other/dfmt`, compiler: 'gdc' };
    const dotted = Object.fromEntries(Object.entries(wishes).map(([key, value]) => [`dmodls.${key}`, value]));
    for (const settings of [dotted, { dmodls: wishes }]) {
      const told = await settingsToldAfter(place, settings);
      assert.deepEqual([told.compilerCheck, told.dfmt], ['off', undefined]);
      await editor.open('source/app.d');
      await editor.sees(STATUS, /^LDC /);
    }
    write(`${place.folder}/.vscode/settings.json`, '{}');
    setUserSettings(place, {});
  },

  async 'the status item switches the dub configuration and the compiler'(editor) {
    await editor.open('source/app.d');
    const choose = async (name, status) => {
      await editor.click(STATUS, '(D 2.');
      await editor.sees(CHOICE, 'web');
      await editor.pick(name);
      await editor.sees(STATUS, status);
    };
    await editor.sees(STATUS, /^LDC \(D 2\.\d+\) · cli$/);
    await choose('web', /· web$/);
    await editor.styles('writeln', 'color', COLOUR.inactive);
    await choose('GDC', /^GDC .* web$/);
    await choose('The default compiler', /^LDC /);
    await choose('The default configuration', /· cli$/);
  },

  async "the doctor's report opens"(editor) {
    await editor.command("D: Show the Doctor's Report");
    await editor.sees(TAB, 'dmodls doctor');
    await editor.sees(CODE, 'Build: shop (configuration cli)');
  },

  async 'the settings page describes the settings, and one turns hints off'(editor) {
    await editor.command('Preferences: Open Workspace Settings');
    await editor.page.waitForSelector('.settings-header .monaco-editor.focused');
    await editor.type('@id:dmodls.typeHints');
    await editor.sees('.setting-item-contents', /Type Hints.*inferred types/);
    await editor.page.click('.setting-item-contents .setting-value-checkbox');
    await editor.open('source/app.d');
    await editor.sees(CODE, /count:\W*3/);
    await editor.lacks(CODE, 'total: int');
  },

  async 'dmodls.json completes from its schema'(editor, { folder }) {
    write(`${folder}/old/dmodls.json`, '// A comment is allowed.\n{\n\n}\n');
    await editor.open('old/dmodls.json');
    await editor.sees(STATUS, 'JSON with Comments');
    await editor.goTo(3, 1);
    await editor.press('Control+Space');
    await editor.sees(SUGGESTION, 'dubConfiguration');
  },

  async "formatting says that dfmt is missing, and then uses the user's"(editor, place) {
    await trust(editor);
    setUserSettings(place, { 'dmodls.dfmt': `${place.home}/tools/dfmt` });
    await settingsToldAfter(place, {}, (told) => told.dfmt);
    await draft(editor, 'int   wide;\n');
    await editor.command('Format Document');
    await editor.sees(NOTICE, /dfmt.*not there/);
    write(`${place.home}/tools/dfmt`, '#!/bin/sh\nexec sed "s/int  *wide/int\\nwide/"\n', 0o755);
    await editor.command('Format Document');
    await editor.sees(CODE, /^wide;$/);
  },
};

export async function trust(editor) {
  if (!(await editor.texts(STATUS)).includes('Restricted Mode')) return;
  await editor.command('Workspaces: Manage Workspace Trust');
  await editor.click('.workspace-trust-editor .monaco-button', /^Trust$/);
  await editor.lacks(STATUS, 'Restricted Mode');
  await editor.tidy();
}

/** In code-server, the settings that a workspace cannot hold are those of the remote machine. */
function setUserSettings({ home }, settings) {
  write(`${home}/data/Machine/settings.json`, JSON.stringify({ ...USER_SETTINGS, ...settings }));
}

let marks = 0;

/** Writes the workspace's settings with a mark among them, and gives the settings that the server logs with that mark. */
async function settingsToldAfter({ home, folder }, settings, isAwaited = () => true) {
  const mark = `Mark${++marks}`;
  const marked = { ...settings, 'dmodls.logLevel': 'info', 'dmodls.versions': [mark] };
  write(`${folder}/.vscode/settings.json`, JSON.stringify(marked));
  const logs = `${home}/data/logs`;
  return until(`the server to log ${mark}`, () =>
    fs
      .readdirSync(logs, { recursive: true })
      .filter((name) => name.endsWith('dmodls.log'))
      .flatMap((name) => [...fs.readFileSync(`${logs}/${name}`, 'utf8').matchAll(/Settings from the editor: (.*)/g)])
      .map(([, json]) => JSON.parse(json))
      .findLast((told) => told.versions?.[0] === mark && isAwaited(told)),
  );
}
