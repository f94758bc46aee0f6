import { both, not, truthFrom, type Truth } from './truth';
import { isSet, type VersionSet } from './version-set';

/** A branch of conditional compilation, linked to the branches around it. */
export interface Condition<StaticIf = unknown> {
  readonly kind: 'version' | 'debug' | 'unittest' | 'static-if';
  /**
   * The identifier or level, where a bare `debug` is `1`. For a `static if`: `true` or `false` if that is all it says,
   * else a number that tells it from the others in its file.
   */
  readonly name: string;
  /** False in the `else` branch. */
  readonly holds: boolean;
  readonly outer: Condition<StaticIf> | undefined;
  /** How many stand around it. */
  readonly depth: number;
  /** The syntax of a `static if`, where the condition comes from a tree. */
  readonly staticIf: StaticIf | undefined;
}

/** `version = name;` or `debug = name;` */
export interface Specification {
  readonly kind: keyof VersionSet;
  readonly name: string;
  readonly condition: Condition | undefined;
}

export function nestedIn<StaticIf>(
  outer: Condition<StaticIf> | undefined,
  kind: Condition['kind'],
  name: string,
  holds: boolean,
  staticIf?: StaticIf,
): Condition<StaticIf> {
  return { kind, name, holds, outer, depth: outer ? outer.depth + 1 : 0, staticIf };
}

/**
 * Whether code under the condition is compiled. `decide` tells whether the expression of a `static if` is true. It is
 * asked from the outside in, and only while the answer is still open.
 */
export function truthOf<StaticIf>(
  innermost: Condition<StaticIf> | undefined,
  versions: VersionSet,
  decide?: (staticIf: Condition<StaticIf>) => Truth,
): Truth {
  let undecided: Condition<StaticIf>[] | undefined;
  for (let condition = innermost; condition; condition = condition.outer) {
    const { kind, name, holds } = condition;
    if (kind !== 'static-if') {
      if (isSet(versions, keywordOf(condition), name) !== holds) return 'no';
    } else if (name !== 'true' && name !== 'false') {
      (undecided ??= []).push(condition);
    } else if (name !== String(holds)) {
      return 'no';
    }
  }
  if (!undecided || !decide) return undecided ? 'maybe' : 'yes';
  let truth = truthFrom(true);
  for (const condition of undecided.reverse()) {
    const outcome = decide(condition);
    truth = both(truth, condition.holds ? outcome : not(outcome));
    if (truth === 'no') break;
  }
  return truth;
}

/** Innermost first. */
export function conditionsAround<StaticIf>(innermost: Condition<StaticIf> | undefined): Condition<StaticIf>[] {
  const conditions: Condition<StaticIf>[] = [];
  for (let condition = innermost; condition; condition = condition.outer) conditions.push(condition);
  return conditions;
}

/** Which identifiers a condition other than a `static if` tests. */
export function keywordOf({ kind }: Condition): keyof VersionSet {
  return kind === 'debug' ? kind : 'version';
}

/** The same conditions without their syntax, so that keeping them keeps no tree alive. */
export function withoutSyntax(innermost: Condition | undefined): Condition<never> | undefined {
  return conditionsAround(innermost).reduceRight<Condition<never> | undefined>(
    (outer, { kind, name, holds }) => nestedIn(outer, kind, name, holds),
    undefined,
  );
}

/** The identifiers that are set inside a module: those of the build, and its own where they are surely compiled. */
export function withSpecifications(build: VersionSet, specifications: readonly Specification[]): VersionSet {
  if (specifications.length === 0) return build;
  const versions = { version: new Set(build.version), debug: new Set(build.debug) };
  for (const { kind, name, condition } of specifications) {
    if (truthOf(condition, versions) === 'yes') versions[kind].add(name);
  }
  return versions;
}

/** Whether one of the chains holds however their tests turn out. Each lists its tests from the outside in. */
export function areExhaustive(chains: readonly Condition[][]): boolean {
  if (chains.some((chain) => chain.length === 0)) return true;
  const keyOf = ({ kind, name }: Condition): string => `${kind} ${name}`;
  const under = (key: string, holds: boolean): Condition[][] =>
    chains.flatMap(([first, ...rest]) => (keyOf(first) === key && first.holds === holds ? [rest] : []));
  const keys = new Set(chains.length <= MAX_BRANCHES ? chains.map(([first]) => keyOf(first)) : []);
  return [...keys].some((key) => areExhaustive(under(key, false)) && areExhaustive(under(key, true)));
}

const MAX_BRANCHES = 64;
