import os from 'node:os';
import { baseName } from '../../files/paths';
import { runCompiler } from '../../project/compiler/run-compiler';
import type { ProgramExit, RunOptions } from '../../project/run-program';
import { shortened } from '../../text/shortened';
import type { Workspace } from '../../workspace/workspace';
import { prepareCall } from './call';
import type { Compilation } from './compilations';
import { parseOutput, type PrintedMessage } from './output';
import { Placement, type CompilerMessage } from './placement';

export type Outcome =
  | { readonly kind: 'messages'; readonly messages: readonly CompilerMessage[] }
  /** A whole sentence for the user. */
  | { readonly kind: 'failure'; readonly message: string }
  | { readonly kind: 'cancelled' };

/** Runs the compiler. It has taken all that it needs from the workspace, which may change meanwhile. */
export type Check = (options?: RunOptions) => Promise<Outcome>;

/** Unpacks the archives of a compilation and settles its command line. `showsMembers` is that of `Placement`. */
export function prepareCheck(workspace: Workspace, compilation: Compilation, showsMembers: boolean): Check {
  const isOff = compilation.project.severities.compiler === 'off';
  const prepared = isOff ? undefined : prepareCall(compilation, workspace.options);
  if (!prepared || prepared.kind === 'nothing') return async () => ({ kind: 'messages', messages: [] });
  if (prepared.kind === 'impossible')
    return async () => ({
      kind: 'failure',
      message: `The compiler check was not run (${compilation.build.label}): ${prepared.reason}.`,
    });

  const { call } = prepared;
  const placement = new Placement(compilation, call, showsMembers);
  const failure = (reason: string): Outcome => ({
    kind: 'failure',
    message: `The compiler check failed: ${call.command} ${reason}.`,
  });
  return async (options) => {
    const exit = await runCompiler(call, options);
    if (exit.kind !== 'exited') return exit.kind === 'failed' ? failure(exit.reason) : exit;
    const printed = parseOutput(exit.stderr);
    const fault = faultOfRun(exit, printed, compilation.sources);
    if (fault !== undefined) return failure(fault);
    const messages = placement.place(printed.slice(0, MAX_MESSAGES), exit.status !== 0);
    // We report such an import as a mere hint, which would not tell that the compiler got no further.
    const unread = compilation.build.gaps.find((gap) => gap.kind === 'unread-build');
    const [unfound] = messages.flatMap((message) => placement.unfoundModuleOf(message) ?? []);
    return unread && unfound !== undefined
      ? failure(`stopped at the module \`${unfound}\`, which ${baseName(unread.file)} may provide`)
      : { kind: 'messages', messages };
  };
}

/** Calls `action` for each item, for as many at a time as compilers may run. */
export async function forEachInParallel<Item>(
  items: readonly Item[],
  action: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const worker = async (): Promise<void> => {
    for (const item of queue) await action(item);
  };
  await Promise.all(Array.from({ length: Math.min(MAX_COMPILERS, os.availableParallelism()) }, worker));
}

/** Why the compiler gave up for a reason that is not in the code, such as a flag that it does not know, or a crash. */
function faultOfRun(
  { status, stderr }: Extract<ProgramExit, { kind: 'exited' }>,
  printed: readonly PrintedMessage[],
  sources: readonly string[],
): string | undefined {
  const isAboutCode = ({ place, text }: PrintedMessage): boolean =>
    place !== undefined || sources.some((path) => text.includes(baseName(path)));
  const errors = printed.filter(({ kind }) => kind === 'error');
  if (status === 0 || (status === 1 && (errors.length > 0 ? errors : printed).some(isAboutCode))) return undefined;
  const said =
    errors.find((error) => !isAboutCode(error))?.text ?? (printed.length > 0 ? '' : stderr.trim().split('\n')[0]);
  return `ended with status ${status}${said && `: ${shortened(said, MAX_QUOTED).replace(/[.?]$/, '')}`}`;
}

const MAX_COMPILERS = 4;
const MAX_MESSAGES = 2000;
const MAX_QUOTED = 300;
