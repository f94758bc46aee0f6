import type { Command } from 'commander';
import { dependencies, type Dependencies } from '../features/dependencies/dependencies';
import { stringImports } from '../features/dependencies/string-imports';
import { diagnose } from '../features/diagnostics/diagnostics';
import { finish } from '../files/work';
import { printable } from '../text/markup';
import { addBuildCommand } from './build-command';
import { asDot, asMermaid, graphOf, type Graph } from './graphs';
import { openReadableInputs, type Inputs } from './inputs';
import { asMakeRule, outputNamedIn } from './make-rule';
import { print, printNote, toColumns, toJson } from './output';
import { placeOf, prefixFor } from './reports';

export function addDepsCommand(program: Command): void {
  addBuildCommand(program, 'deps', '[options] [INPUT...] [FLAGS]', Object.keys(FORMATS))
    .description('show what each import binds to, and what -i would compile')
    .action(({ format }: { format: keyof typeof FORMATS }, command: Command) => {
      const inputs = openReadableInputs(command.args);
      const found = finish(dependencies(inputs.workspace));
      print(FORMATS[format](found, inputs, command.args));
      process.exitCode = found.imports.some(({ target, isCertain }) => isCertain && target === undefined) ? 1 : 0;
    });
}

const FORMATS = {
  text: asText,
  json: asJson,
  make: asMake,
  dot: (found, inputs) => asDot(markedGraph(found, inputs)),
  mermaid: (found, inputs) => asMermaid(markedGraph(found, inputs)),
} satisfies Record<string, (found: Dependencies, inputs: Inputs, words: readonly string[]) => string>;

function asMake({ modules }: Dependencies, inputs: Inputs, words: readonly string[]): string {
  const { paths, computed } = finish(stringImports(inputs.workspace));
  for (const location of computed) {
    printNote(
      `${prefixFor(inputs, location)} warning: the name of this string import is computed, so the rule lacks it`,
    );
  }
  return asMakeRule([...modules.map(({ path }) => path), ...paths], inputs, outputNamedIn(words));
}

function markedGraph(found: Dependencies, inputs: Inputs): Graph {
  return graphOf(found, finish(diagnose(inputs.workspace, { modulesOnly: true })), inputs);
}

function asText({ imports, modules }: Dependencies, inputs: Inputs): string {
  const uncertainty = (isCertain: boolean): string => (isCertain ? '' : ' (may not be loaded)');
  const lines = imports.map(({ location, name, target, isCertain }) => {
    const bound = printable(`${name} -> ${target === undefined ? 'not found' : inputs.show(target)}`);
    return `${prefixFor(inputs, location)} ${bound}${uncertainty(isCertain)}\n`;
  });
  const compiled = modules.filter((module) => module.isCompiled);
  const rows = compiled.map(({ name, path, isCertain }) => [`  ${name}`, inputs.show(path) + uncertainty(isCertain)]);
  return `${lines.join('')}${lines.length > 0 ? '\n' : ''}Compiled:\n${toColumns(rows)}`;
}

function asJson({ imports, modules }: Dependencies, inputs: Inputs): string {
  const uncertainty = (isCertain: boolean): object => (isCertain ? {} : { uncertain: true });
  return toJson({
    imports: imports.map(({ location, name, target, isCertain }) => {
      const { file, line } = placeOf(inputs, location);
      return { file, line, name, target: target === undefined ? null : inputs.show(target), ...uncertainty(isCertain) };
    }),
    modules: modules.map(({ name, path, isCompiled, isCertain }) => ({
      name,
      file: inputs.show(path),
      compiled: isCompiled,
      ...uncertainty(isCertain),
    })),
  });
}
