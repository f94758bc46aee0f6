import fs from 'node:fs';
import path from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import { archiveUrisOf } from '../../server/project/discover';
import { settingsSchema } from '../../server/project/settings-schema';
import { discover } from './discovery';

const repository = path.join(__dirname, '../..');
const withSettings = (text, options = undefined) =>
  discover({ 'dmodls.json': text, 'src/app.d': 'void main() {}' }, options);

test('the shipped JSON Schema is the validator (UPDATE_SCHEMA=1 rewrites it)', () => {
  const file = path.join(repository, 'dmodls.schema.json');
  const schema = {
    title: 'dmodls settings',
    allowComments: true,
    allowTrailingCommas: true,
    ...toJsonSchema(settingsSchema()),
  };
  if (process.env.UPDATE_SCHEMA) fs.writeFileSync(file, `${JSON.stringify(schema, undefined, 2)}\n`);
  expect(JSON.parse(fs.readFileSync(file, 'utf8'))).toEqual(schema);
});

test('a stored settings file with every key opens whole', () => {
  const text = fs.readFileSync(path.join(repository, 'fixtures/settings/dmodls.json'), 'utf8');
  for (const key of Object.keys(settingsSchema().entries)) expect(text).toContain(`"${key}"`);
  const { root, projects, builds, problems } = discover({
    'dmodls.json': text,
    'dub.sdl': 'name "app"\nsourcePaths "tools"\nconfiguration "cli" {\n}\nconfiguration "gui" {\n}',
    'tools/start.d': '',
    'lib/geo.sar/geo/point.d': '',
    'runtime/object.d': '',
    'runtime/std.sar/std/stdio.d': '',
    'generated/table.d': '',
  });
  expect(problems).toEqual([]);
  expect(builds).toMatchObject([
    {
      label: 'app (configuration gui)',
      importPaths: ['lib', 'mirror/net'],
      library: ['runtime'],
      roots: ['tools/start.d'],
      versions: ['Fast', 'Have_app'],
      unittest: true,
      frontend: 111,
      importBindings: true,
      mirrors: { 'https://example.org/d': `${root}/mirror` },
    },
  ]);
  expect(projects[0].severities).toEqual({ 'module-name-mismatch': 'error', 'module-shadowed': 'off' });
  expect(projects[0].excludes(`${root}/generated/table.d`)).toBe(true);
});

test.each([
  ['"importPath": []', 'warning', 'Did you mean "importPaths"?'],
  ['"constructor": 1', 'warning', 'There is no setting'],
  ['"archiveUris": "file"', 'warning', "editor's settings"],
  ['"importPaths": "src"', 'error', 'takes a list of paths'],
  ['"importPaths": ["nowhere"]', 'warning', 'nowhere, which does not exist'],
  ['"frontend": 2.111', 'error', 'a version in quotes'],
  ['"severity": {"x": "loud"}', 'error', '"hint" or "off"'],
  ['"severity": ["off"]', 'error', 'an object that maps'],
  ['"flags": ["-sar=maybe"]', 'error', '"on" or "off"'],
  ['"roots": ["*.c"]', 'warning', 'no such source file'],
  ['"exclude": [', 'error', 'not valid JSON'],
])('%s is reported at its line, and the other keys count', (line, severity, message) => {
  const { problems, builds } = withSettings(`{"versions": ["Kept"],\n${line}}`);
  expect(problems).toEqual([expect.stringContaining(`dmodls.json:2 ${severity} project-invalid`)]);
  expect(problems[0]).toContain(message);
  expect(builds[0].versions).toEqual(['Kept']);
});

test('the valid items of a list count', () => {
  expect(withSettings('{"versions": ["A", 1, "B"]}').builds[0].versions).toEqual(['A', 'B']);
});

test('the client overrides the file key by key, and flags add to both', () => {
  const text = '{"versions": ["File"], "frontend": "2.105", "severity": {"a": "off", "b": "off"}}';
  const clientSettings = {
    versions: ['Client'],
    severity: { b: 'hint' },
    archiveUris: 'virtual',
    roots: null,
    mirrors: [],
  };
  const { projects, builds, problems } = withSettings(text, { clientSettings, flags: ['-version=Flag'] });
  expect(problems).toEqual([]);
  expect(builds[0]).toMatchObject({ versions: ['Client', 'Flag'], frontend: 105 });
  expect(projects[0].severities).toEqual({ a: 'off', b: 'hint' });
});

test("the client's faults have no file", () => {
  expect(withSettings('', { clientSettings: { versions: 'A' } }).problems).toEqual([
    expect.stringContaining("- warning project-invalid: In the editor's settings"),
  ]);
});

test('roots take globs and keep their order', () => {
  const tree = {
    'dmodls.json': '{"roots": ["z.d", "src/**/*.d"]}',
    'z.d': '',
    'a.d': '',
    'src/net/b.d': 'module net.b;',
  };
  expect(discover(tree).builds).toMatchObject([{ roots: ['z.d', 'src/net/b.d'], looseFiles: ['a.d'] }]);
});

test('a settings file serves the packages below it, and its faults are reported once', () => {
  const tree = {
    'dmodls.json': '{"versions": ["All"], "odd": 1}',
    'a/dub.json': '{}',
    'b/dmodls.json': '{}',
    'b/x.d': '',
  };
  const { builds, buildOf, problems } = discover(tree);
  expect(builds.find(({ label }) => label === 'a').versions).toContain('All');
  expect(buildOf('b/x.d').versions).toEqual([]);
  expect(problems).toHaveLength(1);
});

test.each([
  ['gen', ['gen/a.d', 'src/gen/b.d']],
  ['/gen', ['gen/a.d']],
  ['./gen/', ['gen/a.d']],
  ['src/**', ['src/gen/b.d', 'src/c.x.d']],
  ['*.{x,y}.d', ['src/c.x.d']],
  ['', []],
])('exclude %j', (pattern, excluded) => {
  const { root, projects } = withSettings(JSON.stringify({ exclude: [pattern] }));
  const candidates = ['gen/a.d', 'src/gen/b.d', 'src/c.x.d', '../gen/outside.d'];
  expect(candidates.filter((file) => projects[0].excludes(path.join(root, file)))).toEqual(excluded);
});

test('archive members are files unless the client asks otherwise', () => {
  const given = [undefined, null, { archiveUris: 'odd' }, { archiveUris: 'virtual' }];
  expect(given.map(archiveUrisOf)).toEqual(['file', 'file', 'file', 'virtual']);
});
