// Most projects need none of these, and an `import` would run them at every start. The bundler still includes them.
/* eslint-disable @typescript-eslint/no-require-imports */

export function picomatch(): typeof import('picomatch') {
  return require('picomatch/posix');
}

export function ignore(): typeof import('ignore') {
  return require('ignore');
}

export function zlib(): typeof import('node:zlib') {
  return require('node:zlib');
}

export function childProcess(): typeof import('node:child_process') {
  return require('node:child_process');
}
