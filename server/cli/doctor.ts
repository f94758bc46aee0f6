import { Option, type Command } from 'commander';
import { FileStore } from '../files/file-store';
import { displayPath, resolvePath } from '../files/paths';
import { finish } from '../files/work';
import { examine, type BuildReport, type Checkup, type ProjectReport } from '../project/checkup';
import { printable } from '../text/markup';
import { InputError } from './input-error';
import { currentFolder } from './inputs';
import { print, toJson } from './output';

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('show the projects, compiler, standard library and import paths found, and where each came from')
    .argument('[folder]', 'the folder to look at', '.')
    .addOption(new Option('--format <format>', 'how to print the report').choices(['text', 'json']).default('text'))
    .action((written: string, { format }: { format: 'text' | 'json' }) => {
      const here = currentFolder();
      const files = new FileStore();
      const folder = files.realPath(resolvePath(here, written));
      if (!files.list(folder)) {
        const fault =
          files.faultOfFolder(folder) ?? (files.kindOf(folder) ? 'it is not a folder' : 'there is no such folder');
        throw new InputError(`${written} cannot be read: ${fault}`);
      }
      const options = { env: process.env, workingFolder: here, flags: [], clientSettings: undefined };
      const checkup = finish(examine(files, folder, options, (path) => displayPath(here, path)));
      print(format === 'json' ? toJson(checkup) : `${linesOf(checkup).join('\n')}\n`);
    });
}

/** A large tree can have hundreds; the JSON report has them all. */
const MAX_BUILDS_SHOWN = 12;

function linesOf({ compiler, tried, projects, problems }: Checkup): string[] {
  const found = compiler
    ? [
        `Compiler: ${compiler.program ?? `none, but the library of ${compiler.kind} is installed`}`,
        `  found by: ${compiler.foundBy}`,
        `  front end: ${compiler.frontend}`,
        ...compiler.library.map(({ path, origin }) => `  standard library: ${path} (${origin})`),
      ]
    : ['Compiler: none found. Install DMD, LDC or GDC, put it on PATH, or name it in the variable DC.'];
  const advice = problems.map(
    ({ file, line, severity, message }) => `  ${file === null ? '' : `${file}:${line}: `}${severity}: ${message}`,
  );
  return [
    ...found,
    ...tried.map((place) => `  tried ${place}`),
    ...projects.flatMap((project) => ['', ...projectLines(project)]),
    '',
    ...(advice.length > 0 ? ['To fix:', ...advice] : ['Nothing is missing.']),
  ].map(printable);
}

function projectLines({ folder, recipe, settings, packageCaches, builds }: ProjectReport): string[] {
  const diagnosed = builds.filter((build) => build.diagnosed);
  const others = builds.filter((build) => !build.diagnosed).map(({ label }) => label);
  const hidden = diagnosed.length - MAX_BUILDS_SHOWN;
  return [
    `Project: ${folder}`,
    `  recipe: ${recipe ?? 'none'}`,
    `  settings: ${settings ?? 'none'}`,
    ...listLine('  dub packages are looked for in', packageCaches),
    ...diagnosed.slice(0, MAX_BUILDS_SHOWN).flatMap(buildLines),
    ...(hidden > 0 ? [`  and ${hidden} more builds, which --format=json shows`] : []),
    ...listLine('  for navigation only', [...new Set(others)]),
  ];
}

function buildLines({
  label,
  roots,
  looseFiles,
  importPaths,
  aliases,
  versions,
  unreadBuilds,
  compiler,
  frontend,
}: BuildReport): string[] {
  const count = roots + looseFiles;
  return [
    `  Build: ${label}, ${count} ${count === 1 ? 'file' : 'files'}, ${compiler}, front end ${frontend}`,
    ...importPaths.map(
      ({ path, origin, exists }) => `    import path: ${path} (${origin}${exists ? '' : '; does not exist'})`,
    ),
    ...listLine(
      '    aliases',
      aliases.map(({ name, path }) => `${name}=${path}`),
    ),
    ...listLine('    versions', versions),
    ...unreadBuilds.map(
      (file) => `    not run: ${file}. If it adds import paths, name them in the setting "importPaths".`,
    ),
  ];
}

function listLine(title: string, items: readonly string[]): string[] {
  return items.length > 0 ? [`${title}: ${items.join(', ')}`] : [];
}
