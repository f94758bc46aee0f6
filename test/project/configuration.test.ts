// What a compiler's configuration file and DFLAGS add to a build.
import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { examine } from '../../server/project/checkup';
import { Discovery } from '../../server/project/context';
import { commandLineProject } from '../../server/project/discover';
import { writeTree } from '../support/tree';
import { buildView } from './discovery';

const LIBRARY = { 'library/object.d': '', 'library/std/stdio.d': '', 'work/app.d': '' };
const dmdConf = (flags) => `[Environment]\nDFLAGS=${flags}\n`;
const DMD = { ...LIBRARY, 'bin/dmd': '', 'bin/dmd.conf': dmdConf('-I%@P%/../library -version=Installed') };
const LDC = {
  ...LIBRARY,
  'bin/ldc2': '',
  'bin/ldmd2': '',
  'bin/ldc2.conf': `default: { switches = ["-d-version=Any"]; post-switches = ["-I%%ldcbinarypath%%/../library"]; };
    "^wasm(32|64)-": { switches = ["-d-version=Wasm", "-betterC"]; };`,
};

function optionsIn(root, flags = [], variables = {}) {
  const env = { PATH: `${root}/bin`, HOME: `${root}/home`, ...variables };
  return { env, workingFolder: `${root}/work`, systemRoot: root, flags, clientSettings: undefined };
}

function buildWith(tree, flags = [], variables = {}) {
  const root = writeTree(tree);
  return buildView(root, commandLineProject(new FileStore(), [], optionsIn(root, flags, variables)).builds[0]);
}

test('DMD reads the first configuration file in its order, and no other', () => {
  const places = ['work/dmd.conf', 'home/dmd.conf', 'home/.dmd.conf'];
  const chosen = [0, 1, 2, 3].map((skipped) => {
    const configs = places.map((place, index) => [place, dmdConf(`-version=V${index}`)]).slice(skipped);
    return buildWith({ ...DMD, ...Object.fromEntries(configs) });
  });
  expect(chosen.map(({ versions }) => versions)).toEqual([['V0'], ['V1'], ['V2'], ['Installed']]);
  expect(chosen[0].library).toEqual(['library']);
});

test('%NAME% is a variable of the file or the environment, and DFLAGS counts only where the file keeps it', () => {
  const variables = { DFLAGS: '-version=Outer', KIND: 'Env', SET: 'Kept' };
  const text = '[Environment]\nset ?= Lost\nown=Own\nDFLAGS=%dflags% -version=%KIND%%OWN%%SET%%NONE%';
  expect(buildWith({ ...DMD, 'work/dmd.conf': text }, [], variables).versions).toEqual(['Outer', 'EnvOwnKept']);
  expect(buildWith(DMD, [], variables).versions).toEqual(['Installed']);
  expect(buildWith(DMD, ['-conf='], variables).versions).toEqual(['Outer']);
});

test('ldmd2 reads DFLAGS, and ldc2 does not', () => {
  const versionsBy = (DC) => buildWith(LDC, [], { DC, DFLAGS: '-version=Outer' }).versions;
  expect(['ldmd2', 'ldc2'].map(versionsBy)).toEqual([['Outer', 'Any'], ['Any']]);
});

test('the target picks the section', () => {
  const tree = { ...DMD, 'work/dmd.conf': '[Environment32]\nDFLAGS=-version=A\n[Environment64]\nDFLAGS=-version=B' };
  expect([['-m32'], ['-m64']].map((flags) => buildWith(tree, flags).versions)).toEqual([['A'], ['B']]);
  expect(buildWith(LDC, ['-mtriple=wasm32-wasi'])).toMatchObject({
    versions: ['Wasm'],
    switches: { betterC: true },
    library: ['library'],
  });
});

test('-conf= leaves the installed library out, and a runtime of its own is then no gap', () => {
  expect(buildWith({ ...LDC, 'work/rt/object.d': '' }, ['-conf=', '-Irt'])).toMatchObject({ library: [], gaps: [] });
  expect(buildWith(LDC, ['-conf='])).toMatchObject({ library: [], gaps: ['stdlib'] });
});

test("-conf names a file, whose paths in the project are the project's own", () => {
  const tree = {
    ...LDC,
    'work/my.ini': dmdConf('-Irt -Isrc -Jsrc -debug'),
    'work/rt/object.d': '',
    'work/src/a.d': '',
  };
  const build = buildWith(tree, ['-conf=my.ini']);
  expect(build).toMatchObject({ library: ['work/rt'], importPaths: ['work/src'], dependencyPaths: [], debug: ['1'] });
  expect(build.stringImportPaths.map((folder) => path.basename(folder))).toEqual(['src']);
  expect(buildWith(LDC, ['-conf=gone']).library).toEqual(['library']);
});

test('a build keeps the installation that was chosen for it, unless the flags name a compiler', () => {
  const root = writeTree({ ...DMD, ...LDC });
  const programFor = (flags) => {
    const context = new Discovery(new FileStore(), optionsIn(root, flags), `${root}/work`, undefined);
    return path.basename(context.complete(context.baseFor('ldmd2')).installation.program);
  };
  expect([[], ['dmd']].map(programFor)).toEqual(['ldmd2', 'dmd']);
});

test('doctor reports the compiler of the build, not the first on PATH', () => {
  const commands = JSON.stringify([{ directory: '.', file: 'app.d', command: 'ldc2 -c app.d' }]);
  const root = writeTree({ ...DMD, ...LDC, 'work/compile_commands.json': commands });
  expect(finish(examine(new FileStore(), `${root}/work`, optionsIn(root), String)).compiler.kind).toBe('ldc');
});
