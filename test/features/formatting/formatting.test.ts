import path from 'node:path';
import fc from 'fast-check';
import { applyEdits } from '../../../server/features/edits/edit';
import { formatting } from '../../../server/features/formatting/formatting';
import { whiteSpaceEdits } from '../../../server/features/formatting/white-space-edits';
import { openProject } from '../../support/project';
import { writeTree } from '../../support/tree';
import { standInForDfmt } from './stand-in';

/** The formatted text of the first file, or else the reason or the kind of the outcome. */
async function formatted(files, { script, dfmt = standInForDfmt(script), env = {}, ...options } = {}) {
  const { workspace, pathOf, cursors, root } = openProject(files, {
    settings: dfmt ? { dfmt } : {},
    env: { PATH: '/usr/bin:/bin', HOME: writeTree({}), ...env },
  });
  const document = pathOf(Object.keys(files)[0]);
  const range = cursors[0] && { start: cursors[0].offset, end: cursors[1].offset };
  options.prepare?.(workspace, root);
  const result = await formatting(workspace, document, { range, ...options });
  if (result.kind !== 'edits') return result.reason ?? result.kind;
  return applyEdits(workspace.files.source(document).text, result.edits);
}

test('the unsaved text is formatted, and keeps its line endings', async () => {
  const prepare = (workspace, root) => workspace.files.setBuffer(`${root}/a.d`, 'int   é;\r\nint  b;\r\n');
  expect(await formatted({ 'a.d': '' }, { prepare })).toBe('int é;\r\nint b;\r\n');
});

test('a byte order mark stays, and so does the text after __EOF__', async () => {
  const prepare = (workspace, root) => workspace.files.setBuffer(`${root}/a.d`, '\ufeffint  a;');
  expect(await formatted({ 'a.d': '' }, { prepare, script: "tail -c +4 | tr -s ' '" })).toBe('\ufeffint a;');
  expect(await formatted({ 'a.d': 'int  a;  __EOF__  x  y' })).toBe('int a; __EOF__  x  y');
});

test('a new file is formatted before its folder exists', async () => {
  const dfmt = standInForDfmt('[ -d "$2" ] && tr -s " "');
  const { workspace, files, pathOf } = openProject({ 'a.d': '' }, { settings: { dfmt } });
  files.setBuffer(pathOf('new/b.d'), 'int  b;');
  expect((await formatting(workspace, pathOf('new/b.d'))).edits).toHaveLength(1);
});

test('a member of one line gets the line ending of its .har', async () => {
  expect(await formatted({ 'a.har': '--- a.d\r\nint a;' }, { script: 'cat; echo' })).toBe('--- a.d\r\nint a;\r\n');
});

test('a range keeps the other lines as they are', async () => {
  expect(await formatted({ 'a.d': 'int  a;\nint  b$0;\nint  c;\n$1int  d;\n' })).toBe(
    'int  a;\nint b;\nint c;\nint  d;\n',
  );
});

test('a .har has its D members formatted, and a .sar none', async () => {
  const har = '--- a.d\nint  a;\n--- notes.txt\nx  y\n--- b.d\nint  b;\n';
  expect(await formatted({ 'post.har': har })).toBe('--- a.d\nint a;\n--- notes.txt\nx  y\n--- b.d\nint b;\n');
  expect(await formatted({ 'lib.sar/a.d': 'int  a;' })).toBe('int  a;');
});

test("dfmt is told the file's folder for its .editorconfig, and does not run there", async () => {
  const script = '[ "$1" = --config ] && [ -f "$2/.editorconfig" ] && [ ! -f .editorconfig ] && tr -s " "';
  expect(await formatted({ 'src/a.d': 'int  a;', 'src/.editorconfig': '' }, { script })).toBe('int a;');
});

test.each([
  ['a string', 'int a;\nauto s = "a  b";', undefined],
  ['two signs', 'int a;\nint b = a + +1;', "tr -d ' ' | sed 's/int/int /'"],
  ['a comment', 'int a;\n// note\n', 'grep -v note'],
  ['a last comment', 'int a;\n/* note */', "sed 's,/.*,,'"],
])('output that changes %s is refused', async (_, text, script) => {
  expect(await formatted({ 'a.d': text }, { script })).toMatch(/would change more than white space at a\.d:2\.$/);
});

test('a failure names the place or the cause', async () => {
  const unparsed = "echo 'stdin(2:7)[error]: Expected `;` instead of EOF' >&2; cat";
  expect(await formatted({ 'post.har': '--- a.d\nint a;\nint b\n' }, { script: unparsed })).toBe(
    'dfmt cannot read post.har:3: Expected `;` instead of EOF.',
  );
  expect(await formatted({ 'a.d': 'int a;' }, { script: 'echo Bad style >&2; exit 3' })).toMatch(
    /^a\.d was not formatted: .*dfmt ended with status 3: Bad style\.$/,
  );
  expect(await formatted({ 'a.d': 'int a;' }, { script: 'sleep 600', signal: AbortSignal.timeout(20) })).toBe(
    'cancelled',
  );
});

test("dfmt is found on PATH or in dub's cache, and a wrong setting is named", async () => {
  const files = { 'a.d': 'int  a;' };
  const PATH = `${path.dirname(standInForDfmt())}:/usr/bin:/bin`;
  expect(await formatted(files, { dfmt: '', env: { PATH } })).toBe('int a;');
  const HOME = writeTree({});
  standInForDfmt('exit 1', HOME, '.dub/packages/dfmt/0.9.0/dfmt/bin/dfmt');
  standInForDfmt(undefined, HOME, '.dub/packages/dfmt/0.15.1/dfmt/bin/dfmt');
  expect(await formatted(files, { dfmt: '', env: { HOME } })).toBe('int a;');
  expect(await formatted(files, { dfmt: '', env: { PATH: writeTree({}) } })).toBe('missing');
  expect(await formatted(files, { dfmt: '/no/dfmt' })).toContain('names /no/dfmt, which is not there');
  expect(await formatted(files, { dfmt: 'bin/dfmt' })).toContain('takes an absolute path');
});

test("a project's own dfmt is not run, on PATH or by name", async () => {
  const root = writeTree({ 'a.d': 'int  a;', 'dmodls.json': '{ "dfmt": "bin/dfmt" }' });
  const own = standInForDfmt(undefined, root);
  for (const [settings, PATH] of [
    [{}, `${root}/bin`],
    [{ dfmt: own }, ''],
  ]) {
    const { workspace } = openProject({}, { settings, env: { PATH, HOME: writeTree({}) } });
    expect((await formatting(workspace, `${root}/a.d`)).reason).toContain(
      'is not run, because it belongs to the project',
    );
  }
});

test('the edits give the formatted text, and touch only white space that differs', () => {
  const gap = fc.string({ unit: fc.constantFrom(' ', '\t', '\n'), maxLength: 4 });
  const word = fc.constantFrom('(', ';', 'é,', '"a b"', '/* c */', '😀;');
  fc.assert(
    fc.property(fc.array(fc.tuple(word, gap, gap)), (parts) => {
      const [text, wanted] = [1, 2].map((side) => parts.map((part) => `;${part[0]}${part[side]}`).join(''));
      const { edits } = whiteSpaceEdits(text, wanted, '\n');
      expect(applyEdits(text, edits)).toBe(wanted);
      expect(edits).toHaveLength(parts.filter((part) => part[1] !== part[2]).length);
    }),
    { seed: 15, numRuns: 200 },
  );
});
