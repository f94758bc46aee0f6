/**
 * The module names that a build has met, by component. A name is regular while it has one meaning in every order of
 * loading: one file declares it, lookup finds that file, and it is not both a plain module and a package. A name below an
 * irregular one is irregular too. No name becomes regular again, which costs time but changes no result.
 */
export class NameTree {
  private readonly top: Entry = { children: undefined, file: undefined, isPlainModule: false, isIrregular: false };

  /** `onIrregular` is told of each file whose name is or becomes irregular. */
  constructor(private readonly onIrregular: (file: number) => void) {}

  /** For the file that declares the name and that lookup finds under it. */
  addFile(name: string, file: number, isPackageFile: boolean): void {
    const entry = this.entryOf(name);
    entry.file = file;
    entry.isPlainModule = !isPackageFile;
    if (entry.isIrregular) this.onIrregular(file);
    else if (entry.children && entry.isPlainModule) this.mark(entry);
  }

  /** An import makes packages even if it finds no file. */
  addUnresolved(name: string): void {
    this.entryOf(name);
  }

  addIrregular(name: string): void {
    this.mark(this.entryOf(name));
  }

  private entryOf(name: string): Entry {
    let entry = this.top;
    for (const component of name.split('.')) {
      if (entry.isPlainModule) this.mark(entry);
      const children = (entry.children ??= new Map<string, Entry>());
      const { isIrregular } = entry;
      entry = children.get(component) ?? { children: undefined, file: undefined, isPlainModule: false, isIrregular };
      children.set(component, entry);
    }
    return entry;
  }

  private mark(start: Entry): void {
    const entries = [start];
    for (const entry of entries) {
      if (entry.isIrregular) continue;
      entry.isIrregular = true;
      if (entry.file !== undefined) this.onIrregular(entry.file);
      for (const child of entry.children?.values() ?? []) entries.push(child);
    }
  }
}

interface Entry {
  children: Map<string, Entry> | undefined;
  file: number | undefined;
  isPlainModule: boolean;
  isIrregular: boolean;
}
