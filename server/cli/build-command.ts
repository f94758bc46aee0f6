import { Option, type Command } from 'commander';
import { distance } from 'fastest-levenshtein';
import { InputError } from './input-error';

/** A command that takes a compiler's arguments. They reach the action untouched and in order, as `command.args`. */
export function addBuildCommand(program: Command, name: string, usage: string, formats: readonly string[]): Command {
  return program
    .command(name)
    .usage(usage)
    .addOption(new Option('--format <format>', 'the form of the output').choices(formats).default(formats[0]))
    .allowUnknownOption()
    .allowExcessArguments()
    .addHelpText('after', FLAGS_HELP)
    .hook('preAction', (command) => refuseMisspeltOptions(command));
}

const FLAGS_HELP = `
An INPUT is a source file or .sar archive, as on a compiler's command line, or a
folder or .har file to find projects in. The default is the working folder.

FLAGS are the compiler's own, in the spelling of DMD, LDC or GDC. Those that do
not change what compiles are ignored, so you can paste a build line. Examples:
  -I<paths>  -J<paths>  -mv=<module>=<path>  -i[=<pattern>]  -version=<id>
  -debug[=<id>]  -unittest  -mtriple=<target>  @<file>
dmodls adds:
  -sar=off           ignore the archives that lie in import paths
  --frontend=2.<N>   look modules up as that front end does
  --import-bindings  honour -I<package>=<path> and pragma(importpath)`;

/** An unknown flag is taken for the compiler's, which must not hide a slip in one of ours. */
function refuseMisspeltOptions(command: Command): void {
  const own = [...command.options.map((option) => option.long ?? ''), '--frontend', '--import-bindings'];
  for (const word of command.args.filter((each) => each.startsWith('--'))) {
    const [flag] = word.split('=', 1);
    const meant = own.includes(flag)
      ? undefined
      : own.find((option) => distance(flag, option) <= (option.length > 6 ? 2 : 1));
    if (meant) throw new InputError(`There is no option ${flag}. Did you mean ${meant}?`);
  }
}
