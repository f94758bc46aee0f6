import type { Work } from '../files/work';

/** A line on standard error that tells what long work is at. Only a terminal gets it, and only after a second. */
export class Progress {
  constructor(
    public text: string,
    private readonly terminal: Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'> = process.stderr,
    private readonly now = (): number => performance.now(),
  ) {}

  /** Runs the work through, and leaves the line empty. */
  finish<Result>(work: Work<Result>): Result {
    const { terminal } = this;
    const isShown = terminal.isTTY && process.env.TERM !== 'dumb';
    let [due, shown] = [this.now() + DELAY_MS, ''];
    try {
      for (;;) {
        const step = work.next();
        if (step.done) return step.value;
        if (!isShown || this.now() < due) continue;
        due = this.now() + INTERVAL_MS;
        // A line that wraps could not be erased, and a character outside ASCII may take two columns.
        const ascii = this.text.replace(/[^ -~]/gu, '?');
        const line = ascii.slice(0, (terminal.columns || USUAL_COLUMNS) - 1);
        if (line !== shown) terminal.write(ERASE_LINE + (shown = line));
      }
    } finally {
      if (shown !== '') terminal.write(ERASE_LINE);
    }
  }
}

const DELAY_MS = 1000;
const INTERVAL_MS = 100;
const USUAL_COLUMNS = 80;
const ERASE_LINE = '\r\x1b[K';
