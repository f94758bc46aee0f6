import { SharedWork } from '../../server/files/work';

afterEach(() => jest.restoreAllMocks());

/** How many steps of one millisecond of processor time fit in a budget of 40, when each takes that long on the clock. */
function stepsWithin40(clockMsPerStep) {
  let steps = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => steps * clockMsPerStep);
  jest.spyOn(process, 'cpuUsage').mockImplementation(() => ({ user: steps * 1000, system: 0 }));
  function* endless() {
    for (;;) yield void steps++;
  }
  new SharedWork(endless()).advance(40);
  return steps;
}

test('a busy machine gets as far as an idle one, but a stalled one is not waited for', () => {
  expect([1, 8, 100].map(stepsWithin40)).toEqual([40, 40, 4]);
});
