import { UNKNOWN, type Meaning, type Scope, type Subject } from './model';
import { addTo } from '../text/lists';

/**
 * Ends the cycles among meanings. To the work on a node, that node is unknown. What is worked out from that gap holds only
 * until the node is done, so that no answer depends on which name was asked for first.
 */
export class Cycles {
  private depth = 0;
  /** The outermost node in progress that the present work has met, by its depth. */
  private outermost = Infinity;
  private readonly provisional: Provisional[] = [];
  private readonly byNode = new Map<Subject, Provisional[]>();

  /** What the scope holds for the node. */
  known(node: Subject, scope: Scope): Meaning | undefined {
    const meaning = scope.meanings?.get(node);
    if (meaning && isInProgress(meaning)) {
      this.outermost = Math.min(this.outermost, meaning.depth);
      return UNKNOWN;
    }
    const entry = meaning && this.provisional.length > 0 && this.byNode.get(node)?.find((each) => each.scope === scope);
    if (entry) this.outermost = Math.min(this.outermost, entry.depth);
    return meaning;
  }

  isWorkingOn(node: Subject, scope: Scope): boolean {
    const meaning = scope.meanings?.get(node);
    return meaning !== undefined && isInProgress(meaning);
  }

  /** Does the work within the resolver's limits, and has the scope hold its result. One that `isSure` holds despite any gap. */
  workOut(node: Subject, scope: Scope, work: () => Meaning, isSure?: (meaning: Meaning) => boolean): Meaning {
    const [outer, first] = [this.outermost, this.provisional.length];
    const mark: InProgress = { kind: 'unknown', depth: this.depth++ };
    this.outermost = Infinity;
    const meanings = (scope.meanings ??= new Map());
    meanings.set(node, mark);
    let meaning: Meaning;
    try {
      meaning = scope.resolver.bounded<Meaning>(UNKNOWN, work);
    } catch (thrown) {
      // Work that is broken off leaves nothing behind that rests on it.
      meanings.delete(node);
      this.forgetProvisional(first);
      [this.depth, this.outermost] = [mark.depth, outer];
      throw thrown;
    }
    meanings.set(node, meaning);
    this.depth--;
    const isFinal = isSure?.(meaning) ?? false;
    if (!isFinal) scope.resolver.forgetIfCutShort(scope, node);
    const lasts = this.outermost >= mark.depth;
    if (lasts) {
      this.outermost = Infinity;
      this.forgetProvisional(first);
    } else if (!isFinal) {
      const entry = { node, scope, depth: this.outermost };
      this.provisional.push(entry);
      addTo(this.byNode, node, entry);
    }
    this.outermost = Math.min(this.outermost, outer);
    if (lasts) scope.resolver.mayPause();
    return meaning;
  }

  private forgetProvisional(first: number): void {
    if (this.provisional.length > first) this.provisional.splice(first).reverse().forEach(this.forget);
  }

  private readonly forget = ({ node, scope }: Provisional): void => {
    scope.meanings?.delete(node);
    const entries = this.byNode.get(node);
    entries?.pop();
    if (entries?.length === 0) this.byNode.delete(node);
  };
}

function isInProgress(meaning: Meaning): meaning is InProgress {
  return meaning.kind === 'unknown' && 'depth' in meaning;
}

interface InProgress {
  readonly kind: 'unknown';
  readonly depth: number;
}

interface Provisional {
  readonly node: Subject;
  readonly scope: Scope;
  /** That of the node in progress on which it rests. */
  readonly depth: number;
}
