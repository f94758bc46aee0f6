import { Option, type Command } from 'commander';
import { FileStore } from '../files/file-store';
import { displayPath, resolvePath } from '../files/paths';
import { finish } from '../files/work';
import { examine } from '../project/checkup';
import { checkupText } from '../project/checkup-text';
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
      print(format === 'json' ? toJson(checkup) : checkupText(checkup));
    });
}
