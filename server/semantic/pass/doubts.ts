// What makes an absent name too doubtful to report. It is asked of few names, and so may cost more than a lookup.
import { conditionsAround } from '../../conditions/condition';
import { isDSource } from '../../files/paths';
import type { Work } from '../../files/work';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { isDeclaring } from '../../syntax/declarations/declaring-nodes';
import type { Node } from '../../syntax/tree/nodes';
import { evaluate, valueOf } from '../expressions/evaluate';
import { scopesAround } from '../lookup/lookup';
import { pathsOfWord } from '../lookup/occurrences';
import { Resolver } from '../resolver';
import { truthOfCondition } from '../scopes/conditions';
import { scopeOfPath } from '../scopes/scopes';
import type { UndefinedName } from './undefined-name';

/**
 * Whether the type before the dot was inferred through templates outside the standard library, and the word is a member
 * of some other type there. A slip in that inference is then as likely as one in the code.
 */
export function* mayHaveOtherType({ path, scope, word, holder }: UndefinedName): Work<boolean> {
  const [{ table }, parent] = [scope.resolver, path[path.length - 2]];
  if (holder.kind !== 'type' || parent.kind !== 'member' || !parent.object) return false;
  const instantiated: Node[] = [];
  const resolver = new Resolver(table, {
    trees: new Map([[scope.source, scope.resolver.treeOf(scope.source)]]),
    onInstance: (template, source) => {
      if (template.kind !== 'aggregate' && table.ownerOf(source.path) !== 'stdlib') instantiated.push(template);
    },
  });
  resolver.dependencies.addFile(scope.source);
  const [object, own] = [parent.object, scopeOfPath(resolver, scope.source, path)];
  yield* resolver.pausing(() => valueOf(evaluate(object, own)));
  const hasMember = (file: string): boolean => {
    const source = isDSource(file) && table.ownerOf(file) !== 'stdlib' ? table.files.source(file) : undefined;
    return source?.text.includes(word) === true && [...pathsOfWord(resolver, source, word)].some(declaresMember);
  };
  return instantiated.length > 0 && resolver.dependencies.paths().some(hasMember);
}

/** Whether a mixin or a missing module around the name is off only for want of a `version` identifier. */
export function mayComeFromOtherBuild({ scope: innermost, start, path }: UndefinedName): boolean {
  // No build compiles both branches of one `version`.
  const tested = path.flatMap((node) =>
    node.kind === 'conditional' ? node.branches.map(({ name }) => name?.text) : [],
  );
  return scopesAround(innermost, start).some(([scope]) => {
    const { mixins, stringMixins, imports } = declarationsOf(scope);
    const missing = imports.filter(({ node }) => !scope.resolver.importedModule(node.name.text, scope.source));
    return [...mixins, ...stringMixins, ...missing].some(
      ({ condition }) =>
        conditionsAround(condition).some(({ kind, name }) => kind === 'version' && !tested.includes(name)) &&
        truthOfCondition(condition, scope) === 'no',
    );
  });
}

function declaresMember(path: readonly Node[]): boolean {
  const [node, name] = path.slice(-2);
  const holder = path
    .slice(0, -2)
    .findLast(({ kind }) => ['aggregate', 'enum', 'template', 'function', 'block'].includes(kind));
  return (
    isDeclaring(node) &&
    'name' in node &&
    node.name === name &&
    !!holder &&
    holder.kind !== 'function' &&
    holder.kind !== 'block'
  );
}
