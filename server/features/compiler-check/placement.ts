// Decides where each of the compiler's messages is shown.
import { stateOf } from '../../files/disk';
import type { FileStore } from '../../files/file-store';
import { memberOfCopy } from '../../files/member-copies';
import type { Archive } from '../../files/open-archive';
import { displayPath, isDSource, joinPath, resolvePath } from '../../files/paths';
import type { ImportSite } from '../../modules/graph/import-graph';
import type { Severity } from '../../project/build';
import type { CompilerCall } from '../../project/compiler/run-compiler';
import { isCSource } from '../../syntax/c/module';
import { scanOf } from '../../syntax/scan/scan';
import { filesOf, type Compilation } from './compilations';
import { CompiledText, type Mark } from './marks';
import type { PrintedLine, PrintedMessage, PrintedPlace } from './output';

export interface CompilerMessage {
  readonly kind: PrintedMessage['kind'];
  readonly severity: Severity;
  readonly text: string;
  /** Where it is shown. */
  readonly mark: Mark;
  /** Where the compiler put it. Undefined if that is no source file. */
  readonly origin: Mark | undefined;
  readonly notes: readonly { readonly mark: Mark; readonly text: string }[];
}

/** Made just before the compiler starts, since it takes note of the files as they are then. */
export class Placement {
  private readonly files: FileStore;
  /** By path: the files that the compiler may load. */
  private readonly loaded = new Map<string, LoadedFile>();
  private readonly texts = new Map<string, CompiledText | 'changed' | undefined>();

  /** Without `showsMembers`, a `.sar` counts as a library, whose faults show where the project uses it. */
  constructor(
    private readonly compilation: Compilation,
    private readonly call: CompilerCall,
    private readonly showsMembers: boolean,
  ) {
    const { files } = compilation.graph.table;
    this.files = files;
    for (const [{ path, owner, sites }, via] of filesOf(compilation)) {
      if (owner === 'stdlib') continue;
      const host = files.memberAt(path)?.archive;
      const archive = host === undefined ? undefined : files.archive(host);
      this.loaded.set(path, {
        version: archive?.kind === 'archive' ? archive : stateOf(path).stamp,
        isOwn: owner === 'project' && (showsMembers || !host?.endsWith('.sar')),
        unfound: sites.filter(({ target }) => !target).map(({ name }) => name),
        via,
      });
    }
  }

  /** Those about a file that has changed meanwhile are left out, as are warnings that only concern a library. */
  place(printed: readonly PrintedMessage[], hasFailed: boolean): CompilerMessage[] {
    const { warnings, deprecations } = this.compilation.build.switches;
    const messages: CompilerMessage[] = [];
    for (const [index, message] of printed.entries()) {
      const { kind } = message;
      const isError = hasFailed && { error: 'error', warning: warnings, deprecation: deprecations }[kind] === 'error';
      // An error with no failure was printed by `pragma(msg)`.
      if (kind === 'error' && !hasFailed) continue;
      const placed = this.placeOne(message, this.traceFor(printed, index), isError ? 'error' : 'warning');
      if (!placed) continue;
      messages.push(placed);
      // What follows a module that is not found follows from it.
      if (this.unfoundModuleOf(placed) !== undefined) break;
    }
    return messages;
  }

  /** The module that an error is about, if it stands at an import that finds nothing. */
  unfoundModuleOf({ kind, origin }: CompilerMessage): string | undefined {
    const unfound = (origin && this.loaded.get(origin.text.path)?.unfound) ?? [];
    if (kind !== 'error' || !origin || unfound.length === 0) return undefined;
    const { text, start } = origin;
    const { imports, quotedImports } = scanOf(text);
    return [...imports, ...quotedImports].find(
      ({ name, end }) => unfound.includes(name) && start <= end && !text.text.slice(start, end).includes(';'),
    )?.name;
  }

  /**
   * The string of a `from!"a.b"` that finds nothing, if the error names `a/b.d`. The compiler reports that inside the
   * template, and stops before it prints a trace.
   */
  private unfoundStringOf({ kind, place, text: said, notes }: PrintedMessage): Mark | undefined {
    if (kind !== 'error' || place?.mixinLine === undefined) return undefined;
    const words = [said, ...notes.map((note) => note.text)].flatMap((line) => line.split(/[\s'`]/));
    const named = new Set(words.map((word) => word.replace(/[\\/]/g, '.')));
    const candidates = [...this.loaded].flatMap(([path, { unfound }]) => {
      const names = unfound.filter((name) => named.has(`${name}.d`));
      const text = names.length > 0 ? this.textAt(path) : undefined;
      if (typeof text !== 'object') return [];
      return scanOf(text)
        .quotedImports.filter(({ name }) => names.includes(name))
        .map(({ start, end, context }) => ({ mark: { text, start, end }, context }));
    });
    return (candidates.find(({ context }) => !context.isSpeculative && !context.condition) ?? candidates.at(0))?.mark;
  }

  private placeOne(
    message: PrintedMessage,
    trace: readonly PrintedLine[],
    severity: Severity,
  ): CompilerMessage | undefined {
    const { kind, place, text, notes: own } = message;
    if (place && this.textOf(place) === 'changed') return undefined;
    const origin = this.unfoundStringOf(message) ?? this.markOf(place);
    const isShown = origin && (this.isOwn(origin) || (this.showsMembers && this.files.memberAt(origin.text.path)));
    const lines = (isShown || own.length > 0 ? own : trace).map((note) => ({ ...note, mark: this.markOf(note.place) }));
    const use = lines.find(({ mark }) => mark && this.isOwn(mark))?.mark;
    const mark = isShown ? origin : (use ?? (severity === 'error' ? this.fallbackFor(origin) : undefined));
    if (!mark || (severity !== 'error' && !this.isOwn(mark) && !use)) return undefined;

    // A note at the message's own place goes on with its sentence.
    const isAside = (note: PrintedLine): boolean => JSON.stringify(note.place) === JSON.stringify(place);
    const notes = lines.filter((note) => !isAside(note)).flatMap(({ mark, text }) => (mark ? { mark, text } : []));
    const asides = lines.filter((note) => isAside(note) || !note.place).map((note) => note.text);
    const whole = this.withoutCopies([text, ...asides].join('; '));
    if (origin === mark || !place) return { kind, severity, text: whole, mark, origin, notes };
    const { workingFolder } = this.compilation.build;
    const path = displayPath(workingFolder, origin?.text.path ?? place.file);
    const where = origin ? [{ mark: origin, text: `the ${kind} is here` }] : [];
    return {
      kind,
      severity,
      text: `${whole} (in ${path}:${place.mixinLine ?? place.line})`,
      mark,
      origin,
      notes: [...where, ...notes],
    };
  }

  /** Several errors in one template share the trace that follows the last of them. */
  private traceFor(printed: readonly PrintedMessage[], index: number): readonly PrintedLine[] {
    const first = this.markOf(printed[index].place);
    for (const { kind, place, notes } of printed.slice(index, index + MAX_SHARING)) {
      const next = this.markOf(place);
      if (!first || next?.text !== first.text || kind !== printed[index].kind) break;
      // A line that is not indented starts another declaration.
      if (/\n\S/.test(first.text.text.slice(first.start, next.end))) break;
      if (notes.length > 0) return notes;
    }
    return [];
  }

  /** For an error that names no place in the project: the import that leads to it, or else the top of a source. */
  private fallbackFor(origin: Mark | undefined): Mark | undefined {
    const site = origin && this.loaded.get(origin.text.path)?.via;
    const { sources, project } = this.compilation;
    const importer = site && this.loaded.get(site.file.path)?.isOwn ? site.file.path : undefined;
    const path = importer ?? sources.find((each) => this.loaded.get(each)?.isOwn && !project.excludes(each));
    const text = this.textAt(path ?? sources[0]);
    if (typeof text !== 'object') return undefined;
    const { start = 0, end = 0 } = (importer && scanOf(text).imports.find(({ name }) => name === site?.name)) || {};
    return { text, start, end };
  }

  private isOwn({ text }: Mark): boolean {
    return this.loaded.get(text.path)?.isOwn ?? false;
  }

  private markOf(place: PrintedPlace | undefined): Mark | undefined {
    const text = place && this.textOf(place);
    return place && typeof text === 'object' ? text.markAt(place) : undefined;
  }

  private textOf({ file }: PrintedPlace): CompiledText | 'changed' | undefined {
    const { files, call, compilation } = this;
    const written = Object.hasOwn(call.copies, file) ? call.copies[file] : file;
    const path = resolvePath(compilation.build.workingFolder, written);
    const copied = memberOfCopy(path);
    return this.textAt(copied ? joinPath(copied.archive, copied.member) : files.realPath(path));
  }

  private textAt(path: string): CompiledText | 'changed' | undefined {
    if (!this.texts.has(path)) this.texts.set(path, this.read(path));
    return this.texts.get(path);
  }

  /** `#line` can name any file, so only sources are read. */
  private read(path: string): CompiledText | 'changed' | undefined {
    const { files } = this;
    const version = this.loaded.get(path)?.version;
    if (version === undefined && !isDSource(path) && !isCSource(path)) return undefined;
    if (typeof version === 'object') {
      const member = version.members.get(path.slice(version.path.length + 1));
      const text = member && version.textOf(member);
      return text && 'value' in text ? new CompiledText(path, text.value) : 'changed';
    }
    const text = files.memberAt(path) ? files.source(path)?.text : files.savedText(path);
    if (version !== undefined && version !== stateOf(path).stamp) return 'changed';
    return text === undefined ? undefined : new CompiledText(path, text);
  }

  /** With the paths of archives in the place of their unpacked copies. */
  private withoutCopies(text: string): string {
    return text.replace(/\S*\/dmodls\/members\/[^\s`'"]+/g, (path) => {
      const copied = memberOfCopy(path);
      return copied ? joinPath(copied.archive, copied.member) : path;
    });
  }
}

interface LoadedFile {
  /** The archive that a member was unpacked from, or the stamp of a file on disk. */
  readonly version: Archive | string;
  readonly isOwn: boolean;
  /** The names of its imports that find nothing. */
  readonly unfound: readonly string[];
  readonly via: ImportSite | undefined;
}

const MAX_SHARING = 50;
