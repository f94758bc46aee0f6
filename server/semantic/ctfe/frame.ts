import type { Node } from '../../syntax/tree/nodes';
import type { DSymbol, Meaning, Scope } from '../model';
import type { Match } from '../overloads/overloads';
import type { Resolver } from '../resolver';
import type { Datum, Place } from './data';

/** The variables of one call. */
export interface Frame {
  readonly run: Run;
  readonly variables: Map<Node, Place>;
  /** Where a nested function finds the variables around it. */
  readonly outer?: Frame;
  readonly self?: Place;
  /** What `$` stands for. */
  readonly dollar?: number;
}

/** One evaluation. What it has looked up is dropped with it. */
export class Run {
  readonly matches = new Map<string, Match['callable']>();
  readonly strings = new Map<Meaning, Datum>();
  private readonly symbols = new Map<Scope, Map<Node, readonly DSymbol[]>>();
  private unpaid = 0;

  /** How often it may still go on after giving up. */
  recoveries = MAX_RECOVERIES;

  constructor(
    readonly resolver: Resolver,
    readonly isGuessing: boolean,
  ) {}

  /** Counts operations against the steps of the resolver. */
  spend(operations: number): void {
    this.unpaid += operations;
    if (this.unpaid < OPERATIONS_PER_STEP) return;
    const steps = Math.floor(this.unpaid / OPERATIONS_PER_STEP);
    this.unpaid -= steps * OPERATIONS_PER_STEP;
    if (!this.resolver.spend(steps)) giveUp();
  }

  /** Before that many elements are written, of an array of that length. */
  allocate(count: number, length = count): void {
    if (length > MAX_ARRAY_LENGTH) this.stop();
    this.spend(count / ELEMENTS_PER_OPERATION);
  }

  /** Every recursion of the interpreter goes through here. */
  nested<Result>(work: () => Result): Result {
    this.spend(1);
    if (depth >= MAX_DEPTH) this.stop();
    depth++;
    try {
      return work();
    } finally {
      depth--;
    }
  }

  /** Past a limit, not even a guess goes on. */
  private stop(): never {
    this.recoveries = 0;
    giveUp();
  }

  symbolsOf(node: Node, scope: Scope, find: () => readonly DSymbol[]): readonly DSymbol[] {
    let known = this.symbols.get(scope);
    if (!known) this.symbols.set(scope, (known = new Map<Node, readonly DSymbol[]>()));
    let symbols = known.get(node);
    if (!symbols) known.set(node, (symbols = find()));
    return symbols;
  }
}

/** Does the work in a frame of its own. Undefined if it gives up. */
export function attempt<Result>(
  { resolver }: Scope,
  work: (frame: Frame) => Result,
  isGuessing = false,
): Result | undefined {
  return resolver.evaluating(() => {
    try {
      return work({ run: new Run(resolver, isGuessing), variables: new Map() });
    } catch (thrown) {
      if (thrown === GIVEN_UP) return undefined;
      throw thrown;
    }
  });
}

/** In a run that guesses, gives the fallback if the work gives up. */
export function recovering<Result>({ run }: Frame, work: () => Result, fallback: () => Result): Result {
  if (!run.isGuessing) return work();
  try {
    return work();
  } catch (thrown) {
    if (thrown !== GIVEN_UP || --run.recoveries < 0 || run.resolver.isCutShort) throw thrown;
    return fallback();
  }
}

/** Ends the evaluation as unknown. Only the interpreter may stand between this and `attempt`. */
export function giveUp(): never {
  throw GIVEN_UP;
}

export function withDollar({ run, variables, outer, self }: Frame, dollar: number | undefined): Frame {
  return { run, variables, outer, self, dollar };
}

export function placeOfVariable(node: Node, innermost: Frame): Place | undefined {
  for (let frame: Frame | undefined = innermost; frame; frame = frame.outer) {
    const place = frame.variables.get(node);
    if (place) return place;
  }
  return undefined;
}

/** Of all evaluations that are inside each other, since they share one stack. */
let depth = 0;

const GIVEN_UP = new Error('not known at compile time');
const MAX_RECOVERIES = 500;
const MAX_DEPTH = 400;
const MAX_ARRAY_LENGTH = 1_000_000;
const OPERATIONS_PER_STEP = 20;
const ELEMENTS_PER_OPERATION = 8;
