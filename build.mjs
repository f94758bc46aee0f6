import fs from 'node:fs';
import { build } from 'esbuild';

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  logLevel: 'warning',
};
const fronts = { './lsp/server': './server.js', './cli/main': './cli.js' };
const keepFrontsApart = {
  name: 'fronts',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\/(lsp|cli)\// }, ({ path }) => ({ path: fronts[path], external: true })),
};

await Promise.all([
  build({
    ...common,
    entryPoints: { server: 'server/lsp/server.ts', cli: 'server/cli/main.ts' },
    outdir: 'dist',
    // Names stay, for readable stack traces and profiles.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
  }),
  build({
    ...common,
    entryPoints: ['server/main.ts'],
    outfile: 'dist/dmodls.js',
    banner: { js: '#!/usr/bin/env node' },
    plugins: [keepFrontsApart],
  }),
]);
fs.chmodSync('dist/dmodls.js', 0o755);
