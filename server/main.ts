// The bin. Each front is a bundle of its own, so that starting one does not read the other.
import { isatty } from 'node:tty';

const words = process.argv.slice(2);
const isServer = words[0] === '--stdio' || (words.length === 0 && !isatty(0));

/* eslint-disable @typescript-eslint/no-require-imports -- import() would start Node's slower module loader */
if (isServer) (require('./lsp/server') as typeof import('./lsp/server')).startServer();
else void (require('./cli/main') as typeof import('./cli/main')).runCommandLine(words);
