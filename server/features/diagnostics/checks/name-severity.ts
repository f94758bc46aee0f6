import type { Work } from '../../../files/work';
import type { Severity } from '../../../project/build';
import { Instances, isAbsent, isCompiled, isInstantiated, needsInstance } from '../../../semantic';
import type { Placement, UndefinedName } from '../../../semantic';
import type { Node } from '../../../syntax/tree/nodes';
import { pathAt } from '../../../syntax/tree/traversal';
import type { Workspace } from '../../../workspace/workspace';
import type { Subject } from '../name-checks';

/**
 * An error where the compiler surely gets to the name. A template compiles whatever it holds until it is instantiated, so
 * in one with no known instance it is a warning. Names in a branch that may be off are left out.
 */
export function* severitiesOf(
  names: readonly UndefinedName[],
  subject: Subject,
  workspace: Workspace,
): Work<Map<UndefinedName, Severity>> {
  const severities = new Map<UndefinedName, Severity>();
  const search = { instances: new Instances(workspace), stepsLeft: MAX_SEARCH_STEPS };
  const byBranch = new Map<Node | undefined, Severity | undefined>();
  for (const name of names) {
    subject.resolver.begin();
    const isOn = isCompiled(name.path, name.scope, subject.parts) === 'yes';
    let severity: Severity | undefined = isOn ? 'error' : undefined;
    if (needsInstance(name.path)) {
      const branch = name.path.findLast(({ kind }) => SHARE_INSTANCES.has(kind));
      if (!byBranch.has(branch)) byBranch.set(branch, yield* severityInInstances(name, subject, search));
      severity = byBranch.get(branch) ?? (isOn ? 'warning' : undefined);
    }
    if (severity) severities.set(name, severity);
    yield;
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
const MAX_SEARCH_STEPS = 5000;

function* severityInInstances(
  { start }: UndefinedName,
  { source, parts }: Subject,
  search: { readonly instances: Instances; stepsLeft: number },
): Work<Severity | undefined> {
  const { instances } = search;
  const isSure = ({ path, scope, truth }: Placement): boolean =>
    truth === 'yes' && isInstantiated(path, scope) && isCompiled(path, scope, { ...parts, bodies: true }) === 'yes';
  let severity: Severity | undefined;
  const path = pathAt(instances.resolverFor(source.path).treeOf(source), start + 1);
  const work = instances.placesOf(source, path, (place) => {
    if (place.uses.length > 0 && [...place.uses, place].every(isSure) && isAbsent(place.path, place.scope))
      severity = 'error';
    return severity !== undefined;
  });
  while (!severity && search.stepsLeft-- > 0 && !work.next().done) yield;
  return severity;
}
