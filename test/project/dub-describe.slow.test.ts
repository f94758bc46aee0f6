import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { discoverProjects } from '../../server/project/discover';
import { withTool } from '../support/tools';
import { membersOf, writeInto, writeTree } from '../support/tree';
import { randomPackages } from './random-recipes';

const fixtures = path.join(__dirname, '../../fixtures/dub');
const withDub = withTool('dub', 'ldc2');

for (const name of fs.readdirSync(fixtures)) {
  withDub(`${name} has the paths, source files and versions of dub describe`, () => {
    const files = membersOf(fs.readFileSync(path.join(fixtures, name), 'utf8'));
    for (const configuration of name === 'configurations.har' ? [undefined, 'gui', 'library'] : [undefined]) {
      const words = name === 'single-file.har' ? ['--single', 'script.d'] : [];
      const { ours, theirs, problems, refusal } = readBothWays({ files, configuration, env: {} }, words);
      expect({ refusal, problems }).toEqual({ refusal: undefined, problems: [] });
      expect(ours).toEqual(theirs);
    }
  });
}

// For a longer run: DUB_SEEDS=1-500 npx jest dub-describe. About one seed in 70 (209, 253, 315, 321) then differs: the
// versions depend on the order of the dependencies, which is by name here and in the newest dub, and by hash in 1.27.
const [first, last] = (process.env.DUB_SEEDS ?? '1-30').split('-').map(Number);

withDub(
  'generated packages have the paths, source files and versions of dub describe',
  () => {
    const refusals = [];
    const differences = [];
    for (let seed = first; seed <= last; seed++) {
      const { ours, theirs, refusal } = readBothWays(randomPackages(seed));
      if (refusal) refusals.push(`${seed}: ${refusal}`);
      for (const key of Object.keys(theirs ?? {})) {
        const [we, dub] = [ours[key], theirs[key]].map((value) => [value].flat());
        if (we.join() === dub.join()) continue;
        const [extra, lacking] = [we.filter((each) => !dub.includes(each)), dub.filter((each) => !we.includes(each))];
        differences.push(`seed ${seed}, ${key}: extra [${extra}], lacking [${lacking}]`);
      }
    }
    if (process.env.DUB_SEEDS) process.stderr.write(`dub refused ${refusals.length}:\n${refusals.join('\n')}\n`);
    expect(differences).toEqual([]);
    // Ranges and configurations are drawn blindly, so dub finds some in conflict.
    expect(refusals.length).toBeLessThan((last - first + 1) * 0.35);
  },
  3_000 * (last - first + 1),
);

function readBothWays({ files, env: variables, configuration, hasFixedOrder = true }, words = []) {
  const root = writeTree({});
  writeInto(
    root,
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replaceAll('@ROOT@', root)])),
  );
  const folder = path.join(root, 'app');
  const env = { PATH: process.env.PATH, HOME: path.join(root, 'home'), DC: 'ldc2', ...variables };
  const local = (paths) => [...new Set(paths.map((each) => path.relative(root, path.resolve(folder, each))))];
  const sorted = (items) => [...new Set(items)].sort();
  const ordered = (paths) => (hasFixedOrder ? local(paths) : sorted(local(paths)));

  const options = { env, workingFolder: folder, flags: [], clientSettings: { dubConfiguration: configuration } };
  const [{ builds, problems }] = finish(discoverProjects(new FileStore(), folder, options));
  const [build] = builds;
  const ours = {
    importPaths: ordered(build.importPaths.filter(({ origin }) => !origin.includes('ldc')).map((entry) => entry.path)),
    stringImportPaths: ordered(build.stringImportPaths),
    sourceFiles: sorted(local(build.roots)),
    versions: sorted(build.versions),
    debug: sorted(build.debug),
    unittest: build.unittest,
  };

  // dub writes a selections file, so it runs last.
  const data = '--data=import-paths,string-import-paths,source-files,versions,debug-versions,options';
  const command = ['describe', '-q', '--skip-registry=all', '--compiler=ldc2', '--data-list', data, ...words];
  if (configuration) command.push(`--config=${configuration}`);
  const { status, stdout, stderr } = spawnSync('dub', command, { cwd: folder, env, encoding: 'utf8' });
  if (status !== 0) return { refusal: stderr.trim().split('\n').at(-1) || `status ${status}` };
  const lists = stdout.split('\n\n').map((list) => list.split('\n').filter(Boolean));
  const [importPaths, stringImportPaths, sourceFiles, versions, debugVersions, buildOptions] = lists;
  const theirs = {
    importPaths: ordered(importPaths),
    stringImportPaths: ordered(stringImportPaths),
    sourceFiles: sorted(local(sourceFiles.filter((file) => fs.existsSync(path.resolve(folder, file))))),
    versions: sorted(versions),
    debug: sorted([...(buildOptions.includes('debugMode') ? ['1'] : []), ...debugVersions]),
    unittest: buildOptions.includes('unittests'),
  };
  return { ours, theirs, problems };
}
