import type { Node } from '../syntax/tree/nodes';
import { UNKNOWN, type Meaning, type Scope } from './model';

/**
 * Ends the cycles among meanings. To the work on a node, that node is unknown. What is worked out from that gap holds only
 * until the node is done, so that no answer depends on which name was asked for first.
 */
export class Cycles {
  private depth = 0;
  /** The outermost node in progress that the present work has met, by its depth. */
  private outermost = Infinity;
  private readonly provisional: Provisional[] = [];
  private readonly byNode = new Map<Node, Provisional[]>();

  /** What the scope holds for the node. */
  known(node: Node, scope: Scope): Meaning | undefined {
    const meaning = scope.meanings.get(node);
    if (meaning && isInProgress(meaning)) {
      this.outermost = Math.min(this.outermost, meaning.depth);
      return UNKNOWN;
    }
    const entry = meaning && this.provisional.length > 0 && this.byNode.get(node)?.find((each) => each.scope === scope);
    if (entry) this.outermost = Math.min(this.outermost, entry.depth);
    return meaning;
  }

  isWorkingOn(node: Node, scope: Scope): boolean {
    const meaning = scope.meanings.get(node);
    return meaning !== undefined && isInProgress(meaning);
  }

  /** Does the work, and has the scope hold its result. */
  workOut(node: Node, scope: Scope, work: () => Meaning): Meaning {
    const [outer, first] = [this.outermost, this.provisional.length];
    const mark: InProgress = { kind: 'unknown', depth: this.depth++ };
    this.outermost = Infinity;
    scope.meanings.set(node, mark);
    const meaning = work();
    scope.meanings.set(node, meaning);
    this.depth--;
    if (this.outermost < mark.depth) {
      const entry = { node, scope, depth: this.outermost };
      this.provisional.push(entry);
      if (!this.byNode.get(node)?.push(entry)) this.byNode.set(node, [entry]);
    } else {
      this.outermost = Infinity;
      if (this.provisional.length > first) this.provisional.splice(first).reverse().forEach(this.forget);
    }
    this.outermost = Math.min(this.outermost, outer);
    return meaning;
  }

  private readonly forget = ({ node, scope }: Provisional): void => {
    scope.meanings.delete(node);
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
  readonly node: Node;
  readonly scope: Scope;
  /** That of the node in progress on which it rests. */
  readonly depth: number;
}
