import type { Command } from 'commander';
import { finish } from '../files/work';
import { listModules, type ListedModule } from '../modules/lookup/module-list';
import { sortedByKey } from '../text/lists';
import { addBuildCommand } from './build-command';
import { openReadableInputs, tablesOf } from './inputs';
import { print, toColumns, toJson } from './output';

export function addModulesCommand(program: Command): void {
  addBuildCommand(program, 'modules', '[options] [INPUT...] [FLAGS]', ['text', 'json'])
    .description('list every module that can be imported, with its file')
    .action(({ format }: { format: string }, command: Command) => {
      const inputs = openReadableInputs(command.args);
      const distinct = new Map<string, ListedModule>();
      for (const table of tablesOf(inputs)) {
        for (const module of finish(listModules(table))) distinct.set(`${module.name} ${module.path}`, module);
      }
      const modules = sortedByKey(distinct).map(([, { name, path, owner }]) => ({
        name,
        file: inputs.show(path),
        owner,
      }));
      print(format === 'json' ? toJson({ modules }) : toColumns(modules.map(({ name, file }) => [name, file])));
    });
}
