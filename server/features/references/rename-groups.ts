import { addTo } from '../../text/lists';
import type { Declared } from './declared';

/** The declarations of one word that were met, and which of their declaring scopes must keep the same name. */
export class RenameGroups {
  private readonly declarations = new Map<string, Map<number, Declared>>();
  private readonly followers = new Map<string, Set<string>>();
  private readonly noted = new WeakSet<readonly Declared[]>();

  get scopeCount(): number {
    return this.declarations.size;
  }

  /** The declaring scopes that must be renamed with that one. */
  of(declaringScope: string): Set<string> {
    const group = new Set([declaringScope]);
    for (const each of group) for (const follower of this.followers.get(each) ?? []) group.add(follower);
    return group;
  }

  /** Those in the declaring scopes, or all. */
  declarationsIn(declaringScopes: Iterable<string> = this.declarations.keys()): Declared[] {
    return [...declaringScopes].flatMap((declaringScope) => [
      ...(this.declarations.get(declaringScope)?.values() ?? []),
    ]);
  }

  /** Whether all share the declaring scope of the first, or are tied to it directly. */
  areTied(declarations: readonly Declared[]): boolean {
    const first = declarations.at(0)?.declaringScope ?? '';
    return declarations.every(
      ({ declaringScope }) => declaringScope === first || this.followers.get(first)?.has(declaringScope),
    );
  }

  note(...lists: (readonly Declared[])[]): void {
    for (const list of lists) {
      if (this.noted.has(list)) continue;
      this.noted.add(list);
      for (const declared of list) {
        const known = this.declarations.get(declared.declaringScope) ?? new Map<number, Declared>();
        this.declarations.set(declared.declaringScope, known.set(declared.start, declared));
      }
    }
  }

  /** Whoever renames one of them renames all. */
  tie(declarations: readonly Declared[]): void {
    for (const declared of declarations) {
      this.lead(declared, declarations[0]);
      this.lead(declarations[0], declared);
    }
  }

  /** Whoever renames the leader renames the follower too. */
  lead(leader: Declared, { declaringScope }: Declared): void {
    this.note([leader]);
    if (declaringScope !== leader.declaringScope)
      this.followers.set(
        leader.declaringScope,
        (this.followers.get(leader.declaringScope) ?? new Set<string>()).add(declaringScope),
      );
  }

  /** Ties what a `.di` file declares to the same in the other files of that module's name. */
  tieInterfaceFiles(): void {
    const byName = new Map<string, Declared[]>();
    for (const declared of this.declarationsIn()) {
      const name = `${declared.module} ${declared.container}`;
      if (declared.container !== undefined) addTo(byName, name, declared);
    }
    for (const twins of byName.values()) if (twins.some(({ path }) => path.endsWith('.di'))) this.tie(twins);
  }
}
