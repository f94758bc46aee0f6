import type { Work } from '../../../files/work';
import type { Severity } from '../../../project/build';
import { Instances, isCompiled, isInstantiated, needsInstance, presenceOf, undefinedNameIn } from '../../../semantic';
import type { Placement, UndefinedName } from '../../../semantic';
import type { Node } from '../../../syntax/tree/nodes';
import { pathAt } from '../../../syntax/tree/traversal';
import type { Workspace } from '../../../workspace/workspace';
import type { Subject } from '../name-checks';

/**
 * An error where the compiler surely gets to the name. A template compiles whatever it holds until it is instantiated, so
 * in one with no known instance it is a hint. Names in a branch that may be off are left out. A dependent name, given
 * by its offset, is replaced by what it is in an instance that lacks it.
 */
export function* severitiesOf(
  names: readonly UndefinedName[],
  dependent: ReadonlySet<number>,
  subject: Subject,
  workspace: Workspace,
): Work<Map<UndefinedName, Severity>> {
  const severities = new Map<UndefinedName, Severity>();
  const { graph, loads } = subject.analysis;
  const loaded = (): string[] =>
    [...graph.nodes.values()].flatMap((node) => (node.owner === 'project' && loads.has(node) ? node.path : []));
  const search = { instances: new Instances(workspace, {}, loaded), stepsLeft: MAX_SEARCH_STEPS };
  const byBranch = new Map<Node | undefined, boolean>();
  for (const name of names) {
    yield;
    if (dependent.has(name.start)) {
      const place = yield* failingInstance(name, subject, search);
      if (place) severities.set(undefinedNameIn(place.path, place.scope), 'error');
      continue;
    }
    subject.resolver.begin();
    const isOn = isCompiled(name.path, name.scope, subject.parts) === 'yes';
    let fails = isOn;
    if (needsInstance(name.path, name.scope)) {
      const branch = name.path.findLast(({ kind }) => SHARE_INSTANCES.has(kind));
      fails = byBranch.get(branch) ?? (yield* failingInstance(name, subject, search)) !== undefined;
      byBranch.set(branch, fails);
    }
    if (fails || isOn) severities.set(name, fails ? 'error' : 'hint');
  }
  return severities;
}

/** The names directly inside one of these are compiled in the same instances. */
const SHARE_INSTANCES = new Set<Node['kind']>([
  'aggregate',
  'alias',
  'binary',
  'conditionalBranch',
  'foreach',
  'function',
  'lambda',
  'specialBlock',
  'staticForeach',
  'template',
  'ternary',
  'variable',
]);
/** For all searches of one file: the uses and instances that they visit, and their work. */
const MAX_SEARCH_STEPS = 5000;
const MAX_RESOLVER_STEPS = 50_000;

/** The name in an instance that the build surely makes, and in which it is absent. */
function* failingInstance(
  { start }: UndefinedName,
  { source, parts }: Subject,
  search: { readonly instances: Instances; stepsLeft: number },
): Work<Placement | undefined> {
  const { instances } = search;
  const isSure = ({ path, scope, truth }: Placement): boolean =>
    truth === 'yes' && isInstantiated(path, scope) && isCompiled(path, scope, { ...parts, bodies: true }) === 'yes';
  const failing: Placement[] = [];
  const path = pathAt(instances.resolverFor(source.path).treeOf(source), start + 1);
  const work = instances.placesOf(source, path, (place) => {
    const isMade = place.uses.length > 0 && [...place.uses, place].every(isSure);
    const presence = isMade ? presenceOf(place.path, place.scope) : 'dependent';
    if (presence === 'absent') failing.push(place);
    return presence !== 'dependent';
  });
  while (failing.length === 0 && search.stepsLeft-- > 0 && instances.steps < MAX_RESOLVER_STEPS && !work.next().done)
    yield;
  return failing.at(0);
}
