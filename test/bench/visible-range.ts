import assert from 'node:assert';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { ldcLibrary } from '../support/tools';
import { median, quantile, report, samples, startServer, timed } from './measure';

/** Types a space behind 50 statements across std/conv.d, and asks about the 60 lines around each. */
export async function visibleRange() {
  const uri = uriOf(path.join(ldcLibrary(), 'std/conv.d'));
  const client = await startServer(ldcLibrary());
  const lines = (await client.open(uri)).split('\n');
  await client.request('textDocument/semanticTokens/full', { textDocument: { uri } });
  const statements = lines.flatMap((text, line) =>
    /^ +return .*;$/.test(text) ? { line, character: text.length } : [],
  );
  for (const [label, method] of [
    ['Semantic tokens', 'semanticTokens/range'],
    ['Inlay hints', 'inlayHint'],
  ]) {
    const times = await samples(50, (index) => {
      const start = statements[Math.floor((index * statements.length) / 50)];
      const [from, to] = [-30, 30].map((shift) => ({ line: Math.max(0, start.line + shift), character: 0 }));
      return timed(async () => {
        await client.change(uri, ' ', { start, end: start });
        assert(
          await client.request(`textDocument/${method}`, { textDocument: { uri }, range: { start: from, end: to } }),
        );
      });
    });
    const note = `p95 ${quantile(times, 0.95).toFixed(0)} ms`;
    report(`${label} of 60 lines of std/conv.d after a keystroke, median`, median(times), 'ms', note);
  }
  await client.stop();
}
