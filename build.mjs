// Bundles dist/. With `--run SCRIPT.ts [ARGUMENT...]` it then bundles that script and runs it.
import { execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { noticesFor } from './notices.mjs';

// A fresh clone has no dependencies yet, and npm leaves them out when it prepares a global install from git.
if (!fs.existsSync('node_modules/esbuild')) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|prefix)$/i.test(name)),
  );
  execSync('npm ci --include=dev --ignore-scripts', { env, stdio: ['ignore', 2, 2] });
}
// While preparing `npm install -g git+…`, npm 10 and 11 link their temporary clone into the place of the package, and
// would then unpack through that link into a folder that they delete.
if (
  process.env.npm_config_global_prefix &&
  !process.env._PACOTE_NO_PREPARE_ &&
  path.basename(process.cwd()).startsWith('git-clone')
) {
  const place = path.join(
    process.env.npm_config_global_prefix,
    process.platform === 'win32' ? '' : 'lib',
    'node_modules/dmodls',
  );
  if (fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() && fs.realpathSync(place) === process.cwd()) {
    fs.unlinkSync(place);
    fs.mkdirSync(place);
  }
}
const { build } = await import('esbuild');

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  logLevel: 'warning',
  metafile: true,
};
// Names stay, for readable stack traces and profiles.
const compact = { minifyWhitespace: true, minifySyntax: true, lineLimit: 500 };

// The protocol library requires these for transports that the server does not use, and they are slow to load.
const deferBuiltins = {
  name: 'deferred',
  setup(bundler) {
    bundler.onResolve({ filter: /^(crypto|child_process)$/ }, (builtin) => ({
      path: builtin.path,
      namespace: 'deferred',
    }));
    bundler.onLoad({ filter: /./, namespace: 'deferred' }, (builtin) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require('node:${builtin.path}')[name] });`,
    }));
  },
};

fs.rmSync('dist', { recursive: true, force: true });
const [fronts, bin, extension] = await Promise.all([
  build({
    ...common,
    ...compact,
    entryPoints: { server: 'server/lsp/server.ts', cli: 'server/cli/main.ts' },
    outdir: 'dist',
    plugins: [deferBuiltins],
    // server/main.ts runs each as a script.
    banner: { js: '(function (module, require) {' },
    footer: { js: '})' },
  }),
  build({
    ...common,
    entryPoints: ['server/main.ts'],
    outfile: 'dist/dmodls.js',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...common,
    ...compact,
    entryPoints: ['client-stub/vscode/extension/main.ts'],
    outfile: 'dist/scripts/extension.js',
    external: ['vscode'],
  }),
  build({
    ...common,
    entryPoints: { bytecode: 'bytecode.mjs', vsix: 'client-stub/vscode/packaging/vsix.ts' },
    outdir: 'dist/scripts',
  }),
]);
fs.chmodSync('dist/dmodls.js', 0o755);
const outputs = { ...fronts.metafile.outputs, ...bin.metafile.outputs, ...extension.metafile.outputs };
fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor(Object.values(outputs)));

// The editor's runtime could not use this Node's bytecode, so the extension holds none.
const inExtension = {
  'extension.js': 'dist/scripts/extension.js',
  'server/dmodls.js': 'dist/dmodls.js',
  'server/server.js': 'dist/server.js',
  'dmodls.schema.json': 'dmodls.schema.json',
  'README.md': 'client-stub/vscode/README.md',
  'LICENSE.txt': 'LICENSE',
};
const { packVsix } = createRequire(import.meta.url)('./dist/scripts/vsix.js');
const vsix = packVsix({
  ...Object.fromEntries(Object.entries(inExtension).map(([name, file]) => [name, fs.readFileSync(file)])),
  'THIRD-PARTY-NOTICES.txt': noticesFor(Object.values(inExtension).flatMap((file) => outputs[file] ?? [])),
});
fs.writeFileSync('dist/dmodls.vsix', vsix);

// Without its bytecode a bundle only starts later, so a failure here does not fail the build.
for (const front of ['server', 'cli'])
  spawnSync(process.execPath, ['dist/scripts/bytecode.js', front], { stdio: ['ignore', 'ignore', 2], timeout: 60_000 });

const [flag, script, ...words] = process.argv.slice(2);
if (flag === '--run') {
  const outfile = `dist/scripts/${path.basename(script, '.ts')}.js`;
  await build({
    ...common,
    entryPoints: [script],
    outfile,
    define: { __dirname: JSON.stringify(path.resolve(script, '..')) },
  });
  process.exitCode = spawnSync(process.execPath, [outfile, ...words], { stdio: 'inherit' }).status ?? 1;
}
