import type { Command } from 'commander';
import { explain } from '../features/diagnostics/checks/unresolved-imports';
import { isDSource } from '../files/paths';
import { finish } from '../files/work';
import type { ModuleTable } from '../modules/lookup/module-table';
import { isStdlibName } from '../modules/lookup/names';
import { nearMissOf } from '../modules/lookup/near-miss';
import { trailOf } from '../modules/lookup/trail';
import { isIdentifier } from '../syntax/tokens';
import { printable } from '../text/markup';
import { addBuildCommand } from './build-command';
import { InputError } from './input-error';
import { openReadableInputs, tablesOf } from './inputs';
import { print, toJson } from './output';

export function addWhichCommand(program: Command): void {
  addBuildCommand(program, 'which', '[options] MODULE [INPUT...] [FLAGS]', ['text', 'json'])
    .description('show the file that a module name gets, the files that it hides, and the places tried')
    .action(({ format }: { format: string }, command: Command) => {
      const position = command.args.findIndex((word, index) => !/^[-@]/.test(word) && command.args[index - 1] !== '-I');
      const name = command.args[position];
      if (!name?.split('.').every(isIdentifier))
        throw new InputError('which takes the name of a module, such as std.stdio.');
      const inputs = openReadableInputs(command.args.toSpliced(position, 1));
      const tables = tablesOf(inputs);
      const table = tables.find((each) => winnerIn(each, name)) ?? tables[0];
      const winner = winnerIn(table, name);
      const trail = trailOf(table, name, winner);
      const [hides, tried] = [trail.hidden.map(inputs.show), trail.tried.map(inputs.show)];
      const file = winner === undefined ? null : inputs.show(winner);
      process.exitCode = file === null ? 1 : 0;
      if (format === 'json') return print(toJson({ name, file, hides, tried }));

      const source = winner === undefined ? undefined : table.files.source(winner);
      const lines = [
        file ?? `Module ${name} is not found. ${causeOfMiss(table, name)}`.trimEnd(),
        ...(source && table.nameOf(source) !== name && isDSource(source.path)
          ? [`  but its name is ${table.nameOf(source)}`]
          : []),
        ...hides.map((path) => `  ${file === null ? 'hidden' : 'hides'} ${path}`),
        ...tried.map((path) => `  tried ${path}`),
      ];
      print(`${lines.map(printable).join('\n')}\n`);
    });
}

/** Empty if none is known. */
function causeOfMiss(table: ModuleTable, name: string): string {
  if (isStdlibName(name) && table.build.gaps.some(({ kind }) => kind === 'stdlib'))
    return 'No D standard library was found. `dmodls doctor` shows where it was looked for.';
  const miss = finish(nearMissOf(table, name));
  return miss ? explain(table, name, miss) : '';
}

/** A root answers to its declared name before any file is searched. */
function winnerIn(table: ModuleTable, name: string): string | undefined {
  const resolved = table.resolve(name)?.path;
  return resolved !== undefined && table.isRoot(resolved) ? resolved : table.find(name);
}
