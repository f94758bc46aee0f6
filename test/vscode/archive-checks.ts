import { CHOICE, CODE, NOTICE, SIDE_BAR, STATUS, TAB, until } from './editor';
import { pack, write } from './project';

export const ARCHIVE_CHECKS = {
  async 'a definition opens a read-only member, and leads on from there'(editor) {
    await editor.open('source/app.d');
    await editor.goTo(9, 56);
    await editor.press('F12');
    await editor.sees(TAB, /^std\.sar\/std\/algorithm\/iteration\.d$/);
    await editor.sees(CODE, 'auto sum(');
    await editor.type('x');
    await editor.sees('.monaco-editor-overlaymessage', 'A member of an archive is read-only.');
    await editor.press('Escape');
    await editor.command('D: Open Module');
    await editor.pick('std.algorithm', /^std\.algorithm ?lib\/std\.sar\/std\/algorithm\/package\.d/);
    await editor.sees(TAB, 'std.sar/std/algorithm/package.d');
    await editor.click(`${CODE} span span`, /^searching$/);
    await editor.press('F12');
    await editor.sees(TAB, 'std.sar/std/algorithm/searching.d');
  },

  async 'a list of references names members by their archive'(editor) {
    await editor.open('source/app.d');
    await editor.goTo(9, 56);
    await editor.command('References: Find All References');
    await editor.sees(SIDE_BAR, /^iteration\.d ?std\.sar\/std\/algorithm\b/);
  },

  async 'an archive unfolds like a folder'(editor) {
    await editor.open('lib/std.sar');
    await editor.click(SIDE_BAR, /^algorithm$/);
    await editor.click(SIDE_BAR, /^comparison\.d$/);
    await editor.sees(TAB, 'std.sar/std/algorithm/comparison.d');
    await editor.sees(CODE, 'Written in the D programming language');
  },

  async 'a search in archives leads to the line, and a bad pattern is explained'(editor) {
    const search = async (pattern) => {
      await editor.command('D: Search in Archives');
      await editor.sees('.quick-input-widget', 'regular expression');
      await editor.type(`${pattern}\n`);
    };
    await search('^struct File$');
    await editor.sees(CHOICE, /^struct File std\.sar\/std\/stdio\.d:\d+$/);
    await editor.press('Enter');
    await editor.sees(TAB, 'std.sar/std/stdio.d');
    await editor.sees(CODE, /^struct File$/);
    await search('(open');
    await editor.sees(NOTICE, /regular expression/i);
  },

  async 'an open member follows its archive'(editor, { folder }) {
    const packGeo = (name) => {
      write(`${folder}/../packing/geo/a b/point.d`, `struct ${name} {}\n`);
      pack(`${folder}/../packing/geo`, `${folder}/lib`);
    };
    packGeo('Point');
    await editor.open('lib/geo.sar');
    await editor.click(SIDE_BAR, /^a b$/);
    await editor.click(SIDE_BAR, /^point\.d$/);
    await editor.sees(CODE, 'struct Point');
    await editor.sees(STATUS, '(D 2.');
    packGeo('Vector');
    await editor.sees(CODE, 'struct Vector');
  },

  async 'a member is open again after a reload'(editor) {
    await editor.command('D: Open Module');
    await editor.pick('std.ascii');
    await editor.sees(CODE, 'module std.ascii;');
    await Promise.all([editor.page.waitForNavigation({ timeout: 0 }), editor.command('Developer: Reload Window')]);
    await editor.sees(TAB, 'std.sar/std/ascii.d');
    await editor.sees(CODE, 'module std.ascii;');
    await editor.sees(STATUS, '(D 2.');
  },

  async 'a damaged archive is refused with the cause'(editor, { folder }) {
    write(`${folder}/old/damaged.sar`, 'This is no archive.\n');
    await editor.open('old/damaged.sar');
    const textOf = (frame) => frame.evaluate(() => document.body.innerText).catch(() => '');
    await until('the cause', async () =>
      (await Promise.all(editor.page.frames().map(textOf))).some((text) =>
        /damaged\.sar cannot be read: \w/.test(text),
      ),
    );
  },
};
