import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { addImportActions } from '../../../server/features/code-actions/add-import';
import { completion } from '../../../server/features/completion/completion';
import { prepareCompletion } from '../../../server/features/completion/preparation';
import { applyEdits } from '../../../server/features/edits/edit';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { withoutPhobos } from '../completion/completion-library';

const LIBRARY = {
  'dub.json': '{ "name": "app", "dependencies": { "geo": { "path": "geo" } } }',
  'geo/dub.json': '{ "name": "geo" }',
  'geo/source/geo/package.d': 'module geo; public import geo.point; public import geo.internal.math : lerp;',
  'geo/source/geo/point.d': `module geo.point;
    struct Point { int x; }
    int norm(Point p) { return p.x; }
    private int concealed; package int packed; version (none) int switchedOff;`,
  'geo/source/geo/api.d': 'module geo.api; public import geo.internal.grid;',
  'geo/source/geo/internal/grid.d': 'module geo.internal.grid; struct Grid {}',
  'geo/source/geo/internal/math.d': 'module geo.internal.math; int lerp(int a) { return a; } int helperOnly;',
  'source/text.d': 'module text; string norm(string s) { return s; } struct Label {} enum { looseMember }',
};

/** With a tiny standard library, unless `hasPhobos`. */
function open(text, others = LIBRARY, { hasPhobos = false, ...options } = {}) {
  const settings = hasPhobos ? undefined : withoutPhobos();
  const project = openProject({ ...others, 'source/app.d': text }, { settings, ...options });
  const actionsAt = ({ path, offset }) =>
    finish(addImportActions(project.workspace, path, { start: offset, end: offset }));
  const [cursor] = project.cursors;
  return {
    ...project,
    actions: () => actionsAt(cursor),
    items() {
      finish(prepareCompletion(project.workspace, cursor.path));
      return finish(completion(project.workspace, cursor.path, cursor.offset)).items.filter((item) => item.importFrom);
    },
    /** Saves the edits, and gives the compiler's complaints. */
    compile(edits) {
      fs.writeFileSync(cursor.path, applyEdits(project.files.source(cursor.path).text, edits));
      const words = ['-o-', '-de', '-Isource', '-Igeo/source', 'source/app.d'];
      return spawnSync('ldc2', words, { cwd: project.root, encoding: 'utf8' }).stderr;
    },
  };
}

const titles = (...args) =>
  open(...args)
    .actions()
    .map(({ title }) => title);

describe('the code action', () => {
  test.each([
    ['La$0bel label;', ['Label from text']],
    ['int x = looseMember$0;', ['looseMember from text']],
    ['$0Point p;', ['Point from geo', 'Point from geo.point']],
    ['$0Grid g;', ['Grid from geo.api']],
    ['int x = $0lerp(1);', ['lerp from geo']],
    ['int x = $0helperOnly;', ['helperOnly from geo.internal.math']],
    ['auto x = $0norm(y);', ['norm from text', 'norm from geo', 'norm from geo.point']],
    ['auto x = "a".$0norm;', ['norm from text']],
    ['import geo.point : Point; auto x = Point().$0norm;', ['norm from geo.point', 'norm from geo']],
    ['geo.point.$0Point p;', ['geo.point']],
    ['import geo.api; geo.point.$0Point p;', ['geo.point']],
    ['$0geo.point.Point p;', ['geo.point']],
  ])('for %j', (text, expected) => {
    expect(titles(text)).toEqual(expected.map((words) => `Import ${words}`));
  });

  test.each([
    'int x = $0concealed;',
    'int x = $0packed;',
    'int x = $0switchedOff;',
    'int x = $0nowhereAtAll;',
    'import geo; $0Point p;',
    'struct Point {} $0Point p;',
    'void f(Point)($0Point p);',
    'import geo; geo.point.$0Point p;',
    'static import geo.point; alias m = geo.$0point;',
    'void f(T)(T value) { value.$0norm; }',
    'int $0Label;',
    '// $0Label',
    'struct S { int norm; } auto x = S().$0norm;',
    'struct S {} auto x = S.$0norm;',
    'auto x = 1.5.$0norm;',
  ])('is absent for %j', (text) => {
    expect(titles(text)).toEqual([]);
  });

  test('is preferred only where one declaration can be meant', () => {
    expect(
      open('$0Point p;')
        .actions()
        .map(({ isPreferred }) => isPreferred),
    ).toEqual([true, false]);
    expect(
      open('auto x = $0norm(y);')
        .actions()
        .some(({ isPreferred }) => isPreferred),
    ).toBe(false);
  });

  test('inside a package takes the declaring module, internal or not', () => {
    const files = Object.fromEntries(Object.entries(LIBRARY).filter(([name]) => name.startsWith('geo/')));
    const { workspace, cursors } = open('', {
      ...files,
      'geo/source/geo/line.d': 'module geo.line; $0Point a; $1Grid b; int c = $2packed;',
    });
    const found = cursors.map(({ path, offset }) =>
      finish(addImportActions(workspace, path, { start: offset, end: offset })),
    );
    expect(found.map((actions) => actions.map(({ title }) => title))).toEqual([
      ['Import Point from geo.point'],
      ['Import Grid from geo.internal.grid'],
      ['Import packed from geo.point'],
    ]);
  });

  test('puts near modules first, and deprecated or undeclared ones last', () => {
    const modules = {
      'source/aa/old.d': 'deprecated module aa.old; struct S {}',
      'source/aa/undeclared.d': 'struct S {}',
      'source/bb/far.d': 'module bb.far; struct S {}',
      'source/cc/near.d': 'module cc.near; struct S {}',
      'source/cc/user.d': 'module cc.user; $0S s;',
    };
    const found = titles('', modules, { flags: ['-Isource'] }).map((title) => title.split(' ').at(-1));
    expect(found).toEqual(['cc.near', 'bb.far', 'aa.old', 'aa.undeclared']);
  });

  test("takes another system's bindings only under its version", () => {
    const runtime = {
      'rt/object.d': 'module object;',
      'rt/std/stdio.d': 'module std.stdio;',
      'rt/core/sys/solaris/zone.d': 'module core.sys.solaris.zone; struct Zone {}',
    };
    const options = { settings: { stdlibPaths: ['rt'] } };
    expect(titles('$0Zone z;', runtime, options)).toEqual([]);
    expect(titles('version (Solaris) $0Zone z;', runtime, options)).toEqual(['Import Zone from core.sys.solaris.zone']);
  });

  test('finds names in an archive, but edits no member of one', () => {
    const archive = {
      'lib/zoo.sar/zoo/ape.d': 'module zoo.ape; struct Ape {}',
      'lib/zoo.sar/zoo/cage.d': 'module zoo.cage; Ap$1e ape;',
    };
    const project = open('$0Ape ape;', archive, { flags: ['-Ilib'] });
    expect(project.actions().map(({ title }) => title)).toEqual(['Import Ape from zoo.ape']);
    const { path, offset } = project.cursors[1];
    expect(finish(addImportActions(project.workspace, path, { start: offset, end: offset }))).toEqual([]);
    expect(finish(completion(project.workspace, path, offset)).items.filter((item) => item.importEdit)).toEqual([]);
  });

  test('follows an edit of the declaring file', () => {
    const project = open('$0Label label;');
    expect(project.actions()).toHaveLength(1);
    project.files.setBuffer(project.pathOf('source/text.d'), 'module text; private struct Label {}');
    expect(project.actions()).toEqual([]);
  });

  test('reads no other file for a name that is known', () => {
    const others = { ...LIBRARY, 'lib/far.d': 'module far;' };
    const project = open('int known; int x = $0known;', others, { flags: ['-Ilib'], roots: ['source/app.d'] });
    expect(project.actions()).toEqual([]);
    expect(project.files.hasRead(project.pathOf('lib/far.d'))).toBe(false);
  });

  withTool('ldc2')('makes the file compile', () => {
    const project = open('$0', LIBRARY, { hasPhobos: true });
    const path = project.cursors[0].path;
    for (const [text, word, title] of [
      ['void main() { writeln(1); }', 'writeln', 'writeln from std.stdio'],
      ['module app;\r\nvoid main() { [2, 1].sort; }', 'sort', 'sort from std.algorithm'],
      ['auto x = "1".to!int;', 'to', 'to from std.conv'],
      ['#!/usr/bin/env rdmd\nSysTime t;', 'SysTime', 'SysTime from std.datetime'],
      ['import std.array : array;\nauto x = "a b".split;', 'split', 'split from std.array'],
      ['void main() { malloc(1); }', 'malloc', 'malloc from core.stdc.stdlib'],
      ['void main() { write(1); }', 'write', 'write from std.stdio'],
      ['void main() { GC.collect; }', 'GC', 'GC from core.memory'],
      ['Duration d;', 'Duration', 'Duration from core.time'],
      ['auto x = [1].front;', 'front', 'front from std.range'],
      ['auto x = "a".format(); auto y = 1;', 'format', 'format from std.format'],
      ['void main() { std.stdio.writeln(); }', 'writeln', 'std.stdio'],
      ['@Label Object o;', 'Label', 'Label from text'],
      ['Grid g;', 'Grid', 'Grid from geo.api'],
      ['int x = 1.lerp;', 'lerp', 'lerp from geo'],
    ]) {
      project.files.setBuffer(path, text);
      const start = text.search(new RegExp(`\\b${word}\\b`));
      const [first] = finish(addImportActions(project.workspace, path, { start, end: start }));
      expect(first?.title).toBe(`Import ${title}`);
      expect(project.compile(first.effect.edits)).toBe('');
    }
  });
});

describe('completion', () => {
  const offered = (text) =>
    open(text)
      .items()
      .map(({ name, importFrom }) => `${name} from ${importFrom}`);

  test('offers names with their best module, the project first', () => {
    expect(offered('auto x = norm$0').slice(0, 2)).toEqual(['norm from text', 'norm from geo']);
    expect(offered('auto x = "a".norm$0')).not.toContain('norm from geo');
  });

  test.each(['int x = conceal$0', 'int x = helperOn$0', 'import text; Labe$0', 'int x = l$0', 'import geo : Labe$0'])(
    'offers no import in %j',
    (text) => expect(offered(text)).toEqual([]),
  );

  withTool('ldc2')('makes the file compile', () => {
    for (const [text, name] of [
      ['void main() { writel$0(1); }', 'writeln'],
      ['import std.stdio : writeln;\nvoid main() { ["a"].joi$0; }', 'joiner'],
      ['Poi$0 p;', 'Point'],
    ]) {
      const project = open(text, LIBRARY, { hasPhobos: true });
      const { importEdit } = project.items().find((item) => item.name === name);
      const { path, offset } = project.cursors[0];
      const word = { path, start: text.search(/\w+\$0/), end: offset, text: name };
      expect(project.compile([importEdit, word])).toBe('');
    }
  });
});
