import type { SourceFile } from '../../files/source-file';
import type { Name } from '../../syntax/tree/nodes';
import { lineEndingOf } from '../../text/lines';
import type { TextEdit } from './edit';
import { compareNames } from './import-edit';
import { importRunsOf, type CommentedImport, type ImportRun } from './import-runs';
import { indentationAt } from './layout';

/** Sorts each group of imports, merges selective imports of one module, and drops repeats. No comment is lost. */
export function sortingEdits(source: SourceFile): readonly TextEdit[] {
  return importRunsOf(source).flatMap((run) => runEdits(source, run));
}

/** One import statement of the result. */
interface Line {
  readonly module: string;
  /** The statement up to its list of names, or all of it if it has none or must stay as written. */
  readonly head: string;
  readonly names: string[];
  /** The statement as it was written, while that still says the same. */
  written: string | undefined;
  /** Comments, with the white space towards the statement. */
  above: string;
  behind: string;
}

function runEdits(source: SourceFile, run: ImportRun): TextEdit[] {
  const { path, text } = source;
  const breakBefore = ({ start }: CommentedImport): string => lineEndingOf(text) + (indentationAt(source, start) ?? '');
  const byHead = new Map<string, Line>();
  const groups = run.map((group) =>
    group
      .flatMap((entry) => linesOf(text, entry))
      .filter((line) => {
        const key = line.head.replace(/\s+/g, ' ');
        const first = byHead.get(key);
        if (first) merge(first, line, breakBefore(group[0]));
        else byHead.set(key, line);
        return !first;
      }),
  );
  return groups.flatMap((lines, index): TextEdit[] => {
    const group = run[index];
    const { end } = group[group.length - 1];
    const separator = breakBefore(group[0]);
    const sorted = lines.sort((one, other) => compareNames(one.module, other.module));
    const result = sorted.map((line) => line.above + statementOf(line, separator) + line.behind).join(separator);
    const start = lines.length > 0 ? group[0].start : text.slice(0, group[0].start).trimEnd().length;
    return result === text.slice(start, end) ? [] : [{ path, start, end, text: result }];
  });
}

/** `import b, a;` becomes two statements, unless a comment speaks of both. */
function linesOf(text: string, { node, start, end, isOpaque, maySplit }: CommentedImport): Line[] {
  const [above, written, behind] = [
    text.slice(start, node.start),
    text.slice(node.start, node.end),
    text.slice(node.end, end),
  ];
  const { modules } = node;
  if (isOpaque || (modules.length > 1 && (!maySplit || above !== '' || behind !== ''))) {
    return [{ module: modules[0].name.text, head: written, names: [], written, above, behind }];
  }
  const keywords = text.slice(node.start, modules[0].start).trimEnd();
  return modules.map((module) => ({
    module: module.name.text,
    head: `${keywords} ${renamed(module.alias, module.name.text)}${module.bindings.length > 0 ? ' :' : ';'}`,
    names: module.bindings.map(({ alias, name }) => renamed(alias, name.text)),
    written: modules.length === 1 ? written : undefined,
    above,
    behind,
  }));
}

function renamed(alias: Name | undefined, name: string): string {
  return alias ? `${alias.text} = ${name}` : name;
}

function merge(first: Line, repeat: Line, lineBreak: string): void {
  const added = repeat.names.filter((name) => !first.names.includes(name));
  if (added.length > 0) first.written = undefined;
  first.names.push(...added);
  if (repeat.above !== first.above) first.above += repeat.above;
  if (first.behind === '') first.behind = repeat.behind;
  else if (repeat.behind !== '' && repeat.behind !== first.behind) first.above += repeat.behind.trim() + lineBreak;
}

const MAX_WIDTH = 120;

function statementOf({ head, names, written }: Line, lineBreak: string): string {
  const sorted = [...new Set(names)].sort(compareNames);
  if (written !== undefined && sorted.join() === names.join()) return written;
  const indentation = lineBreak.replace(/[\r\n]/g, '');
  const rows = [head];
  for (const [index, name] of sorted.entries()) {
    const word = name + (index === sorted.length - 1 ? ';' : ',');
    if (index > 0 && indentation.length + rows[rows.length - 1].length + word.length + 4 >= MAX_WIDTH) rows.push(word);
    else rows[rows.length - 1] += ` ${word}`;
  }
  return rows.join(lineBreak + (indentation.includes('\t') ? '\t' : '    '));
}
