import type { Work } from '../../../files/work';
import { findConstructorCycles, type ConstructorCycle } from '../../../modules/graph/constructor-cycles';
import { rootNameOf } from '../../../modules/graph/import-graph';
import type { Analysis } from '../../../modules/loader/analysis';
import { importNote, importPlace, ownImportBefore, type Finding, type Note, type Place } from './finding';

/** `module-constructor-cycle`. */
export function* checkConstructorCycles(analysis: Analysis): Work<Finding[]> {
  return (yield* findConstructorCycles(analysis)).map((cycle) => describeCycle(analysis, cycle));
}

const MAX_MODULES_SHOWN = 24;

function describeCycle(analysis: Analysis, { isShared, steps, constructors }: ConstructorCycle): Finding {
  const modules = steps.map(({ module }) => module);
  const imports = steps.map(({ binding }) => binding);
  const [start] = modules;
  const marked = [...modules, start].map((node) => `${rootNameOf(node)}${constructors.has(node) ? '*' : ''}`);
  const chain = marked.filter(
    (name, position) => position < MAX_MODULES_SHOWN || name.endsWith('*') || marked[position + 1].endsWith('*'),
  );
  const constructorNotes = modules.flatMap((node): Note[] => {
    const where = constructors.get(node);
    const message = `\`${rootNameOf(node)}\` ${where?.kind === 'mixins' ? 'mixes one in' : 'has one'} here`;
    return where ? [{ place: { ...where, path: node.path }, message }] : [];
  });
  const ownImport = imports.find(({ site }) => site.file.owner === 'project') ?? imports[0];
  const place: Place = start.owner === 'project' ? constructorNotes[0].place : importPlace(ownImportBefore(ownImport));
  const isLinked = modules.some((node) => analysis.loads.get(node)?.via?.isCertain ?? true);
  return {
    code: 'module-constructor-cycle',
    severity: isLinked ? 'error' : 'warning',
    place,
    message:
      `The program aborts at start-up: the modules marked * have ${isShared ? 'shared' : 'thread-local'} static constructors or ` +
      `destructors and import each other: ${chain.join(' -> ')}${chain.length < marked.length ? ' (shortened)' : ''}. ` +
      `Move one of them to a module outside the cycle${isShared ? ', or mark a constructor that needs no other `@standalone`' : ''}.`,
    related: [
      ...constructorNotes.filter((note) => note.place !== place),
      ...imports.slice(0, MAX_MODULES_SHOWN).map(({ site }) => importNote(site)),
    ],
  };
}
