import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { dependencies } from '../../server/features/dependencies/dependencies';
import { diagnose, Diagnostics } from '../../server/features/diagnostics/diagnostics';
import { definition } from '../../server/features/navigation/definition';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { Workspace } from '../../server/workspace/workspace';
import { removeTrees, writeInto, writeTree } from '../support/tree';

const name = fc.constantFrom('a', 'b', 'p', 'p.c', 'geo.x');
const file = fc.constantFrom(
  'source/a.d',
  'source/b.d',
  'source/p.d',
  'source/p/c.d',
  'source/p/package.d',
  'source/app.d',
  'source/geo/x.d',
);
const line = fc.oneof(
  { weight: 4, arbitrary: name.map((each) => `import ${each};`) },
  name.map((each) => `version (On) import ${each};`),
  name.chain((each) =>
    fc.constantFrom(`public import ${each};`, `mixin("import ${each};");`, `alias m = from!"${each}";`),
  ),
  fc.constant('template from(string name) { mixin("import from = " ~ name ~ ";"); }'),
  fc.constantFrom('', 'static this() {}', 'void main() {}', 'int thing;', 'auto use = thing;', 'int = ;'),
);
const text = fc
  .tuple(fc.option(name), fc.array(line, { maxLength: 4 }))
  .map(([declared, lines]) => [declared ? `module ${declared};` : '', ...lines].join('\n'));
const recipe = fc.constantFrom('{ "name": "x" }', '{ "name": "x", "versions": ["On"] }', '{ "name": ');
const change = fc.oneof(
  { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom('write', 'type'), file, text }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('prepend'), file, text: line }) },
  fc.record({ kind: fc.constantFrom('delete', 'close'), file }),
  fc.record({ kind: fc.constant('write'), file: fc.constant('source/geo.sar/geo/x.d'), text }),
  fc.record({ kind: fc.constant('write'), file: fc.constant('dub.json'), text: recipe }),
  fc.record({ kind: fc.constant('delete'), file: fc.constantFrom('dub.json', 'source/geo.sar', 'source/p') }),
);

function open(root, buffers, { roots = [], flags = [] } = {}) {
  const workspace = new Workspace(new FileStore(), {
    env: {},
    workingFolder: root,
    flags,
    clientSettings: undefined,
    systemRoot: root,
  });
  workspace.setInputs(
    roots.length > 0 ? [] : [root],
    roots.map((each) => path.join(root, each)),
  );
  for (const [buffer, contents] of buffers) workspace.files.setBuffer(buffer, contents);
  return workspace;
}

function answersOf(workspace, root, kept = new Diagnostics(workspace)) {
  const diagnostics = finish(kept.update());
  const jumps = ['source/app.d', 'source/a.d', 'source/p/c.d'].flatMap((each) => {
    const source = workspace.files.source(path.join(root, each));
    return [...(source?.text ?? '').matchAll(/;/g)].map(({ index }) => definition(workspace, source.path, index));
  });
  return { diagnostics, jumps, dependencies: finish(dependencies(workspace)) };
}

test('an edit redoes only the analyses that it bears on', () => {
  const root = writeTree({ 'app.d': 'import a;', 'a.d': '' });
  const [app, post] = ['app.d', 'post.har'].map((each) => path.join(root, each));
  const live = open(root, new Map([[post, '--- b.d\n']]));
  const analysisAfter = (file, contents) => {
    live.files.setBuffer(file, contents);
    finish(diagnose(live));
    return live.analysisOf(live.tableFor(app)).result;
  };
  const first = analysisAfter(app, 'import a;');
  expect(analysisAfter(app, '\nimport a; int x;')).toBe(first);
  expect(analysisAfter(post, '--- b.d\nimport gone;')).toBe(first);
  expect(finish(diagnose(live)).map(({ code }) => code)).toContain('import-unresolved');
  expect(analysisAfter(app, 'import a, b;')).not.toBe(first);
});

test('an edit under thousands of conditions is absorbed', () => {
  const root = writeTree({ 'app.d': '' });
  const [live, file] = [open(root, new Map()), path.join(root, 'app.d')];
  const chain = 'version (A) import a; else '.repeat(20_000);
  for (const head of ['', 'import gone;']) live.files.setBuffer(file, `${head} ${chain} {}`);
  expect(finish(diagnose(live)).filter(({ code }) => code === 'import-unresolved')).toHaveLength(1);
});

test('after any edits and changes on disk, a workspace answers as a new one does', () => {
  fc.assert(
    fc.property(fc.array(change, { minLength: 6, maxLength: 14 }), (changes) => {
      const root = writeTree({
        'source/app.d': 'import a, b; void main() {}',
        'source/a.d': 'module a;',
        'source/b.d': 'module b;',
      });
      const buffers = new Map();
      const live = open(root, buffers);
      const kept = new Diagnostics(live);
      for (const { kind, file: relative, text: contents } of changes) {
        const full = path.join(root, relative);
        if (kind === 'write') writeInto(root, { [relative]: contents });
        if (kind === 'delete') fs.rmSync(full, { force: true, recursive: true });
        if (kind === 'type') buffers.set(full, contents);
        if (kind === 'prepend')
          buffers.set(full, (live.files.source(full)?.text ?? '').replace(/\n|$/, `\n${contents}\n`));
        if (kind === 'type' || kind === 'prepend') live.files.setBuffer(full, buffers.get(full));
        else if (kind === 'close' && buffers.delete(full)) live.files.closeBuffer(full);
        else for (const known of live.files.knownPaths()) live.files.verify(known);
        expect(answersOf(live, root, kept)).toEqual(answersOf(open(root, buffers), root));
      }
      removeTrees();
    }),
    { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 25) },
  );
}, 3_600_000);

const NAMES = ['a', 'b', 'c', 'p', 'p.x', 'p.y', 'q', 'q.z'];
const statement = fc.oneof(
  {
    weight: 6,
    arbitrary: fc
      .tuple(
        fc.constantFrom(
          '@',
          '@',
          '@',
          '@',
          'version (On) @',
          'struct S { @ }',
          'void f() { @ }',
          'mixin template T() { @ }',
        ),
        fc.constantFrom(...NAMES, 'gone', 'a.gone'),
      )
      .map(([place, imported]) => place.replace('@', `import ${imported};`)),
  },
  fc.constantFrom(
    'static this() {}',
    'version = On;',
    'mixin template T() { static this() {} }',
    'struct M { mixin T; }',
    'int = ;',
  ),
);
const body = fc.array(statement, { maxLength: 4 }).map((lines) => lines.join('\n'));
const declaredName = fc.oneof({ weight: 5, arbitrary: fc.constant('own') }, fc.constantFrom(undefined, ...NAMES));
const FORMS = [{}, { roots: ['app.d'], flags: ['-i'] }, { roots: ['app.d', 'b.d', 'p/x.d'] }];

test('after edits to imports, some of them overtaking an update, the kept graph answers as a new one does', () => {
  const modules = fc.tuple(...NAMES.map(() => fc.tuple(declaredName, body)));
  const edit = fc.record({ at: fc.nat(NAMES.length), body, deprecates: fc.nat(9), steps: fc.nat(60) });
  const codes = new Set();
  fc.assert(
    fc.property(
      modules,
      fc.constantFrom(...FORMS),
      fc.array(edit, { minLength: 8, maxLength: 10 }),
      (initial, form, edits) => {
        const files = NAMES.map((each, index) => {
          const declared = initial[index][0] === 'own' ? each : initial[index][0];
          const file = each === 'p' ? 'p/package.d' : `${each.replace('.', '/')}.d`;
          return { file, head: declared ? `module ${declared};` : '', text: initial[index][1] };
        });
        files.push({ file: 'app.d', head: 'module app; void main() {}', text: 'import a, p;' });
        const root = writeTree(Object.fromEntries(files.map(({ file, head, text }) => [file, `${head}\n${text}`])));
        const buffers = new Map();
        const live = open(root, buffers, form);
        const kept = new Diagnostics(live);
        const table = finish(live.projects()) && live.tableFor(path.join(root, 'app.d'));
        for (const { at, body: contents, deprecates, steps } of edits) {
          const { file, head } = files[at];
          const full = path.join(root, file);
          buffers.set(full, `${head && deprecates === 5 ? 'deprecated ' : ''}${head}\n${contents}`);
          live.files.setBuffer(full, buffers.get(full));
          if (steps % 3 === 1) {
            const abandoned = kept.update();
            for (let step = 0; step < steps; step++) abandoned.next();
            continue;
          }
          const answers = answersOf(live, root, kept);
          expect(answers).toEqual(answersOf(open(root, buffers, form), root));
          for (const { code } of [...answers.diagnostics.values()].flat()) codes.add(code);
        }
        expect(live.tableFor(path.join(root, 'app.d'))).toBe(table);
        removeTrees();
      },
    ),
    { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 40) },
  );
  expect([...codes]).toEqual(
    expect.arrayContaining(['import-order-dependent', 'module-constructor-cycle', 'import-deprecated']),
  );
}, 3_600_000);

describe('the kept diagnostics', () => {
  function start(check) {
    const root = writeTree({ 'app.d': 'import a, b;', 'a.d': 'import gone;', 'b.d': 'import a;' });
    const live = open(root, new Map());
    const kept = new Diagnostics(live, { fileChecks: check && [check] });
    const edit = (file, contents) => live.files.setBuffer(path.join(root, file), contents);
    return { live, edit, update: (files) => finish(kept.update(files)), a: path.join(root, 'a.d') };
  }

  test("keep a file's list until it or its text changes", () => {
    const { edit, update, a } = start();
    const first = update().get(a);
    expect(first.map(({ code }) => code)).toContain('import-unresolved');
    edit('app.d', 'import a, b; int x;');
    expect(update().get(a)).toBe(first);
    edit('app.d', 'import b;');
    expect(update().get(a)).toBe(first);
    edit('a.d', 'import\ngone;');
    expect(update().get(a)).not.toBe(first);
  });

  test('check again only the edited file and those that read it, the open ones first', () => {
    const checked = [];
    const { edit, update, a } = start(function* (table, source, reads) {
      yield checked.push(path.basename(source.path));
      if (source.path.endsWith('b.d')) reads.add(a);
      return [];
    });
    update();
    expect(checked.splice(0).sort()).toEqual(['a.d', 'app.d', 'b.d']);
    edit('a.d', 'import gone, b;');
    update([a]);
    expect(checked.splice(0)).toEqual(['a.d']);
    update();
    expect(checked).toEqual(['b.d']);
  });

  test('read no other file again after an edit to imports', () => {
    const { live, edit, update, a } = start();
    const sitesOfA = () => update() && live.analysisOf(live.tableFor(a)).result.graph.nodes.get(a).sites;
    const before = sitesOfA();
    edit('app.d', 'import b, a;');
    expect(sitesOfA()).toBe(before);
  });
});
