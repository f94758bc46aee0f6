// The declarations of a module as lines of text, which take a fraction of the memory of objects.
import { conditionsAround, nestedIn, withoutSyntax, type Condition } from '../../conditions/condition';
import { parseMixin } from '../parser/mixins';
import type { FileText } from '../tree-cache';
import type { CompileTimeCall, Modifiers, Module, Node } from '../tree/nodes';
import { declarationsOf, type Entry, type TreeCondition } from './declarations';
import { describeDeclaration, kindOf, type DeclarationKind, type Description } from './description';
import { isReexport } from './reexports';

/** Each line starts with the name, the kind, the container and the offset, with tabs between. */
export interface Rows {
  /** What importers may see. These lines go on with the number of their availability, and their description. */
  readonly exported: string;
  /** The module's own name, members, and private declarations. Nothing inside a function has a row. */
  readonly others: string;
  readonly availabilities: readonly Availability[];
  /** The names of its selective imports, as often as they are written. Those in comments and strings count too. */
  readonly importedNames: string;
}

/** Who may use a declaration, and in which builds. */
export interface Availability {
  readonly modifiers: Modifiers;
  readonly condition: Condition<never> | undefined;
}

export interface DeclaredName {
  readonly name: string;
  readonly kind: DeclarationKind;
  /** The dotted name of what it is declared in, below the module. */
  readonly container: string;
  readonly offset: number;
}

/** Tells which names are wanted. */
export type NameFilter = (name: string) => boolean;

/** It pauses now and then, since a binding to a C library can have thousands of declarations. */
export function* rowsOf(source: FileText, module: Module): Generator<undefined, Rows, undefined> {
  const exported: string[] = [];
  const others: string[] = [];
  const availabilities: Availability[] = [];
  const numbers = new Map<TreeCondition | undefined, Map<string, number>>();
  const numberOf = (modifiers: Modifiers, condition: TreeCondition | undefined): number => {
    const byVisibility = numbers.get(condition) ?? new Map<string, number>();
    const key = `${modifiers.visibility} ${modifiers.packageName}`;
    const number = byVisibility.get(key) ?? availabilities.push({ modifiers, condition: withoutSyntax(condition) }) - 1;
    numbers.set(condition, byVisibility.set(key, number));
    return number;
  };
  const whole: Part = { path: source.path, text: source.text, offset: 0, condition: undefined };
  let count = 0;
  function* addRows(
    holder: Node,
    container: string,
    isMember: boolean,
    part: Part,
  ): Generator<undefined, void, undefined> {
    const { names, stringMixins } = declarationsOf({ node: holder, role: 'body' });
    for (const [name, entries] of names) {
      for (const entry of entries) {
        if (++count % ROWS_PER_PAUSE === 0) yield;
        const { node, owner } = entry;
        if (owner?.kind === 'is' || (node.kind === 'function' && node.role !== 'function')) continue;
        const row = `${name}\t${owner?.kind === 'import' ? IMPORT : kindOf(node, isMember)}\t${container}\t${part.offset + entry.name.start}`;
        const modifiers = container === '' ? modifiersOfExport(entry) : undefined;
        if (modifiers) {
          const fields = fieldsOf(describeDeclaration(part, entry, false));
          exported.push(`${row}\t${numberOf(modifiers, under(part.condition, entry.condition))}\t${fields}`);
        } else if (owner?.kind !== 'import') others.push(row);
        if (node.kind === 'aggregate' || node.kind === 'template' || node.kind === 'enum') {
          yield* addRows(node, container ? `${container}.${name}` : name, isMember || node.kind === 'aggregate', part);
        }
      }
    }
    for (const { node, condition } of part === whole ? stringMixins : []) {
      const quoted = quotedIn(node);
      if (!quoted) continue;
      const tree = parseMixin(quoted.text, 'declarations', node.modifiers);
      yield* addRows(tree, container, isMember, { ...quoted, path: source.path, condition });
    }
  }
  const ownName = module.declaration?.name;
  if (ownName?.text) others.push(`${ownName.text}\tmodule\t\t${ownName.start}`);
  yield* addRows(module, '', false, whole);
  const importedNames = joined([...source.text.matchAll(SELECTIVE_IMPORT)].map(([, names]) => names));
  return { exported: joined(exported), others: joined(others), availabilities, importedNames };
}

/** V8 takes two bytes a character for all that is cut from a text with one wide character, unless it is decoded anew. */
function joined(rows: readonly string[]): string {
  const text = [...rows, ''].join('\n');
  return /[\u0100-\uffff]/.test(text) ? text : Buffer.from(text, 'latin1').toString('latin1');
}

/** A file, or a string in it that is mixed in under the condition. */
interface Part extends FileText {
  readonly offset: number;
  readonly condition: TreeCondition | undefined;
}

/** The text of a mixin whose one argument is a literal without escapes. Any other needs more than syntax. */
function quotedIn({ arguments: values }: CompileTimeCall): Pick<Part, 'text' | 'offset'> | undefined {
  const value = values.length === 1 ? values[0] : undefined;
  const parts = value?.kind === 'literal' && /^(q\{|`|r"|"(?=[^\\]*$))([^]*)[}`"]$/.exec(value.text);
  return parts ? { text: parts[2], offset: value.start + parts[1].length } : undefined;
}

function under(outermost: TreeCondition | undefined, inner: TreeCondition | undefined): TreeCondition | undefined {
  if (!outermost) return inner;
  return conditionsAround(inner).reduceRight(
    (outer, { kind, name, holds }) => nestedIn(outer, kind, name, holds),
    outermost,
  );
}

/** The exports with a wanted name that `isAvailable` lets through. Overloads stand together. */
export function exportsIn(
  path: string,
  { exported, availabilities }: Rows,
  filter: NameFilter,
  isAvailable: (availability: Availability) => boolean,
): Description[] {
  const found: Description[] = [];
  const available: (boolean | undefined)[] = [];
  for (let start = 0, end: number; start < exported.length; start = end + 1) {
    end = exported.indexOf('\n', start);
    const name = exported.slice(start, exported.indexOf('\t', start));
    if (!filter(name)) continue;
    const [, , , offset, number, kind, detail, deprecated, module, original, ...firstParameters] = exported
      .slice(start, end)
      .split('\t');
    if (!(available[+number] ??= isAvailable(availabilities[+number]))) continue;
    found.push({
      name,
      kind: kind as DeclarationKind,
      detail,
      isDeprecated: deprecated !== '',
      path,
      offset: Number(offset),
      firstParameters,
      imported: module ? { module, name: original } : undefined,
    });
  }
  return found;
}

/** A search for the declarations, members included, whose names hold the letters in order, whatever their case. */
export function searchForLetters(word: string): (rows: Rows) => DeclaredName[] {
  const letters = [...word].map((letter) => letter.replace(/[^\p{L}\d_]/u, '\\$&'));
  const start = letters.map((letter) => `[^\\t\\n${letter}]*${letter}`).join('');
  const pattern = new RegExp(`^(${start}[^\\t\\n]*)\\t(\\w+)\\t([^\\t]*)\\t(\\d+)`, 'gim');
  return ({ exported, others }) =>
    [...exported.matchAll(pattern), ...others.matchAll(pattern)]
      .filter(([, , kind]) => kind !== IMPORT && kind !== 'mixin')
      .map(([, name, kind, container, at]) => ({ name, kind: kind as DeclarationKind, container, offset: Number(at) }));
}

/** Only a string literal can hold a tab. */
function fieldsOf({ kind, detail, isDeprecated, imported, firstParameters }: Description): string {
  const fields = [kind, detail, isDeprecated ? 'deprecated' : '', imported?.module ?? '', imported?.name ?? ''];
  return [...fields, ...firstParameters].map((field) => field.replaceAll('\t', ' ')).join('\t');
}

/** Undefined if no importer may use it. */
function modifiersOfExport({ node, owner }: Entry): Modifiers | undefined {
  if (owner?.kind === 'import') {
    const isNamed = node.kind !== 'importedModule' || node.alias;
    return isNamed && isReexport(owner) ? owner.modifiers : undefined;
  }
  const isMain = node.kind === 'function' && node.name.text === 'main';
  return 'modifiers' in node && node.modifiers.visibility !== 'private' && !isMain ? node.modifiers : undefined;
}

const ROWS_PER_PAUSE = 100;
const IMPORT = 'import';
const SELECTIVE_IMPORT = /import [\w.]{1,100} ?:([\w\s,]{1,500});/g;
