// `npm run bench [-- NAME...]`. docs/performance.md describes the method.
import os from 'node:os';
import { hasTool } from '../support/tools';
import { completion, firstCompletions, firstDefinition, keystroke, warmAnswers } from './editing';
import { checkDub, undefinedName } from './names';
import { checkLibrary, generated, importEdit } from './scale';
import { backgroundWork, completionInProject, firstDiagnostics, references, semanticTokens } from './stalls';

const BENCHMARKS = {
  start: firstDefinition,
  warm: warmAnswers,
  completion,
  'first-completion': firstCompletions,
  'project-completion': completionInProject,
  keystroke,
  tokens: semanticTokens,
  'first-diagnostics': firstDiagnostics,
  references,
  background: backgroundWork,
  names: undefinedName,
  dub: checkDub,
  library: checkLibrary,
  generated,
  imports: importEdit,
};

async function main(names) {
  const unknown = names.find((name) => !(name in BENCHMARKS));
  if (unknown) throw new Error(`There is no benchmark ${unknown}. There are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  if (!hasTool('ldc2')) throw new Error("The benchmarks read LDC's library. Install ldc.");
  process.stdout.write(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}\n`);
  for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) await BENCHMARKS[name]();
}

main(process.argv.slice(2)).catch((error) => {
  process.stderr.write(`${error.stack}\n`);
  process.exit(1);
});
