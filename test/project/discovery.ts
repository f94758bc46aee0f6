import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { discoverProjects } from '../../server/project/discover';
import { writeInto, writeTree } from '../support/tree';

/** A folder for PATH with a `dmd` that cannot run, and a library beside it, so that no test depends on this machine. */
export function fakeCompiler() {
  const root = writeTree({
    'bin/dmd': '',
    'bin/dmd.conf': '[Environment64]\nDFLAGS=-I%@P%/../library\n',
    'library/object.d': 'module object;',
    'library/std/stdio.d': 'module std.stdio;',
  });
  return path.join(root, 'bin');
}

export function optionsFor(root, { env = {}, flags = [], clientSettings = undefined, openFolders = [] } = {}) {
  const variables = Object.fromEntries(Object.entries(env).map(([name, value]) => [name, path.join(root, value)]));
  return {
    env: { PATH: fakeCompiler(), HOME: `${root}/home`, ...variables },
    workingFolder: root,
    systemRoot: root,
    flags,
    clientSettings,
    openFolders,
  };
}

/** Discovers HAR text or a name-to-contents object. `@ROOT@` in it is the tree's folder; `env` paths start there. */
export function discover(tree, { folder = '.', prepare = (root) => root, ...rest } = {}) {
  const root = writeTree({});
  writeInto(root, typeof tree === 'string' ? tree.replaceAll('@ROOT@', root) : tree);
  prepare(root);
  const files = new FileStore();
  return viewOf(files, root, finish(discoverProjects(files, path.join(root, folder), optionsFor(root, rest))));
}

/** Projects as plain data, with paths relative to `root` and the standard library left out. */
export function viewOf(files, root, projects) {
  const builds = projects.flatMap((project) => project.builds.map((build) => buildView(root, build)));
  const otherBuilds = projects.flatMap((project) => project.otherBuilds.map((build) => buildView(root, build)));
  const problems = projects
    .flatMap((project) => project.problems)
    .map(({ file, span, severity, code, message }) => {
      const line = file && (files.source(file)?.lines.positionAt(span.start).line ?? 0) + 1;
      return `${file ? `${path.relative(root, file)}:${line}` : '-'} ${severity} ${code}: ${message}`;
    });
  const buildOf = (file) => builds.find(({ roots, looseFiles }) => [...roots, ...looseFiles].includes(file));
  return { root, projects, builds, otherBuilds, problems, buildOf };
}

export function buildView(root, build) {
  const local = (file) => path.relative(root, file) || '.';
  const importPaths = build.importPaths.filter(({ owner }) => owner !== 'stdlib');
  return {
    ...build,
    workingFolder: local(build.workingFolder),
    importPaths: importPaths.map((entry) => local(entry.path)),
    dependencyPaths: importPaths.filter(({ owner }) => owner === 'dependency').map((entry) => local(entry.path)),
    library: build.importPaths.filter(({ owner }) => owner === 'stdlib').map((entry) => local(entry.path)),
    roots: build.roots.map(local),
    looseFiles: build.looseFiles.map(local),
    aliases: build.aliases.map(({ name, path }) => `${name}=${local(path)}`),
    gaps: build.gaps.map(({ kind, file }) => (file ? local(file) : kind)),
  };
}
