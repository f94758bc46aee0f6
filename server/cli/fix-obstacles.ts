import fs from 'node:fs';
import type { Change } from '../features/edits/edit';
import { isReadOnly, isTaken, readFolder } from '../files/disk';
import { isExactPath } from '../files/native-path';
import { isWithin, joinPath, parentOf } from '../files/paths';
import type { Draft } from './fix-draft';
import type { Inputs } from './inputs';

/** What the file system has against a fix, although the fix is right for the program. */
export class Obstacles {
  /** Made on first need, and good for one run, since a run moves no link. */
  private knownLinks: readonly Link[] | undefined;

  constructor(private readonly inputs: Inputs) {}

  /** Why the change must be left to the user, as a clause; undefined if it can be made on top of the draft. */
  against({ edits, moves }: Change, draft: Draft): string | undefined {
    const onDisk = (path: string): string => draft.get(path)?.origin ?? path;
    const reasons = [
      ...[...new Set(edits.map(({ path }) => onDisk(path)))].map((path) => this.againstEditing(path)),
      ...moves.map(({ from, to }) => this.againstMoving(onDisk(from), to)),
    ];
    return reasons.find(Boolean);
  }

  private againstEditing(path: string): string | undefined {
    const reason = this.againstChanging(path);
    if (reason) return reason;
    // A replacement would part the names, and writing in place would change a file that may be a backup or a store's.
    return fs.statSync(path).nlink > 1 ? `${this.inputs.show(path)} has other names (hard links)` : undefined;
  }

  private againstMoving(from: string, to: string): string | undefined {
    const { show } = this.inputs;
    const link = this.links().find(({ target }) => target === from)?.link;
    if (link) return `${show(link)} is a link to ${show(from)}, and would lead nowhere`;
    if (isTaken(to)) return `${show(to)} already exists`;
    return this.againstChanging(from) ?? (fs.existsSync(parentOf(to)) ? this.againstWriting(parentOf(to)) : undefined);
  }

  private againstChanging(path: string): string | undefined {
    const { show } = this.inputs;
    if (!isExactPath(path)) return `the path of ${show(path)} is not valid UTF-8`;
    const link = this.isChecked(path)
      ? undefined
      : this.links().find(({ link, target }) => isWithin(target, path) && this.isChecked(link))?.link;
    if (link) return `${show(link)} is a link that leads out of what is checked`;
    return this.againstWriting(path) ?? this.againstWriting(parentOf(path));
  }

  private againstWriting(path: string): string | undefined {
    return isReadOnly(path) ? `${this.inputs.show(path)} is read-only` : undefined;
  }

  private isChecked(path: string): boolean {
    const { folders, workingFolder } = this.inputs;
    return (folders.length > 0 ? folders : [workingFolder]).some((folder) => isWithin(folder, path));
  }

  /** The symbolic links in the folders that the check has looked at. */
  private links(): readonly Link[] {
    const { files } = this.inputs.workspace;
    return (this.knownLinks ??= files.knownPaths().flatMap((folder) => {
      const listing = files.kindOf(folder) === 'folder' ? readFolder(folder) : undefined;
      const names = listing && 'value' in listing ? [...listing.value.links] : [];
      return names.map((name) => joinPath(folder, name)).map((link) => ({ link, target: files.realPath(link) }));
    }));
  }
}

interface Link {
  readonly link: string;
  /** A real path. */
  readonly target: string;
}
