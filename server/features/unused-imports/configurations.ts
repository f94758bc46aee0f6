import { conditionsAround, type Condition, type Specification } from '../../conditions/condition';
import { isSet, type VersionSet } from '../../conditions/version-set';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { Resolver, scopeOfPath, type Scope } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';

/**
 * Reads places of one file as each configuration would: as the build does, with each `version` or `debug` identifier
 * switched over that the answers turn out to depend on, and with all of those set.
 */
export class Configurations {
  private readonly resolver: Resolver;
  private readonly tested = new Map<string, Pick<Specification, 'kind' | 'name'>>();

  /** It needs a resolver of its own, since one that knows an answer already tests no condition for it. */
  constructor(
    shared: Resolver,
    private readonly source: SourceFile,
  ) {
    const { table, dependencies } = shared;
    const seen = new Set<Condition>();
    const onCondition = (innermost: Condition, { path }: SourceFile): void => {
      if (seen.has(innermost) || !seen.add(innermost) || table.ownerOf(path) === 'stdlib') return;
      for (const { kind, name } of conditionsAround(innermost)) {
        const isFree = (kind === 'version' || kind === 'debug') && name !== 'none' && name !== 'all';
        if (isFree) this.tested.set(`${kind} ${name}`, { kind, name });
      }
    };
    const trees = new Map([[source, shared.treeOf(source)]]);
    this.resolver = new Resolver(table, { dependencies, onCondition, trees });
  }

  /** `Resolver.pausing`, for work that asks this. */
  pausing<Result>(work: () => Result): Work<Result> {
    return this.resolver.pausing(work);
  }

  passesAsBuilt(path: readonly Node[], test: (scope: Scope) => boolean): boolean {
    return test(scopeOfPath(this.resolver, this.source, path)) && !this.resolver.isCutShort;
  }

  /** Whether the test passes for the scope at the end of the path in each. False too if there are too many. */
  allPass(path: readonly Node[], test: (scope: Scope) => boolean): boolean {
    const { resolver, source, tested } = this;
    const built = resolver.table.versions;
    const passesUnder = (versions: VersionSet): boolean =>
      test(scopeOfPath(resolver, source, path, versions)) && !resolver.isCutShort;
    if (!this.passesAsBuilt(path, test)) return false;
    let widest = built;
    // The tests add to the identifiers.
    for (const { kind, name } of tested.values()) {
      const isOn = isSet(built, kind, name);
      if (tested.size > MAX_IDENTIFIERS || !passesUnder(resolver.assuming(built, kind, name, !isOn))) return false;
      if (!isOn) widest = resolver.assuming(widest, kind, name, true);
    }
    return tested.size < 2 || passesUnder(widest);
  }
}

const MAX_IDENTIFIERS = 16;
