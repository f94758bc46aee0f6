import { printable } from '../text/markup';
import { counted } from '../text/shortened';
import type { BuildReport, Checkup, ProjectReport } from './checkup';

/** A large tree can have hundreds; the JSON report has them all. */
const MAX_BUILDS_SHOWN = 12;

/** The doctor's report for people. */
export function checkupText({ compiler, tried, projects, problems }: Checkup): string {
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
  ]
    .map((line) => `${printable(line)}\n`)
    .join('');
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
  return [
    `  Build: ${label}, ${counted(roots + looseFiles, 'file')}, ${compiler}, front end ${frontend}`,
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
