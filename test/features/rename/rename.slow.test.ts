import { prepareRename, rename } from '../../../server/features/rename/rename';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { compilerErrors, openMarked, placesOf, renameAt, writeEdits } from '../references/marked';
import { RENAMES } from './renames';

function expectRenamed(project, cursors = project.marks) {
  for (const cursor of cursors) {
    const outcome = renameAt(project, cursor);
    expect(outcome.reason ?? outcome.doubts.at(0)?.reason ?? placesOf(project, outcome.edits)).toEqual(
      placesOf(project, project.marks),
    );
  }
}

describe.each(RENAMES.map(([title, har, ...flags]) => [title, har, flags]))('%s', (_, har, flags) => {
  (/import std|\bstring\b/.test(har) ? withTool('ldc2') : test)('is renamed alike from each place', () =>
    expectRenamed(openMarked(har)),
  );

  withTool('ldc2')('compiles afterwards', () => {
    const project = openMarked(har);
    writeEdits(project, renameAt(project, project.marks[0]));
    for (const each of flags.length > 0 ? flags : [[]]) expect(compilerErrors(project, each)).toBe('');
  });
});

test('named arguments and interpolated strings follow a parameter', () => {
  expectRenamed(
    openMarked(`--- a.d
      auto pad(int $1width, int height) { return i"$($1width) width"; }
      void crop(int width) {}
      --- b.d
      import a;
      void f(int width) { pad($1width: width, height: 1); crop(width: 2); }`),
  );
});

test('named arguments follow a field', () => {
  expectRenamed(openMarked(`--- a.d\nstruct Size { int $1width; }\nauto size = Size($1width: 1);`));
});

test('an alias that keeps the name follows its target', () => {
  const project = openMarked(`--- a.d
    void $1open(int) {}
    --- b.d
    static import a;
    alias $1open = a.$1open;
    void $1open(string) { $1open(1); }`);
  expectRenamed(project, project.marks.slice(0, 1));
});

test("the modules of a package's other configurations are renamed too", () => {
  expectRenamed(
    openMarked(`--- dub.sdl
      name "tool"
      configuration "one" {
        sourcePaths "one"
        importPaths "one"
      }
      configuration "two" {
        sourcePaths "two"
        importPaths "two"
      }
      --- one/backend.d
      void $1draw() {}
      --- two/backend.d
      void $1draw() {}
      --- source/tool.d
      import backend;
      void f() { $1draw(); }`),
  );
});

test('a module of the same name in another project is left alone', () => {
  expectRenamed(
    openMarked(`--- one/dub.sdl
      name "one"
      --- one/source/lib.d
      struct S { void $1go() { $1go(); } }
      --- two/dub.sdl
      name "two"
      --- two/source/lib.d
      struct S { void go() {} }
      void f(T)(T t) { t.go(); }`),
  );
});

test('an unsaved buffer is renamed as it stands', () => {
  const project = openMarked(`--- a.d\nint $1total;\n--- b.d\nimport a;`);
  project.files.setBuffer(project.pathOf('b.d'), 'import a;\nint f() { return total; }');
  expect(placesOf(project, renameAt(project, project.marks[0]).edits)).toEqual(['a.d:1:5', 'b.d:2:18']);
});

test('a module name is passed on to the renaming of modules', () => {
  const project = openMarked(`--- net/http.d\nmodule net.http;\n--- app.d\nimport net.$1http;`);
  const [{ path, offset }] = project.marks;
  expect(prepareRename(project.workspace, path, offset)).toMatchObject({ name: 'http', start: offset });
  expect(renameAt(project, project.marks[0]).moves.map(({ to }) => project.nameOf(to))).toEqual(['net/fresh.d']);
});

test('prepare gives the word, nothing off a name, and refuses what is plain', () => {
  const project = openMarked(`--- a.d\nint to$1tal = $1 1;\n$1Object object;\nvoid $1main() {}`);
  const [word, space, foreign, main] = project.marks.map(({ path, offset }) =>
    prepareRename(project.workspace, path, offset),
  );
  expect(word).toMatchObject({ kind: 'renamable', name: 'total', start: 4, end: 9 });
  expect(space).toBeUndefined();
  expect(foreign.reason).toMatch(/`Object` cannot be renamed/);
  expect(main.reason).toMatch(/the compiler looks for that name/);
});

test('names a file that it could not read', () => {
  const { workspace, cursors } = openProject({ 'lib.d': 'int $0total;', 'blob.d': Buffer.alloc(300, 1) });
  const { edits, caveats } = finish(rename(workspace, cursors[0].path, cursors[0].offset, 'sum'));
  expect(edits).toHaveLength(1);
  expect(caveats).toEqual([expect.stringMatching(/blob\.d.*binary/)]);
});
