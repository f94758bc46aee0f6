import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { diagnose } from '../../server/features/diagnostics/diagnostics';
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

function open(root, buffers) {
  const workspace = new Workspace(new FileStore(), {
    env: {},
    workingFolder: root,
    flags: [],
    clientSettings: undefined,
    systemRoot: root,
  });
  workspace.setInputs([root]);
  for (const [buffer, contents] of buffers) workspace.files.setBuffer(buffer, contents);
  return workspace;
}

function answersOf(workspace, root) {
  const diagnostics = finish(diagnose(workspace));
  const jumps = ['source/app.d', 'source/a.d', 'source/p/c.d'].flatMap((each) => {
    const source = workspace.files.source(path.join(root, each));
    return [...(source?.text ?? '').matchAll(/;/g)].map(({ index }) => definition(workspace, source.path, index));
  });
  return { diagnostics, jumps };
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
        expect(answersOf(live, root)).toEqual(answersOf(open(root, buffers), root));
      }
      removeTrees();
    }),
    { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 60) },
  );
}, 3_600_000);
