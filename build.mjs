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
const { build, transform } = await import('esbuild');

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  logLevel: 'warning',
  metafile: true,
};
// The names of functions stay, for readable stack traces and profiles.
const compact = { minifyWhitespace: true, minifySyntax: true, lineLimit: 500 };

/** Stands in for those of Node's modules that would slow a start down. */
const cheapBuiltins = {
  name: 'builtins',
  setup(bundler) {
    const replace = (namespace, filter, kind, contentsFor) => {
      bundler.onResolve({ filter }, (use) =>
        use.kind === kind && use.namespace !== namespace ? { path: use.path, namespace } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace }, async (builtin) => ({ contents: await contentsFor(builtin.path) }));
    };
    // The protocol library requires these for transports that the server does not use.
    replace(
      'deferred',
      /^(crypto|child_process)$/,
      'require-call',
      (name) => `module.exports = new Proxy({}, { get: (_, name) => require('node:${name}')[name] });`,
    );
    // The bundler would copy all their exports for each file that imports them.
    replace('shared', /^node:(fs|os|path|v8|vm|zlib)$/, 'import-statement', async (name) => {
      const keys = Object.keys(await import(name)).filter((key) => key !== 'default');
      const named = keys.map((key) => `export const ${key} = /* @__PURE__ */ Reflect.get(all, '${key}');`);
      return `const all = require('${name}'); export default all; ${named.join('')}`;
    });
  },
};

/** The JSON library does not say that its formatter may be left out, and that fills large tables as it loads. */
const withoutJsonFormatter = {
  name: 'formatter',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/string-intern$/ }, (use) => ({
      path: path.join(use.resolveDir, `${use.path}.js`),
      sideEffects: false,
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
    plugins: [cheapBuiltins, withoutJsonFormatter],
  }),
  build({
    ...common,
    entryPoints: ['server/main.ts'],
    outfile: 'dist/dmodls.js',
    plugins: [cheapBuiltins],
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
for (const file of Object.keys(fronts.metafile.outputs)) {
  // A start reads the whole text. This second pass shortens local names, and leaves those of the top level.
  const { code } = await transform(fs.readFileSync(file, 'utf8'), {
    ...compact,
    minifyIdentifiers: true,
    target: common.target,
  });
  // esbuild escapes all but regular expressions. One wide character would double the size of the text in memory.
  const ascii = code.replace(/[\x80-\uffff]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`);
  // server/main.ts runs it as a script. Node's own `performance` loads a dozen modules on first use.
  const clock = 'const performance = { now: () => process.uptime() * 1000 };';
  fs.writeFileSync(file, `(function (module, require) { "use strict"; ${clock}\n${ascii}})`);
}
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
