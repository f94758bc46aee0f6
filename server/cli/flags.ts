import type { Command } from 'commander';
import { compilerArguments } from '../features/compiler-check/arguments';
import { isWithin } from '../files/paths';
import { finish } from '../files/work';
import type { ModuleTable } from '../modules/lookup/module-table';
import { asResponseFile } from '../project/compiler/spelling';
import { addBuildCommand } from './build-command';
import { InputError } from './input-error';
import { openReadableInputs, tablesOf, type Inputs } from './inputs';
import { print, printNote, toJson } from './output';

export function addFlagsCommand(program: Command): void {
  addBuildCommand(program, 'flags', '[options] [INPUT...] [FLAGS]', Object.keys(FORMATS))
    .description("print the build's flags as a response file, with each archive unpacked in the cache")
    .action(({ format }: { format: keyof typeof FORMATS }, command: Command) => {
      const inputs = openReadableInputs(command.args);
      print(FORMATS[format](wordsFor(inputs, chosenTable(inputs))));
    });
}

const FORMATS = { text: asResponseFile, json: (words: readonly string[]) => toJson({ flags: words }) };

/** Sources are left to the compiler's command line, except for members, which it cannot name. */
function wordsFor(inputs: Inputs, table: ModuleTable): readonly string[] {
  const { files, build } = table;
  for (const path of table.places.flatMap((place) => place.brokenArchives)) {
    const state = files.archive(path);
    if ('reason' in state) throw new InputError(`${inputs.show(path)} cannot be read: ${state.reason}.`);
  }
  const { graph } = finish(inputs.workspace.analysisOf(table).wait());
  const installed = build.configFile === undefined ? (build.installation?.importPaths ?? []) : [];
  const found = compilerArguments(graph, {
    runFolder: inputs.workingFolder,
    impliedPaths: installed.map(({ path }) => path),
    configFile: build.configFile,
    modules: graph.nodes.values(),
    sources: build.roots.filter((path) => files.memberAt(path)),
  });
  if (found.kind === 'impossible') throw new InputError(`The flags cannot be written: ${found.reason}.`);
  if (build.gaps.some(({ kind }) => kind === 'reported'))
    printNote('warning: a dependency is missing or a project file is broken; `dmodls check` says which');
  return found.words;
}

/** Of a folder's builds, the one that runs nearest around it, or else the first. */
function chosenTable(inputs: Inputs): ModuleTable {
  const tables = tablesOf(inputs);
  const [folder] = inputs.roots.length > 0 ? [] : inputs.folders;
  const depthOf = ({ build }: ModuleTable): number =>
    folder !== undefined && isWithin(build.workingFolder, folder) ? build.workingFolder.length : 0;
  const chosen = tables.reduce((best, table) => (depthOf(table) > depthOf(best) ? table : best));
  if (tables.length > 1) printNote(`note: of ${tables.length} builds, these are the flags of ${chosen.build.label}`);
  return chosen;
}
