import type { SourceFile } from '../../files/source-file';
import { isSwitchedOn, type Switches } from '../../conditions/conditions';
import { switchesImpliedBy } from '../../conditions/predefined-versions';
import type { Expression, Node } from '../../syntax/tree/nodes';
import { guardsOf, isSwitch, type Guard } from '../../syntax/declarations/declarations';
import { evaluate } from '../expressions/evaluate';
import type { Scope, Truth } from '../model';
import { summaryOf } from '../../syntax/declarations/module-summary';
import type { Assumptions, Resolver } from '../resolver';
import { both, not, truthFrom, truthOfMeaning } from '../expressions/truth';

/** Whether what stands under the guard in that scope is compiled. */
export function truthOfGuard(innermost: Guard | undefined, scope: Scope): Truth {
  if (!innermost) return 'yes';
  const { resolver } = scope;
  if (!switchesAllow(innermost, resolver, scope.source)) return 'no';
  const conditions: [Expression, boolean][] = [];
  for (let guard: Guard | undefined = innermost; guard; guard = guard.outer) {
    if (!isSwitch(guard.test)) conditions.push([guard.test, guard.holds]);
  }
  let truth: Truth = 'yes';
  for (const [test, holds] of conditions.reverse()) {
    const assumed = scope.isInstance ? undefined : resolver.assumptions.conditions.get(test);
    const outcome = assumed === undefined ? truthOfMeaning(evaluate(test, scope)) : truthFrom(assumed);
    truth = both(truth, holds ? outcome : not(outcome));
    if (truth === 'no') break;
  }
  return truth;
}

/** Whether the `version` and `debug` conditions among the guards hold in that module. */
export function switchesAllow(guard: Guard | undefined, resolver: Resolver, source: SourceFile): boolean {
  return !guard || holdsUnder(guard, switchesIn(resolver, source));
}

/** Code is read as if the branches around it were on, so that names resolve in every branch. */
export function assumptionsAlong(resolver: Resolver, source: SourceFile, path: readonly Node[]): Assumptions {
  const conditions = new Map<Expression, boolean>();
  const changes: [keyof Switches, string, boolean][] = [];
  let key = '';
  const built = resolver.table.switches;
  let inModule: Switches | undefined;
  const assume = (kind: keyof Switches, name: string, holds: boolean): void => {
    inModule ??= withSpecifications(built, resolver, source);
    if (isSwitchedOn(inModule, kind, name) === holds) return;
    key += `${kind} ${name} ${holds} `;
    const implied = holds && kind === 'version' ? switchesImpliedBy(name) : [[name, holds] as const];
    for (const [each, isOn] of implied) changes.push([kind, each, isOn]);
  };
  path.forEach((node, index) => {
    const child = path.at(index + 1);
    if (node.kind === 'specialBlock' && node.keyword === 'unittest') assume('version', 'unittest', true);
    if (node.kind !== 'conditional' || child?.kind !== 'conditionalBranch') return;
    resolver.totalSteps += node.branches.length;
    let guard = guardsOf(node, undefined)[node.branches.indexOf(child)];
    for (; guard; guard = guard.outer) {
      const { test, holds } = guard;
      if (isSwitch(test)) {
        assume(test.kind, test.name, holds);
      } else if (test !== path.at(index + 2)) {
        conditions.set(test, holds);
        key += `${test.start} ${holds} `;
      }
    }
  });
  const switches = changes.length > 0 ? copyOf(built) : undefined;
  for (const [kind, name, isOn] of changes) switches?.[kind][isOn ? 'add' : 'delete'](name);
  return { switches: switches ?? built, conditions, key: key && key + source.path };
}

function switchesIn(resolver: Resolver, source: SourceFile): Switches {
  let switches = resolver.switchesByModule.get(source);
  if (!switches) {
    switches = withSpecifications(resolver.assumptions.switches, resolver, source);
    resolver.switchesByModule.set(source, switches);
  }
  return switches;
}

function withSpecifications(outside: Switches, resolver: Resolver, source: SourceFile): Switches {
  const { specifications } = summaryOf(resolver, source);
  if (specifications.length === 0) return outside;
  const switches = copyOf(outside);
  for (const { node, guard } of specifications) if (holdsUnder(guard, switches)) switches[node.kind].add(node.name);
  return switches;
}

function holdsUnder(innermost: Guard | undefined, switches: Switches): boolean {
  for (let guard = innermost; guard; guard = guard.outer) {
    const { test, holds } = guard;
    if (isSwitch(test) && isSwitchedOn(switches, test.kind, test.name) !== holds) return false;
  }
  return true;
}

function copyOf(switches: Switches): Record<keyof Switches, Set<string>> {
  return { version: new Set(switches.version), debug: new Set(switches.debug) };
}
