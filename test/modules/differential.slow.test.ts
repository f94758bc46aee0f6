import { spawnSync } from 'node:child_process';
import { finish } from '../../server/files/work';
import { replay } from '../../server/modules/loader/loader';
import { Trace } from '../../server/modules/loader/trace';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';
import { removeTrees } from '../support/tree';
import { randomProjects } from './random-project';

const SEED = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const PROJECTS = Number(process.env.DIFFERENTIAL_PROJECTS ?? 40);

function open({ files, roots, flags }) {
  const project = openProject(files, { roots, flags: ['--frontend=2.100', ...flags] });
  const table = project.workspace.tableFor(project.pathOf('main.d'));
  return { ...project, analysis: finish(project.workspace.analysisOf(table).wait()) };
}

function outcomeOf(failures, bindings, nameOf) {
  if (failures.length > 0) return 'fails';
  const lines = bindings.map(
    ({ site, target }) => `${nameOf(site.file.path)} ${site.name} ${nameOf(target.node.path)}`,
  );
  return [...new Set(lines)].sort();
}

function compile(root, { roots, flags }) {
  const { status, stderr } = spawnSync('ldc2', ['-o-', ...flags, ...roots], { cwd: root, encoding: 'utf8' });
  return status === 0 ? [...new Set([...stderr.matchAll(/^BOUND (.*)$/gm)].map((match) => match[1]))].sort() : 'fails';
}

const differ = (outcomes) => new Set(outcomes.map(String)).size > 1;
const isProven = (dependence) => dependence.scenario.follows === 'certain';

withTool('ldc2')(
  `${PROJECTS} random projects get ldc2's verdict and bindings in four orders each`,
  () => {
    const tally = { clean: 0, 'order-dependent': 0, broken: 0 };
    const disagreements = [];
    for (const [number, { orders }] of randomProjects(SEED, PROJECTS).entries()) {
      const opened = orders.map(open);
      const real = opened.map(({ root }, index) => compile(root, orders[index]));
      const verdict = differ(real) ? 'order-dependent' : real[0] === 'fails' ? 'broken' : 'clean';
      tally[verdict]++;
      opened.forEach(({ analysis, nameOf, diagnostics }, index) => {
        const certain = [...analysis.bindings.values()].filter((binding) => binding.isCertain);
        // Two package.d roots of one name fail only in code generation, which these runs skip.
        const errors = diagnostics().filter(
          ({ severity, message }) => severity === 'error' && !message.includes('code generation'),
        );
        const isOrdered = errors.some(({ code }) => code === 'import-order-dependent');
        const modelled = outcomeOf(analysis.failures, certain, nameOf);
        const fault =
          (String(modelled) !== String(real[index]) && 'outcome') ||
          (real[index] === 'fails' && errors.length === 0 && 'no error') ||
          (verdict === 'order-dependent' && !isOrdered && 'order missed') ||
          (real[index] !== 'fails' && errors.length > 0 && !isOrdered && `false ${errors[0].code}`);
        if (fault && disagreements.at(-1)?.number !== number)
          disagreements.push({ number, fault, modelled, real: real[index], ...orders[index] });
      });
      removeTrees();
    }
    if (process.env.DIFFERENTIAL_PROJECTS)
      process.stdout.write(`${JSON.stringify(tally)}, ${disagreements.length} disagreements\n`);
    expect(disagreements.slice(0, 5)).toEqual([]);
    expect(Math.min(...Object.values(tally))).toBeGreaterThan(0);
  },
  3_600_000,
);

function permutations(list) {
  if (list.length < 2) return [list];
  return list.flatMap((first, index) => permutations(list.toSpliced(index, 1)).map((rest) => [first, ...rest]));
}

test('the search finds an order dependence exactly where trying every order finds one', () => {
  const wrong = [];
  const tally = { compared: 0, tooManyOrders: 0, alwaysBroken: 0 };
  for (const { orders } of randomProjects(SEED + 1, 5 * PROJECTS)) {
    const { analysis, nameOf } = open(orders[0]);
    const { graph } = analysis;
    let everyOrder = permutations(graph.roots).map((roots) => ({ roots, first: new Map() }));
    for (const node of graph.nodes.values()) {
      if (everyOrder.length > 1500) break;
      everyOrder = permutations(node.sites).flatMap((sites) =>
        everyOrder.map(({ roots, first }) => ({ roots, first: new Map(first).set(node, sites) })),
      );
    }
    removeTrees();
    if (everyOrder.length > 1500) {
      tally.tooManyOrders++;
      continue;
    }
    const scenario = { follows: 'certain', versions: graph.table.versions, assumes: [] };
    const runs = everyOrder.map((order) => finish(replay(graph, order, scenario, new Trace(graph.store))));
    const outcomes = runs.map(({ failures, trace }) => outcomeOf(failures, trace.bindings.values(), nameOf));
    const isAlwaysBroken = outcomes.every((outcome) => outcome === 'fails');
    tally[isAlwaysBroken ? 'alwaysBroken' : 'compared']++;
    if (!isAlwaysBroken && differ(outcomes) !== analysis.dependences.some(isProven))
      wrong.push({ differs: differ(outcomes), ...orders[0] });
  }
  expect(wrong.slice(0, 4)).toEqual([]);
  expect(tally.tooManyOrders).toBeLessThan(0.25 * 5 * PROJECTS);
  expect(tally.compared).toBeGreaterThan(0.5 * 5 * PROJECTS);
}, 3_600_000);
