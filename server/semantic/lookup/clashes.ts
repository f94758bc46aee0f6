import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Node } from '../../syntax/tree/nodes';
import { likeliest } from '../answer';
import type { DSymbol, Scope } from '../model';
import { enclosing, isTemplated, templateScope } from '../scopes/scopes';
import { importedThrough } from './exports';
import { inheritedMembers } from './inheritance';
import { entriesIn, scopesOpenedBy } from './lookup';
import { resolveIn } from './resolve';

/**
 * What else has the name of the word at the end of the path, such that the compiler would reject the two or let one
 * hide the other: imports of the same scope, members of bases, template parameters, locals of the same function.
 */
export function clashesWith(path: readonly Node[], scope: Scope): DSymbol[] {
  const [parent, word] = path.slice(-2);
  if (word.kind !== 'name' && word.kind !== 'identifier') return [];
  const { text, start } = word;
  if (parent.kind === 'importBinding' && parent.name === word)
    return parent.alias ? [] : neighboursIn(scope, text, true);
  const resolution = resolveIn(path, scope);
  const symbol = resolution && likeliest(resolution.answer).at(0);
  if (!symbol || parent.kind === 'label') return [];
  if (!resolution.isDeclaration) {
    // The compiler does not let what a `with` opens hide a local.
    const opens = (each: Scope): boolean => each.node.kind === 'guarded' && scopesOpenedBy(each).includes(symbol.scope);
    const opener = word.kind === 'identifier' ? enclosing(scope, opens) : undefined;
    return opener ? shadowedIn(opener, text, start) : [];
  }
  const { scope: own } = symbol;
  const parameters = isTemplated(parent) ? entriesIn(templateScope(own, parent), text, Infinity, 'any') : [];
  return [
    ...inheritedMembers(text, own),
    ...parameters,
    ...neighboursIn(own, text, false),
    ...shadowedIn(own, text, start),
  ];
}

/** What the scope imports under the name, and if asked what it declares. */
function neighboursIn(inner: Scope, name: string, withDeclarations: boolean): DSymbol[] {
  const scope = enclosing(inner, ({ node }) => node.kind !== 'staticForeach') ?? inner;
  return (declarationsOf(scope).names.get(name) ?? [])
    .filter(({ owner }) => withDeclarations || owner?.kind === 'import')
    .flatMap(({ node, name, owner }) => importedThrough({ node, name, owner, scope }));
}

/** The locals and parameters of that name which the same function has declared before the offset. */
function shadowedIn(inner: Scope, name: string, offset: number): DSymbol[] {
  const shadowed: DSymbol[] = [];
  for (let scope = inner; scope.parent && !BOUNDARIES.has(scope.node.kind); scope = scope.parent) {
    if (HOLDERS.has(scope.parent.node.kind)) break;
    shadowed.push(...entriesIn(scope.parent, name, offset, 'any'));
  }
  return shadowed;
}

const HOLDERS = new Set<Node['kind']>(['module', 'aggregate', 'template', 'enum']);
const BOUNDARIES = new Set<Node['kind']>([...HOLDERS, 'function', 'lambda']);
