import type { CompilerKind } from '../../conditions/predefined-versions';
import { displayPath } from '../../files/paths';
import type { Work } from '../../files/work';
import type { Build } from '../../project/build';
import { examine, frontendName } from '../../project/checkup';
import { checkupText } from '../../project/checkup-text';
import { candidatesOn, thisMachine } from '../../project/compiler/candidates';
import { requestFailure } from '../messages';
import type { Session } from '../session';

/** What an editor shows of a build, and what it can offer in its place. */
export interface BuildStatus {
  readonly compiler: { readonly kind: CompilerKind; readonly frontend: string; readonly program: string | null } | null;
  /** All that are installed. `command` is a value for the variable `DC`. */
  readonly compilers: readonly { readonly kind: CompilerKind; readonly command: string; readonly program: string }[];
  readonly dub: NonNullable<Build['dub']> | null;
}

export function buildStatus({ workspace: { files, options } }: Session, build: Build | undefined): BuildStatus {
  const compilers: BuildStatus['compilers'][number][] = [];
  for (const { kind, command, program } of candidatesOn(files, thisMachine(options.env, options.systemRoot))) {
    if (command && program && !compilers.some((each) => each.program === program))
      compilers.push({ kind, command, program });
  }
  const found = build?.installation;
  return {
    compiler: found
      ? { kind: found.kind, frontend: frontendName(build.frontend), program: found.program ?? null }
      : null,
    compilers,
    dub: build?.dub ?? null,
  };
}

/** What `dmodls doctor` would print in that folder, if it had the editor's settings. */
export function* doctorReport({ workspace: { files, options }, uris }: Session, uri: string): Work<string> {
  const folder = uris.pathOf(uri);
  if (files.kindOf(folder) !== 'folder') throw requestFailure(`${folder} is not a folder.`);
  return checkupText(yield* examine(files, folder, options, (path) => displayPath(folder, path)));
}
