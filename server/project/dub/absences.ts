import type { FileStore } from '../../files/file-store';
import { displayPath, parentOf, resolvePath, withSlashes } from '../../files/paths';
import type { Span } from '../../text/span';
import type { ProjectProblem } from '../build';
import { absentSubmoduleAround } from '../submodules';

export interface Place {
  readonly file: string;
  readonly span: Span;
}

/** Something that a recipe needs and that is not on disk. */
export interface Absence extends Place {
  /** A package's name or a folder. It is the same for all recipes that lack the same thing. */
  readonly subject: string;
  readonly message: string;
}

/** Gives every recipe that lacks a thing the problem of the first that did, so that the workspace shows it once. */
export class Absences {
  private readonly bySubject = new Map<string, ProjectProblem>();

  problemOf({ subject, ...absence }: Absence): ProjectProblem {
    const problem = this.bySubject.get(subject) ?? {
      code: 'project-dependency-missing',
      severity: 'warning',
      ...absence,
    };
    this.bySubject.set(subject, problem);
    return problem;
  }
}

/** Defined if the path that a recipe in `base` gives leads into a git submodule that is not checked out. */
export function absentSubmoduleAt(files: FileStore, base: string, written: string, place: Place): Absence | undefined {
  const path = resolvePath(base, withSlashes(written));
  const isThere = files.kindOf(path) === 'file' || files.list(path)?.size;
  const submodule = isThere ? undefined : absentSubmoduleAround(files, path);
  if (!submodule) return undefined;
  const name = displayPath(parentOf(submodule.gitmodules), submodule.folder);
  const message = `The git submodule ${name} is not checked out, so its imports are not checked. Run \`git submodule update --init --recursive\`.`;
  return { subject: submodule.folder, message, ...place };
}
