import { Diagnostics } from '../../server/features/diagnostics/diagnostics';
import { FileStore } from '../../server/files/file-store';
import { finish, SharedWork } from '../../server/files/work';
import { Workspace } from '../../server/workspace/workspace';
import { writeTree } from '../support/tree';

/** As in an editor that has no folder open. */
function editor() {
  const root = writeTree({
    'app/dub.sdl': 'name "app"',
    'app/source/one.d': 'module one;\nimport nowhere;\n',
    'app/source/two.d': 'module two;\n',
    'other/main.d': 'void main() {}\n',
  });
  const files = new FileStore();
  const workspace = new Workspace(files, { env: {}, workingFolder: root, flags: [], clientSettings: undefined });
  workspace.setInputs([]);
  const open = (name) => {
    files.setBuffer(`${root}/${name}`, files.savedText(`${root}/${name}`));
    return `${root}/${name}`;
  };
  return { workspace, open };
}

afterEach(() => jest.restoreAllMocks());

test('the open files of a package outside the folders share its table', () => {
  const { workspace, open } = editor();
  const [one, two] = [open('app/source/one.d'), open('app/source/two.d')];
  finish(workspace.projects());
  expect(workspace.tableFor(two) === workspace.tableFor(one)).toBe(true);
});

test.each(['app/source/two.d', 'other/main.d'])('a slow discovery for %s takes no error from a preview', (name) => {
  // No short wait completes any work, as in a large project.
  jest.spyOn(SharedWork.prototype, 'advance').mockImplementation(function () {
    return this.result;
  });
  const { workspace, open } = editor();
  const diagnostics = new Diagnostics(workspace);
  finish(workspace.projects());
  const one = open('app/source/one.d');
  expect(workspace.guessedProjectOf(one)).toBeDefined();
  const codesIn = (work) => (finish(work).get(one) ?? []).map(({ code }) => code);
  expect(codesIn(diagnostics.update())).toContain('import-unresolved');
  expect(codesIn(diagnostics.preview([one, open(name)]))).toContain('import-unresolved');
});
