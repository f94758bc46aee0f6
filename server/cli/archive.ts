import fs from 'node:fs';
import path from 'node:path';
import { type Command, Option } from 'commander';
import { closest } from 'fastest-levenshtein';
import { quoteName } from '../archive/member-names';
import { isTaken, stateOf } from '../files/disk';
import { extractEntries } from '../files/extract';
import { namingFailure } from '../files/failure-cause';
import { packFolder } from '../files/pack-folder';
import { isCompilable, withSlashes } from '../files/paths';
import { encodeArchive, formatByEnding } from '../files/whole-archive';
import type { ArchiveFormat, Entry } from '../files/whole-archive';
import { printable } from '../text/markup';
import { counted, shortList } from '../text/shortened';
import { grepArchives } from './archive-grep';
import { labelOf, reading, refusing, STANDARD_STREAM } from './archive-input';
import { withoutBackupEnding, writeArchiveFile, type Packing } from './archive-output';
import { uninterrupted } from './interrupts';
import { print, printNote, toJson } from './output';

export function addArchiveCommand(program: Command): void {
  const archive = program
    .command('archive')
    .description('create, list, read, search and extract .sar and .har archives');
  const archiveArgument = ['<archive>', 'a .sar or .har file, or - for standard input'] as const;
  archive
    .command('create')
    .description('pack a package folder, or convert an archive to the other format')
    .argument('<source>', 'a folder, an archive, or - for an archive on standard input')
    .option('-o, --output <file>', 'the archive to write, or - for standard output (default: beside the source)')
    .addOption(
      new Option('--format <format>', "needed only where the output's ending does not tell").choices(['sar', 'har']),
    )
    .option('--all', 'pack every file, not only .d, .di, .c and .i')
    .option('--no-prefix', "leave the folder's own name out of member names, as for a whole project")
    .option('-f, --force', 'overwrite a file that is no source archive, is read-only, or is an input', false)
    .action((source: string, options: CreateOptions) => refusing(() => create(source, options)));
  archive
    .command('list')
    .description('print the names of the members')
    .argument(...archiveArgument)
    .addOption(new Option('--format <format>', 'json adds sizes').choices(['text', 'json']).default('text'))
    .action((file: string, { format }: { format: string }) => reading(file, (entries) => list(entries, format)));
  archive
    .command('cat')
    .description('print one member')
    .argument(...archiveArgument)
    .argument('<member>', 'a name as `list` prints it')
    .action((file: string, member: string) => reading(file, (entries) => cat(entries, file, member)));
  archive
    .command('grep')
    .description('print the lines that match, as archive/member:line:column:text')
    .argument('<pattern>', 'a JavaScript regular expression')
    .argument('<archives...>', '.sar or .har files, or - for standard input')
    .option('-i, --ignore-case', 'take upper and lower case as the same')
    .option('-F, --fixed-strings', 'take the pattern as plain text')
    .action(grepArchives);
  archive
    .command('extract')
    .description('unpack every member')
    .argument(...archiveArgument)
    .option('-o, --output <folder>', 'where to unpack', '.')
    .option('-f, --force', 'overwrite existing files', false)
    .action((file: string, { output, force }: { output: string; force: boolean }) =>
      reading(file, (entries) =>
        uninterrupted(() => {
          namingFailure(`cannot extract ${labelOf(file)}`, () => extractEntries(entries, output, force));
          printNote(`Extracted ${countFiles(entries)} into ${output}`);
        }),
      ),
    );
}

interface CreateOptions {
  readonly output?: string;
  readonly format?: ArchiveFormat;
  readonly all?: boolean;
  readonly prefix: boolean;
  readonly force: boolean;
}

const MAX_LOST_MEMBERS_NAMED = 20;

async function create(source: string, options: CreateOptions): Promise<void> {
  const isFolder = source !== STANDARD_STREAM && namingFailure(source, () => fs.statSync(source).isDirectory());
  const { output, format } = chooseOutput(source, isFolder, options);
  if (!isFolder) {
    const inputs = source === STANDARD_STREAM ? [] : [source];
    return reading(source, (entries) => write({ entries, inputs }, output, format, options.force));
  }

  const prefix = options.prefix ? `${path.basename(path.resolve(source))}/` : '';
  const ownName = prefix + path.relative(source, output).replaceAll(path.sep, '/');
  const isOtherFile = (name: string): boolean => withoutBackupEnding(name) !== ownName;
  const entries = packFolder(source, prefix, options.all ? isOtherFile : isCompilable);
  if (entries.length === 0) throw new Error(`${source}: no ${options.all ? '' : '.d, .di, .c or .i '}files to pack`);
  await write({ entries, inputs: entries.map((entry) => entry.path) }, output, format, options.force);
}

function chooseOutput(
  source: string,
  isFolder: boolean,
  options: CreateOptions,
): { output: string; format: ArchiveFormat } {
  const { output } = options;
  if (output !== undefined) {
    const byEnding = formatByEnding(output);
    const format = options.format ?? byEnding ?? (output === STANDARD_STREAM ? 'har' : undefined);
    if (format === undefined) throw new Error(`${output}: give the archive the ending .sar or .har, or use --format`);
    if (byEnding && byEnding !== format) throw new Error(`${output}: its ending contradicts --format=${format}`);
    return { output, format };
  }
  if (source === STANDARD_STREAM) throw new Error('name the archive to write with -o');
  const format = options.format ?? (!isFolder && formatByEnding(source) === 'sar' ? 'har' : 'sar');
  const stem = isFolder ? path.resolve(source) : source.replace(/\.[sh]ar$/i, '');
  const beside = path.isAbsolute(source) ? `${stem}.${format}` : path.relative('.', `${stem}.${format}`);
  // An archive is the only copy of its members more often than not, so converting replaces none unasked.
  if (!isFolder && !options.force && fs.existsSync(beside))
    throw new Error(`${beside} already exists: name it with -o to replace it`);
  return { output: beside, format };
}

async function write(packing: Packing, output: string, format: ArchiveFormat, force: boolean): Promise<void> {
  const failure = `cannot create ${output === STANDARD_STREAM ? 'the archive' : output}`;
  const { bytes, changes } = namingFailure(failure, () => encodeArchive(packing.entries, format));
  const warnOfChanges = (): void => {
    for (const change of changes) printNote(`dmodls: warning: not represented exactly: ${change}`);
  };
  if (output === STANDARD_STREAM) {
    warnOfChanges();
    return print(bytes);
  }
  const writeFile = (): void => {
    const { lost, backup } = namingFailure(failure, () => writeArchiveFile(output, bytes, packing, force));
    warnOfChanges();
    if (lost.length > 0)
      printNote(`dmodls: warning: ${output} no longer holds ${shortList(lost, MAX_LOST_MEMBERS_NAMED)}`);
    if (backup) printNote(`Kept the old ${output} as ${backup}`);
    printNote(`Packed ${countFiles(packing.entries)} into ${output}`);
  };
  // A named pipe may wait for ever for its reader.
  return stateOf(output).kind === undefined && isTaken(output) ? writeFile() : uninterrupted(writeFile);
}

function list(entries: readonly Entry[], format: string): void {
  const members = entries.map(({ name, isFolder, size }) => ({ name: isFolder ? `${name}/` : name, size }));
  print(format === 'json' ? toJson({ members }) : members.map(({ name }) => `${printable(name)}\n`).join(''));
}

function cat(entries: readonly Entry[], file: string, member: string): void {
  const files = new Map(entries.filter(({ isFolder }) => !isFolder).map((entry) => [entry.name, entry]));
  const entry = files.get(path.posix.normalize(withSlashes(member)));
  if (entry) return print(entry.read());
  const hint = files.size > 0 ? `; the nearest is ${quoteName(closest(member, [...files.keys()]))}` : '';
  throw new Error(`${labelOf(file)}: no member is named ${quoteName(member)}${hint}`);
}

function countFiles(entries: readonly Entry[]): string {
  return counted(entries.filter(({ isFolder }) => !isFolder).length, 'file');
}
