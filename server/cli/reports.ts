import { createColors } from 'picocolors';
import { version } from '../../package.json';
import type { Diagnostic } from '../features/diagnostics/diagnostics';
import { displayPath } from '../files/paths';
import { DIAGNOSTIC_CODES } from '../project/diagnostic-codes';
import { printable, printableLines } from '../text/markup';
import { counted } from '../text/shortened';
import { locationInHost, type Location } from '../workspace/location';
import type { Inputs } from './inputs';
import { toJson } from './output';
import { repositoryRoot } from './repository';

/** The forms of `dmodls check`'s output. */
export const REPORTS = {
  text: (diagnostics, inputs) => diagnostics.map((each) => asText(inputs, each)).join('') + summaryOf(diagnostics),
  json: (diagnostics, inputs) =>
    toJson({
      diagnostics: diagnostics.map(({ location, severity, code, message, related }) => ({
        ...placeOf(inputs, location),
        severity,
        code,
        message,
        related: related.map((note) => {
          const { file, line, column } = placeOf(inputs, note.location);
          return { file, line, column, message: note.message };
        }),
      })),
    }),
  sarif: asSarif,
  github: asAnnotations,
} satisfies Record<string, (diagnostics: readonly Diagnostic[], inputs: Inputs) => string>;

/** Lines and columns start at 1. */
export interface ShownPlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function placeOf({ workspace: { files }, show }: Inputs, location: Location): ShownPlace {
  const { path, start, end } = locationInHost(files, location);
  const lines = end > 0 ? files.source(path)?.lines : undefined;
  const [from, to] = [start, end].map((offset) => lines?.positionAt(offset) ?? { line: 0, character: 0 });
  return {
    file: show(path),
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}

/** `file:line:column:`, which starts a line about that place. */
export function prefixFor(inputs: Inputs, location: Location): string {
  const { file, line, column } = placeOf(inputs, location);
  return `${printable(file)}:${line}:${column}:`;
}

const EXCERPT_WIDTH = 160;

function asText(inputs: Inputs, { location, severity, code, message, related }: Diagnostic): string {
  const { env, stdout } = process;
  const colors = createColors(
    !env.NO_COLOR && (env.FORCE_COLOR ? env.FORCE_COLOR !== '0' : stdout.isTTY === true && env.TERM !== 'dumb'),
  );
  const tint = { error: colors.red, warning: colors.yellow, hint: colors.cyan }[severity];
  const at = (where: Location): string => prefixFor(inputs, where);
  const lines = [
    `${colors.bold(at(location))} ${colors.bold(tint(`${severity}:`))} ${printable(message)} ${colors.dim(`[${code}]`)}`,
    ...excerpt(inputs, location, tint),
    ...related.map((note) => `${at(note.location)} ${colors.cyan('note:')} ${printable(note.message)}`),
  ];
  return `${lines.join('\n')}\n`;
}

function excerpt(
  { workspace: { files } }: Inputs,
  { path, start, end }: Location,
  tint: (text: string) => string,
): string[] {
  const source = end > 0 ? files.source(path) : undefined;
  if (!source) return [];
  const { line } = source.lines.positionAt(start);
  const from = Math.max(source.lines.lineStart(line), start - EXCERPT_WIDTH / 2);
  const to = Math.min(source.lines.lineEnd(line), from + EXCERPT_WIDTH);
  const indent = source.text.slice(from, start).replace(/[^\t]/gu, ' ');
  const marks = '^'.padEnd(Math.min(end, to) - start, '~');
  return [`    ${printable(source.text.slice(from, to))}`, `    ${indent}${tint(marks)}`];
}

function summaryOf(diagnostics: readonly Diagnostic[]): string {
  const counts = ['error', 'warning', 'hint'].flatMap((severity) => {
    const count = diagnostics.filter((each) => each.severity === severity).length;
    return count > 0 ? [counted(count, severity)] : [];
  });
  return counts.length > 0 ? `${counts.join(', ')}\n` : process.stdout.isTTY ? 'No problems found.\n' : '';
}

/** Workflow commands of GitHub Actions. */
function asAnnotations(diagnostics: readonly Diagnostic[], opened: Inputs): string {
  const inputs = shownFrom(repositoryRoot(opened), opened);
  const lines = diagnostics.map(({ location, severity, code, message }) => {
    const { file, line, column, endLine, endColumn } = placeOf(inputs, location);
    const properties = Object.entries({ file, line, col: column, endLine, endColumn, title: code }).map(
      ([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
    );
    const text = message.replace(/[%\r\n]/g, encodeURIComponent);
    return `::${severity === 'hint' ? 'notice' : severity} ${properties.join(',')}::${text}`;
  });
  return lines.map((line) => `${printable(line)}\n`).join('');
}

function shownFrom(folder: string, inputs: Inputs): Inputs {
  return { ...inputs, show: (path) => displayPath(folder, path) };
}

function asSarif(diagnostics: readonly Diagnostic[], opened: Inputs): string {
  const root = repositoryRoot(opened);
  const inputs = shownFrom(root, opened);
  const codes = Object.keys(DIAGNOSTIC_CODES);
  const encoded = (path: string): string => path.split('/').map(encodeURIComponent).join('/');
  const absolute = (path: string): string =>
    `file://${path.startsWith('/') ? encoded(path) : `/${path.slice(0, 2)}${encoded(path.slice(2))}`}`;
  const physicalLocation = (location: Location): object => {
    const { file, line, column, endLine, endColumn } = placeOf(inputs, location);
    const artifactLocation = /^(?:\/|[A-Z]:\/)/.test(file)
      ? { uri: absolute(file) }
      : { uri: encoded(file), uriBaseId: 'SRCROOT' };
    return { artifactLocation, region: { startLine: line, startColumn: column, endLine, endColumn } };
  };
  // Brackets would start a link, and braces a placeholder.
  const plain = (text: string): object => ({
    text: printableLines(text).replace(/[[\]]/g, '\\$&').replace(/[{}]/g, '$&$&'),
  });
  const rules = Object.entries(DIAGNOSTIC_CODES).map(([id, text]) => ({ id, shortDescription: { text } }));
  const results = diagnostics.map(({ code, severity, message, location, related }) => ({
    ruleId: code,
    ruleIndex: codes.indexOf(code),
    level: severity === 'hint' ? 'note' : severity,
    message: plain(message),
    locations: [{ physicalLocation: physicalLocation(location) }],
    relatedLocations: related.map((note, id) => ({
      id,
      physicalLocation: physicalLocation(note.location),
      message: plain(note.message),
    })),
  }));
  const originalUriBaseIds = { SRCROOT: { uri: absolute(root).replace(/\/?$/, '/') } };
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'dmodls', version, rules } },
        originalUriBaseIds,
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  });
}
