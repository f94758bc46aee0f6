import { isDSource } from '../../../files/paths';
import type { Work } from '../../../files/work';
import type { ImportSite } from '../../../modules/graph/import-graph';
import type { Analysis } from '../../../modules/loader/analysis';
import type { Failure } from '../../../modules/loader/loader';
import type { Binding, Load } from '../../../modules/loader/registry';
import { differenceBetween, type OrderDependence, type Outcome } from '../../../modules/order/order-dependence';
import { declarationNote, importNote, importPlace, ownImportBefore, shown, type Finding, type Remedy } from './finding';

/** `import-order-dependent`. */
export function* checkImportOrder(analysis: Analysis): Work<Finding[]> {
  const findings: Finding[] = [];
  for (const dependence of analysis.dependences) yield void findings.push(describeDependence(analysis, dependence));
  return findings;
}

const MAX_STEPS_FROM_FORK = 3;
const MAX_ROUTE_LENGTH = 50;

function describeDependence(analysis: Analysis, { scenario, outcomes }: OrderDependence): Finding {
  const leads = leadingImports(outcomes);
  const isSameName = leads[0].site.name === leads[1].site.name;
  const isRootOrder = isSameName || leads[0].importer.root !== leads[1].importer.root;
  const subject = differenceBetween(...outcomes) ?? leads[1].site;
  const sameNamed = isSameName ? leads.flatMap(({ target }) => target ?? []) : [];
  const culprits = [...new Set([...outcomes.flatMap(misnamedLoadsIn), ...sameNamed].map((load) => load.node))];

  const sentences = outcomes.map((outcome, side) => {
    const { site } = leads[side];
    const where = leads[0].site.file === leads[1].site.file ? '' : ` in ${shown(analysis, site.file)}`;
    const result = outcome.failure
      ? `the build fails: ${reasonFor(analysis, outcome.failure)}`
      : bindingOf(analysis, outcome, subject, outcomes[1 - side].failure !== undefined);
    const order = isSameName
      ? `In ${side === 0 ? 'one' : 'another'} order`
      : `If \`import ${site.name}\`${where} is reached first`;
    return `${order}${outcome.isAsWritten ? ', as it is now' : ''}, ${result}.`;
  });
  const premise =
    scenario.assumes.length > 0
      ? `With ${scenario.assumes.map((assumption) => `\`${assumption}\``).join(' and ')} on, the`
      : scenario.follows === 'remote'
        ? 'Once the function bodies of imported modules are analysed too, the'
        : 'The';
  const causes = culprits.map((node) => declarationNote(analysis, node));
  const remedies = outcomes
    .flatMap(misnamedLoadsIn)
    .flatMap(({ node, via }): Remedy[] =>
      node.owner === 'project' && isDSource(node.path) && via
        ? [{ kind: 'declare', path: node.path, name: via.site.name, isSure: false }]
        : [],
    );
  return {
    code: 'import-order-dependent',
    severity: scenario.assumes.length === 0 && scenario.follows !== 'remote' ? 'error' : 'warning',
    place: importPlace(ownImportBefore(isRootOrder ? leads[1] : forkOf(leads))),
    message:
      `${premise} result depends on the order of ${isRootOrder ? 'the files on the command line' : 'imports'}. ${sentences.join(' ')} ` +
      `The cause: ${causes.map((note) => note.message).join(' and ') || 'one name is a module and a package'}. ` +
      (culprits.every(({ path }) => isDSource(path))
        ? 'Give each file the name that its path implies.'
        : 'Import each file under one name, and give no two files the same one.'),
    related: [...leads.map(({ site }) => importNote(site)), ...causes],
    remedies,
  };
}

/** The first two imports, one from each order, at which the orders part. */
function leadingImports(outcomes: OrderDependence['outcomes']): [Binding, Binding] {
  const [one, other] = outcomes.map(({ bindings }) => {
    const names = new Set<string>();
    return bindings.filter(({ site }) => !names.has(site.name) && names.add(site.name));
  });
  const index = Math.max(
    0,
    one.findIndex((binding, position) => other[position] && other[position].site.name !== binding.site.name),
  );
  return [one[index], other[index]];
}

/** Where the routes to the two imports part is the place to look, unless that is far from the second. */
function forkOf(leads: readonly Binding[]): Binding {
  const [route, otherRoute] = leads.map(routeTo);
  const depth = otherRoute.findIndex((step, position) => step.site !== route[position]?.site);
  return depth >= 0 && otherRoute.length - depth <= MAX_STEPS_FROM_FORK ? otherRoute[depth] : leads[1];
}

/** From the root. Empty if the route is too long to be worth following. */
function routeTo(binding: Binding): Binding[] {
  const route: Binding[] = [];
  for (let step: Binding | undefined = binding; step; step = step.importer.via) {
    if (route.push(step) > MAX_ROUTE_LENGTH) return [];
  }
  return route.reverse();
}

function misnamedLoadsIn({ bindings, failure }: Outcome): Load[] {
  const loads = [...bindings.map(({ target }) => target), failure?.kind === 'unresolved' ? undefined : failure?.load];
  return loads
    .filter((load) => load?.via !== undefined && load.name !== load.via.site.name)
    .filter((load) => load !== undefined);
}

/** Where the other order fails, the telling import is one that gets another file than its name suggests. */
function bindingOf(analysis: Analysis, { bindings }: Outcome, subject: ImportSite, otherFails: boolean): string {
  const captured = otherFails ? bindings.find(({ site, target }) => target?.node !== site.target) : undefined;
  const binding = captured ?? bindings.find(({ site }) => site === subject);
  if (!binding?.target) return 'it builds';
  return `${otherFails ? 'it builds and ' : ''}\`${binding.site.name}\` gets ${shown(analysis, binding.target.node)}`;
}

function reasonFor(analysis: Analysis, failure: Failure): string {
  if (failure.kind === 'unresolved') return `\`${failure.binding.site.name}\` is not found`;
  const file = shown(analysis, failure.load.node);
  if (failure.kind === 'endless') return `${file} is loaded again and again`;
  const { clash } = failure;
  if (clash.kind === 'package') return `\`${clash.name}\` is both a module and a package`;
  if (clash.other.node === failure.load.node) return `${file} is loaded under two names`;
  return `${shown(analysis, clash.other.node)} and ${file} both claim \`${clash.name}\``;
}
