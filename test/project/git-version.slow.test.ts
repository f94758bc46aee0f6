import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { versionFromGit } from '../../server/project/dub/git-version';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';
import { discover } from './discovery';

function repositoryIn(folder) {
  let time = 1_700_000_000;
  const git = (...words) => {
    const date = `${(time += 60)} +0000`;
    const env = { PATH: process.env.PATH, HOME: folder, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
    execFileSync('git', ['-c', 'user.name=A', '-c', 'user.email=a@example.org', ...words], {
      cwd: folder,
      env,
      stdio: 'pipe',
    });
  };
  git('init', '-b', 'fix/leak');
  // Long messages that are alike make git store commits as deltas.
  const commit = (count = 1) => {
    while (count-- > 0) git('commit', '--allow-empty', '-m', Array.from({ length: 300 }, (_, word) => word).join(' '));
  };
  return { git, commit, version: () => versionFromGit(new FileStore(), folder) };
}

withTool('git')('a working copy has the version of its nearest tag, else of its branch', () => {
  const { git, commit, version } = repositoryIn(writeTree({}));
  expect(version()).toBe('~master');
  commit();
  expect(version()).toBe('~fix/leak');
  git('tag', 'v1.0.0');
  expect(version()).toBe('1.0.0');
  commit();
  git('tag', 'v1.1.0-rc.1');
  git('tag', '-a', 'v1.1.0', '-m', 'release');
  git('checkout', '-b', 'future');
  commit();
  git('tag', 'v9.0.0');
  git('checkout', 'fix/leak');
  commit(8);
  expect(version()).toBe('1.1.0');
  for (const byOffset of [true, false]) {
    git('-c', `repack.useDeltaBaseOffset=${byOffset}`, 'gc', '--aggressive');
    expect(version()).toBe('1.1.0');
  }
  git('tag', 'nightly');
  expect(version()).toBe('~fix/leak');
  git('checkout', '--detach', 'v1.0.0');
  expect(version()).toBe('1.0.0');
});

withTool('git')('a damaged history leaves the version unknown', () => {
  const folder = writeTree({});
  const { git, commit, version } = repositoryIn(folder);
  commit();
  git('tag', 'v1.0.0');
  commit();
  git('gc');
  for (const name of fs.readdirSync(path.join(folder, '.git/objects/pack')).filter((each) => each.endsWith('.pack'))) {
    fs.rmSync(path.join(folder, '.git/objects/pack', name));
    fs.writeFileSync(path.join(folder, '.git/objects/pack', name), Buffer.alloc(900, 0xff));
  }
  expect(version()).toBeUndefined();
});

withTool('git')('a working copy is used only for the ranges that its tag fits', () => {
  const pathsFor = (range) => {
    const tree = {
      'app/dub.sdl': `name "app"\ndependency "kit" version="${range}"`,
      'shelf/kit/dub.sdl': 'name "kit"\nimportPaths "."',
      'home/.dub/packages/kit/1.0.0/kit/dub.sdl': 'name "kit"\nimportPaths "."',
    };
    const prepare = (root) => {
      const { git, commit } = repositoryIn(path.join(root, 'shelf/kit'));
      commit();
      git('tag', 'v2.0.0');
      commit();
    };
    return discover(tree, { folder: 'app', env: { DUBPATH: 'shelf' }, prepare }).builds[0].dependencyPaths;
  };
  expect(pathsFor('~>2.0')).toEqual(['shelf/kit']);
  expect(pathsFor('~>1.0')).toEqual(['home/.dub/packages/kit/1.0.0/kit']);
});
