import { Progress } from '../../server/cli/progress';

const ERASE = '\r\x1b[K';

/** What is written during steps of 600 ms, each with one of the texts. */
function written(texts, isTTY = true) {
  const writes = [];
  let time = 0;
  const progress = new Progress('', { isTTY, columns: 10, write: (text) => writes.push(text) > 0 }, () => time);
  function* work() {
    for (const text of texts) {
      [progress.text, time] = [text, time + 600];
      yield;
    }
    return 'done';
  }
  expect(progress.finish(work())).toBe('done');
  return writes;
}

beforeAll(() => jest.replaceProperty(process, 'env', { ...process.env, TERM: 'xterm' }));

test('progress starts after a second, fits the line, acts on no terminal and is erased', () => {
  expect(written(['early', 'a\x1bb', 'a\x1bb', 'a very long name'])).toEqual([
    `${ERASE}a?b`,
    `${ERASE}a very lo`,
    ERASE,
  ]);
});

test('short work and a pipe get none', () => {
  expect(written(['quick'])).toEqual([]);
  expect(written(['a', 'b', 'c'], false)).toEqual([]);
});
