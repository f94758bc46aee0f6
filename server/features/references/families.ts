import type { Declared } from './declared';

/** The declarations of one word that were met, and which of their homes must keep the same name. */
export class Families {
  private readonly declarations = new Map<string, Map<number, Declared>>();
  private readonly followers = new Map<string, Set<string>>();

  /** The homes that must be renamed with that one. */
  of(home: string): Set<string> {
    const family = new Set([home]);
    for (const each of family) for (const follower of this.followers.get(each) ?? []) family.add(follower);
    return family;
  }

  /** Those in the homes, or all. */
  declarationsIn(homes: Iterable<string> = this.declarations.keys()): Declared[] {
    return [...homes].flatMap((home) => [...(this.declarations.get(home)?.values() ?? [])]);
  }

  /** Whether all share the home of the first, or are tied to it directly. */
  areTied(declarations: readonly Declared[]): boolean {
    const first = declarations.at(0)?.home ?? '';
    return declarations.every(({ home }) => home === first || this.followers.get(first)?.has(home));
  }

  note(declarations: readonly Declared[]): void {
    for (const declared of declarations) {
      const known = this.declarations.get(declared.home) ?? new Map<number, Declared>();
      this.declarations.set(declared.home, known.set(declared.start, declared));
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
  lead(leader: Declared, { home }: Declared): void {
    this.note([leader]);
    if (home !== leader.home)
      this.followers.set(leader.home, (this.followers.get(leader.home) ?? new Set<string>()).add(home));
  }

  /** Ties what a `.di` file declares to the same in the other files of that module's name. */
  tieInterfaceFiles(): void {
    const byName = new Map<string, Declared[]>();
    for (const declared of this.declarationsIn()) {
      const name = `${declared.module} ${declared.container}`;
      if (declared.container !== undefined && !byName.get(name)?.push(declared)) byName.set(name, [declared]);
    }
    for (const twins of byName.values()) if (twins.some(({ path }) => path.endsWith('.di'))) this.tie(twins);
  }
}
