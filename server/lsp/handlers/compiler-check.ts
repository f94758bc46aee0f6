import { compilationsOf, filesOf, type Compilation } from '../../features/compiler-check/compilations';
import { forEachInParallel, prepareCheck, type Check } from '../../features/compiler-check/compiler-check';
import { ShownFaults } from '../../features/compiler-check/repeats';
import { isWithin } from '../../files/paths';
import type { Work } from '../../files/work';
import { compilesOnSave } from '../../project/settings';
import { isDModule } from '../../workspace/inputs';
import { showMessage } from '../messages';
import { MessageType } from '../protocol';
import type { Provider, Session } from '../session';

/** Runs the compiler after each save, while the editor's setting `compilerCheck` asks for it. */
export const provideCompilerCheck: Provider = (session) => {
  const { workspace, documents } = session;
  const checker = new SaveChecker(session);
  const isOn = (): boolean => compilesOnSave(workspace.options.clientSettings);
  documents.onSave((path) => isOn() && checker.noteSave(path));
  workspace.subscribe(() => isOn() || checker.reset());
  return {};
};

interface Planned {
  readonly compilation: Compilation;
  readonly check: Check;
}

class SaveChecker {
  /** The files that were saved since the last check that came to its end. */
  private readonly saved = new Set<string>();
  private current: AbortController | undefined;
  /** By compilation: the failure of its last run. The user hears of one again only after it has been gone. */
  private readonly failures = new Map<string, string>();

  constructor(private readonly session: Session) {}

  noteSave(path: string): void {
    this.saved.add(path);
    this.current?.abort();
    const { signal } = (this.current = new AbortController());
    this.checkSaved(signal).catch((error) => signal.aborted || this.session.log.failure('The compiler check', error));
  }

  reset(): void {
    const { compilerResults } = this.session;
    this.current?.abort();
    this.saved.clear();
    this.failures.clear();
    for (const key of compilerResults.keys()) compilerResults.delete(key);
  }

  private async checkSaved(signal: AbortSignal): Promise<void> {
    const { scheduler, compilerResults, log } = this.session;
    const { checks, shown } = await scheduler.answer(
      () => this.plan(),
      () => signal.throwIfAborted(),
    );
    await forEachInParallel(checks, async ({ compilation, check }) => {
      const start = performance.now();
      const outcome = await check({ signal });
      if (outcome.kind === 'cancelled' || signal.aborted) return;
      const messages = outcome.kind === 'messages' ? outcome.messages.filter((each) => !shown.include(each)) : [];
      compilerResults.set(compilation, messages);
      if (outcome.kind === 'failure') return this.noteFailure(compilation.key, outcome.message);
      this.failures.delete(compilation.key);
      log.timed(`Compiler check of ${compilation.key}: ${messages.length} messages`, start);
    });
    if (!signal.aborted) this.saved.clear();
  }

  /**
   * A saved file's own compilation runs, and so do those that load it and have an open file or a message. Our own
   * diagnostics are noted now, since the user may have mended a fault by the time that the compiler reports it.
   */
  private *plan(): Work<{ checks: Planned[]; shown: ShownFaults }> {
    const { workspace, diagnostics, compilerResults } = this.session;
    const { files } = workspace;
    const shown = new ShownFaults(files, yield* diagnostics.update('open'));
    const saved = [...this.saved];
    const isSaved = (path: string): boolean => saved.some((each) => isWithin(each, path));
    const homes = saved.map((path) => workspace.tableFor(path).build);
    const earlier = new Set(compilerResults.keys());
    const candidates = yield* compilationsOf(
      workspace,
      ({ key, build, sources }) =>
        earlier.has(key) ||
        (sources === build.roots && homes.includes(build)) ||
        sources.some((path) => isSaved(path) || files.hasBuffer(path)),
    );
    for (const { key } of candidates) earlier.delete(key);
    for (const key of earlier) compilerResults.delete(key);
    // A recipe or a string import may bear on any of them.
    const concernsAll = saved.some((path) => !isDModule(files, path) && !path.endsWith('.har'));
    const checks: Planned[] = [];
    for (const compilation of candidates) {
      if (concernsAll || [...filesOf(compilation).keys()].some(({ path }) => isSaved(path)))
        checks.push({ compilation, check: prepareCheck(workspace, compilation, false) });
      yield;
    }
    const isOwn = ({ compilation }: Planned): number => Number(compilation.sources.some(isSaved));
    return { checks: checks.sort((one, other) => isOwn(other) - isOwn(one)), shown };
  }

  private noteFailure(key: string, message: string): void {
    const { connection, log } = this.session;
    const isKnown = [...this.failures.values()].includes(message);
    this.failures.set(key, message);
    log.write('info', message);
    if (!isKnown) showMessage(connection, MessageType.Warning, message);
  }
}
