import { Diagnostics } from '../../../server/features/diagnostics/diagnostics';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';

const TEXT = 'int first = gone;\nint middle;\nint last = lost;\n';
const DEPENDENT = 'struct S { int a; }\nint get(T)(T t) {\n return t.nope;\n}\nvoid main() { get(S()); }';

function open(text) {
  const { workspace, pathOf } = openProject({ 'main.d': '', 'helpers.d': 'int helper;' });
  const path = pathOf('main.d');
  const diagnostics = new Diagnostics(workspace);
  const listed = (work) => finish(work).get(path) ?? [];
  const edit = (next) => workspace.files.setBuffer(path, (text = next));
  edit(text);
  return {
    edit,
    preview: () => listed(diagnostics.preview([path])),
    update: () => listed(diagnostics.update([path])),
    words: (list) => list.map(({ location }) => text.slice(location.start, location.end)),
  };
}

withTool('ldc2')('a preview has the errors of the edited lines, and the earlier findings at their new places', () => {
  const { edit, preview, update, words } = open(TEXT);
  update();
  edit(TEXT.replace('int middle;', 'int middle =\n  helper;'));
  const early = preview();
  expect(words(early)).toEqual(['gone', 'helper', 'lost']);
  expect(early).toEqual(update());
});

withTool('ldc2')(
  'a mistake that is mended goes at once, and what an edit does to other lines waits for the update',
  () => {
    const { edit, preview, update, words } = open(TEXT);
    update();
    edit(TEXT.replace('first = gone', 'lost = 1'));
    expect(words(preview())).toEqual(['lost']);
    expect(update()).toEqual([]);
  },
);

withTool('ldc2')('the first preview seeks no import, and leaves out what depends on the build', () => {
  const { preview, update, words } = open('int a = helper;\nversion (X) {} else int b = gone;\n');
  expect(preview()).toMatchObject([{ message: '`helper` is not defined.' }]);
  expect(words(update())).toEqual(['helper', 'gone']);
  expect(update()[0].message).toContain('`helpers`');
});

withTool('ldc2').each([
  ['', 'int a = gone;'],
  ['int a = gone;', ''],
  ['int a = gone;\n', 'int a = gone;\nint b = gone;\n'],
  ['\n\nint a = gone;', '\nint a = gone;'],
  ['int a = gone;\r\nint b = lost;', 'int b = lost;'],
  ['int a = 1 + gone;', 'int a = 1 +\ngone;'],
  [DEPENDENT, DEPENDENT.replace('nope;', 'nope; ')],
])('from %j to %j the preview equals the update', (before, after) => {
  const { edit, preview, update } = open(before);
  update();
  edit(after);
  expect(preview()).toEqual(update());
});

const PADDING = `/*${' '.repeat(30_000)}*/`;
const MEMBER = 'struct S {}\nint b = S().lost;\n';

withTool('ldc2').each([
  ['a syntax error before any name', `int a = gone;\nint c = ;\n`, [';'], 2],
  ['in a large file, a name before any member', `${PADDING}${MEMBER}int a = gone;`, ['gone'], 2],
  ['a member if no name is absent', `${PADDING}${MEMBER}`, ['lost'], 1],
])('the first preview shows %s', (_, text, first, count) => {
  const { preview, update, words } = open(text);
  expect(words(preview())).toEqual(first);
  expect(update()).toHaveLength(count);
});
