import type { Work } from '../../files/work';
import { resolveIn, type DSymbol, type Scope } from '../../semantic';
import { mayBeMixedIn } from '../../syntax/declarations/declarations';
import type { Node } from '../../syntax/tree/nodes';
import type { Configurations } from './configurations';
import type { ImportItem } from './import-items';
import { MAX_DEPTH, pathTo, type Position, type Use } from './written-code';

/** Tells which words of one file are surely members, and so need no import. */
export class Members {
  private readonly known = { 'as built': new Map<Use, boolean>(), always: new Map<Use, boolean>() };

  constructor(private readonly configurations: Configurations) {}

  /** Asking for every configuration costs several times as much. */
  *isMember(use: Use, item: ImportItem, when: 'as built' | 'always'): Work<boolean> {
    if (!mayBeMember(use, item)) return false;
    const known = this.known[when].get(use);
    if (known !== undefined) return known;
    const path = pathTo(use.at);
    const test = (scope: Scope): boolean => {
      scope.resolver.begin(MAX_STEPS);
      const answer = resolveIn(path, scope)?.answer;
      return (
        answer?.kind === 'found' &&
        answer.symbols.every(isOwnMember) &&
        (use.form === 'member' || answer.symbols.length > 0)
      );
    };
    const { configurations } = this;
    const isMember =
      !path.some(mayBeMixedIn) &&
      (yield* configurations.pausing(() =>
        when === 'always' ? configurations.allPass(path, test) : configurations.passesAsBuilt(path, test),
      ));
    this.known[when].set(use, isMember);
    return isMember;
  }
}

/**
 * Whether that is worth finding out: for a word in a class with bases, or behind a variable. What follows a call or has
 * template arguments is seldom a member, and working out the type of a chain of calls takes long.
 */
export function mayBeMember({ form, at }: Use, item: ImportItem): boolean {
  if (form === 'indirect' || at.depth > MAX_DEPTH) return false;
  if (form === 'plain') return item.form === 'whole' && isInDerivedClass(at);
  const [access, user] = [at.parent?.node, at.parent?.parent?.node];
  if (user?.kind === 'instance' && user.template === access) return false;
  let object: Node | undefined = access;
  while (object?.kind === 'member' || object?.kind === 'index') object = object.object;
  return object?.kind === 'identifier' || object?.kind === 'keyword';
}

/** Enough for a variable of a written type, or of a plain call's. */
const MAX_STEPS = 100;

function isInDerivedClass(position: Position): boolean {
  for (let at = position.parent; at; at = at.parent)
    if (at.node.kind === 'aggregate' && at.node.bases.length > 0) return true;
  return false;
}

function isOwnMember({ scope, supplier, via, isConditional, owner }: DSymbol): boolean {
  return scope.parent !== undefined && !supplier && !via && !isConditional && owner?.kind !== 'import';
}
