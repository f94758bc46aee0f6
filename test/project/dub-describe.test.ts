import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { discoverProjects } from '../../server/project/discover';
import { withTool } from '../support/tools';
import { writeInto, writeTree } from '../support/tree';

const fixtures = path.join(__dirname, '../../fixtures/dub');

for (const name of fs.readdirSync(fixtures)) {
  withTool('dub', 'ldc2')(`${name} has the import paths, source files and versions of dub describe`, () => {
    const root = writeTree({});
    writeInto(root, fs.readFileSync(path.join(fixtures, name), 'utf8').replaceAll('@ROOT@', root));
    const folder = path.join(root, 'app');
    const env = { PATH: process.env.PATH, HOME: path.join(root, 'home'), DC: 'ldc2' };
    const ours = (dubConfiguration) => {
      const options = { env, workingFolder: folder, flags: [], clientSettings: { dubConfiguration } };
      const [project] = finish(discoverProjects(new FileStore(), folder, options));
      expect(project.problems).toEqual([]);
      return project.builds[0];
    };
    const configurations = name === 'configurations.har' ? [undefined, 'gui', 'library'] : [undefined];
    // dub writes a selections file, so it runs last.
    for (const [index, build] of configurations.map(ours).entries()) {
      const words = [
        ...(configurations[index] ? [`--config=${configurations[index]}`] : []),
        ...(name === 'single-file.har' ? ['--single', 'script.d'] : []),
      ];
      const theirs = describeWithDub(folder, env, words);
      const absolute = (paths) => paths.map((each) => path.resolve(folder, each));
      const importPaths = build.importPaths.filter(({ origin }) => !origin.includes('ldc')).map((entry) => entry.path);
      expect(importPaths).toEqual(absolute(theirs.importPaths));
      expect(build.roots.toSorted()).toEqual(absolute(theirs.sourceFiles).sort());
      expect(build.versions.toSorted()).toEqual(theirs.versions.sort());
      expect(build.debug).toEqual(['1', ...theirs.debugVersions]);
    }
  });
}

function describeWithDub(cwd, env, words) {
  const command = ['describe', '--skip-registry=all', '--compiler=ldc2', ...words];
  const { status, stdout, stderr } = spawnSync('dub', command, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const { rootPackage, targets } = JSON.parse(stdout.slice(stdout.indexOf('{')));
  const { buildSettings } = targets.find((target) => target.rootPackage === rootPackage);
  return { ...buildSettings, sourceFiles: buildSettings.sourceFiles.filter((file) => file.endsWith('.d')) };
}
