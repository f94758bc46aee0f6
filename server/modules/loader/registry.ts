import { lastComponentOf, packagesOf } from '../../syntax/dotted-names';
import type { ImportSite, ModuleNode } from '../graph/import-graph';

/** One parse of a file by the compiler. A misnamed `package.d` can be loaded more than once. */
export interface Load {
  /** Its number in its `Trace`. */
  readonly id: number;
  readonly node: ModuleNode;
  /** The name that it is registered under. */
  readonly name: string;
  /** The import that loaded it; undefined for a root. */
  readonly via: Binding | undefined;
  /** The root at which its chain of imports starts. */
  readonly root: ModuleNode;
  /** Whether the compiler analyses all its function bodies. */
  readonly isCompiled: boolean;
}

export interface Binding {
  readonly site: ImportSite;
  readonly importer: Load;
  /** Whether the build is sure to get to this import. */
  readonly isCertain: boolean;
  readonly target: Load | undefined;
}

export type Entry =
  | { readonly kind: 'module'; readonly load: Load }
  /** `load` is its `package.d`, once that is registered. `cause` first used the name as a package. */
  | { readonly kind: 'package'; load: Load | undefined; readonly cause: Load | Binding };

export type Clash =
  /** `other` has the name already. It may be the same file. */
  | { readonly kind: 'taken'; readonly name: string; readonly other: Load }
  /** `name` is the plain module `plain`, and `cause` needs it to be a package. */
  | { readonly kind: 'package'; readonly name: string; readonly plain: Load; readonly cause: Load | Binding };

export interface Slot {
  readonly entry: Entry | undefined;
  /** The module that stands where the name needs a package. */
  readonly stop: { readonly name: string; readonly plain: Load } | undefined;
  /** Files the loaded module under the imported name, if that is still free. */
  alias(load: Load): void;
}

/** The compiler's table of module and package names. Regular names (see `NameTree`) need no entry. */
export class Registry {
  private readonly entries = new Map<string, Entry>();

  /** The quick answer for most imports. `open` gives the full one. */
  moduleNamed(name: string): Load | undefined {
    return this.entries.get(name)?.load;
  }

  /** Looks a name up for an import, creating its packages. */
  open(binding: Binding): Slot {
    const { key, stop } = this.enter(binding.site.name, binding);
    return {
      entry: this.entries.get(key),
      stop,
      alias: (load) => void (this.entries.has(key) || this.entries.set(key, { kind: 'module', load })),
    };
  }

  /** Files a module under its own name. */
  register(load: Load): Clash | undefined {
    const { key, stop } = this.enter(load.name, load);
    if (stop && !stop.plain.node.isPackageFile) return { kind: 'package', ...stop, cause: load };
    const taken = this.entries.get(key);
    if (taken?.kind === 'module') {
      // The compiler takes a module that holds the name for a package.d's package, and files it again under its own.
      const ownKey = key.replace(/[^.:]*$/, lastComponentOf(taken.load.name));
      if (!load.node.isPackageFile || this.entries.has(ownKey))
        return { kind: 'taken', name: load.name, other: taken.load };
      this.entries.set(ownKey, taken);
    } else if (load.node.isPackageFile) {
      // A second package.d replaces the first without a word. Only the types of a file that is loaded twice collide.
      if (taken?.load?.node === load.node && load.node.scan?.declaresAggregate)
        return { kind: 'taken', name: load.name, other: taken.load };
      this.entries.set(key, { kind: 'package', load, cause: taken?.cause ?? load });
    } else if (taken) {
      const other = taken.load;
      return other
        ? { kind: 'taken', name: load.name, other }
        : { kind: 'package', name: load.name, plain: load, cause: taken.cause };
    } else {
      this.entries.set(key, { kind: 'module', load });
    }
    return undefined;
  }

  /** Where a module stands in the way, the compiler files the last component in that module's own scope. */
  private enter(name: string, cause: Load | Binding): { key: string; stop?: Slot['stop'] } {
    const dot = name.lastIndexOf('.');
    if (dot < 0 || this.entries.get(name.slice(0, dot))?.kind === 'package') return { key: name };
    for (const prefix of packagesOf(name)) {
      const entry = this.entries.get(prefix);
      if (!entry) {
        this.entries.set(prefix, { kind: 'package', load: undefined, cause });
      } else if (entry.kind === 'module') {
        return { key: `${entry.load.node.path}:${lastComponentOf(name)}`, stop: { name: prefix, plain: entry.load } };
      }
    }
    return { key: name };
  }
}
