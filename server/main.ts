// The bin. Each front is a bundle of its own, so that starting one does not read the other.
import path from 'node:path';
import v8 from 'node:v8';
import { compileBundle } from './files/saved-bytecode';

const LARGE_HEAP_BYTES = 80 * 1024 * 1024;
const words = process.argv.slice(2);

if ((words.includes('--stdio') && words[0].startsWith('-')) || (words.length === 0 && !process.stdin.isTTY)) {
  const { exports, build } = load<typeof import('./lsp/server')>('server');
  exports.startServer(process.stdin, build);
  tuneCompiler();
  keepHeapSmall();
} else {
  const { runCommandLine } = load<typeof import('./cli/main')>('cli').exports;
  tuneCompiler();
  // Much of what a command makes lives long, so collecting earlier gains nothing; later, a large project needs gigabytes.
  v8.setFlagsFromString('--heap-growing-percent=120');
  void runCommandLine(words);
}

function load<Exports>(front: string): { exports: Exports; build: string } {
  const bundle = { exports: {} };
  const { script, build } = compileBundle(path.join(__dirname, `${front}.js`));
  script.runInThisContext()(bundle, require);
  return { exports: bundle.exports as Exports, build };
}

/** Call it after loading: once a flag has changed, V8 rejects all bytecode, that of Node's own modules too. */
function tuneCompiler(): void {
  // Inlining the parser's many small functions costs the compiler more time than it saves.
  v8.setFlagsFromString('--max-inlined-bytecode-size=60 --max-inlined-bytecode-size-cumulative=200');
}

/** V8 lets garbage pile up to several times the live heap. Only in a large workspace is that worth the time it saves. */
function keepHeapSmall(): void {
  v8.setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=20');
  const timer = setInterval(() => {
    if (v8.getHeapStatistics().used_heap_size < LARGE_HEAP_BYTES) return;
    v8.setFlagsFromString('--semi-space-growth-factor=2 --heap-growing-percent=80');
    clearInterval(timer);
  }, 1000).unref();
}
