import { Scheduler } from '../../server/lsp/scheduler';

/** The clock moves only while work runs, by a slice for each step, so the order does not depend on the machine. */
function schedule() {
  let clock = 1000;
  jest.spyOn(performance, 'now').mockImplementation(() => clock);
  const order = [];
  function* steps(name, count) {
    for (let step = 0; step < count; step++) {
      order.push(name);
      clock += 10;
      yield;
    }
    return name;
  }
  return { scheduler: new Scheduler({ revision: 0 }), order, steps, pass: (time) => (clock += time) };
}

afterEach(() => jest.restoreAllMocks());

test('less urgent work waits for more urgent work', async () => {
  const { scheduler, order, steps, pass } = schedule();
  const run = (urgency) => scheduler.inBackground(urgency, steps(urgency, 3)).finally(() => pass(10));
  const results = await Promise.all([run('open documents'), run('rest')]);
  expect(results).toEqual(['open documents', 'rest']);
  expect(order).toEqual([...Array(3).fill('open documents'), ...Array(3).fill('rest')]);
});

test('background work waits until a request is answered', async () => {
  const { scheduler, order, steps, pass } = schedule();
  const answer = scheduler.answer(
    () => steps('request', 3),
    () => undefined,
  );
  await Promise.all([answer.finally(() => pass(10)), scheduler.inBackground('open documents', steps('background', 1))]);
  expect(order).toEqual(['request', 'request', 'request', 'background']);
});

test('obsolete work is given up', async () => {
  const { scheduler, order, steps } = schedule();
  expect(await scheduler.inBackground('rest', steps('rest', 9), () => order.length === 2)).toBeUndefined();
  expect(order).toHaveLength(2);
});
