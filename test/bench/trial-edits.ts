// The random renames and moves of the trial.
import fc from 'fast-check';
import { describeDeclarationAt } from '../../server/features/references/declared';
import { isTemplated } from '../../server/semantic';
import { isDeclaring } from '../../server/syntax/declarations/declaring-nodes';
import { declarationOf } from '../../server/syntax/scan/scan';
import { isIdentifier } from '../../server/syntax/tokens';
import { treeOf } from '../../server/syntax/tree-cache';
import { walk } from '../../server/syntax/tree/traversal';

/**
 * Each is `{ group, kind, path, offset, name, newName, isLocal }`. The renames are taken evenly from each kind of
 * declaration and get an unused name; `clashes` are more of them that get a name which the project or the language has.
 */
export function randomEdits(sources, { renames, clashes, moves, seed }) {
  const rolls = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 4 * (renames + clashes + moves) });
  const pick = (list) => list[rolls.pop() % list.length];
  const take = (list) => list.splice(rolls.pop() % list.length, 1)[0];
  const declarations = sources.flatMap(declarationsIn);
  const modules = sources.flatMap((source) => {
    const declared = declarationOf(source);
    return declared ? { path: source.path, name: declared.name, start: declared.start, offset: declared.end - 1 } : [];
  });
  const byKind = new Map();
  for (const each of declarations) if (!byKind.get(each.kind)?.push(each)) byKind.set(each.kind, [each]);

  const edits = [];
  for (let index = 0; index < Math.min(renames + clashes, declarations.length); index++) {
    const lists = [...byKind.values()].filter((list) => list.length > 0);
    const declared = take(lists[index % lists.length]);
    const neighbours = declarations.filter((each) => each.path === declared.path);
    const taken = () => pick([neighbours, declarations, modules, MEANINGFUL].filter((list) => list.length > 0));
    edits.push(
      index < renames
        ? { ...declared, group: 'renames', newName: `${declared.name}Renamed` }
        : { ...declared, group: 'clashes', newName: pick(pick(taken()).name.split('.')) },
    );
  }
  for (let index = 0; index < Math.min(moves, 4 * modules.length); index++) {
    const module = pick(modules);
    const [root, other] = [module.name.split('.')[0], pick(modules).name.replace(/\.?\w+$/, '')];
    const [kind, newName, offset = module.offset] = [
      ['module', 'moved'],
      ['to another package', `${other}.moved`],
      ['to a new package', `${root}.elsewhere.moved`],
      ['package', 'moved', Math.max(module.start, module.start + module.name.lastIndexOf('.') - 1)],
      ['to a new root', 'elsewhere.moved'],
    ][index % 5];
    edits.push({ ...module, group: 'moves', kind, newName, offset });
  }
  return edits;
}

const MEANINGFUL = 'toString put front empty popFront length save dup object std core string'
  .split(' ')
  .map((name) => ({ name }));

function declarationsIn(source) {
  const found = [];
  walk(treeOf(source), (node, ancestors) => {
    const isNamed = isDeclaring(node) && !['module', 'importedModule', 'importBinding', 'label'].includes(node.kind);
    if (!isNamed || !node.name || !isIdentifier(node.name.text)) return true;
    const { place } = describeDeclarationAt(source, node.name.start, '');
    const isLocal = place === 'local' && !ancestors.some(isTemplated);
    found.push({
      kind: kindOf(node, place),
      path: source.path,
      offset: node.name.start,
      name: node.name.text,
      isLocal,
    });
    return true;
  });
  return found;
}

function kindOf({ kind }, place) {
  if (place === 'local' || place === 'parameter') return place;
  if (kind === 'function') return place === 'member' ? 'method' : 'function';
  if (kind === 'variable') return place === 'member' ? 'field' : 'variable';
  return kind === 'aggregate' || kind === 'enum' ? 'type' : kind === 'enumMember' ? 'enum member' : 'alias or template';
}
