// The parts of a file's imports that can be removed on their own.
import { mayBeMixedIn } from '../../syntax/declarations/declarations';
import { isReexport } from '../../syntax/declarations/reexports';
import type { Import, ImportBinding, ImportedModule, Node } from '../../syntax/tree/nodes';
import type { Position } from './written-code';

export interface ImportItem {
  /** `whole` gives all names of the module and its own, `static` only its own, and `name` declares one name. */
  readonly form: 'whole' | 'static' | 'name';
  /** What a `name` declares: a selective name, or the other name of a renamed module. */
  readonly word: string | undefined;
  readonly module: ImportedModule;
  readonly binding: ImportBinding | undefined;
  readonly at: Position<Import>;
  /** The node whose scope it is in. */
  readonly holder: Node;
  /** The node in which it may be used. */
  readonly reach: Node;
  /** It stands in a `static foreach`, which may have no iteration. */
  readonly isInLoop: boolean;
  /** Why it may serve more than the words of this file tell. */
  readonly purpose: 'passed on' | 'mixed in' | 'tried' | 'implicit' | undefined;
}

/** In source order. */
export function itemsOf(at: Position<Import>): ImportItem[] {
  const { modules, modifiers } = at.node;
  const { holder, isInLoop } = holderOf(at);
  let root: Position = at;
  let isTried = false;
  for (; root.parent; root = root.parent) isTried ||= isTrial(root.node);

  const purpose = isReexport(at.node) ? 'passed on' : isTried ? 'tried' : mayBeMixedIn(holder) ? 'mixed in' : undefined;
  // What an aggregate imports is seen through its name too, and in the classes derived from it.
  const reach = holder.kind === 'aggregate' ? root.node : holder;
  return modules.flatMap((module) => {
    const item = (form: ImportItem['form'], word?: string, binding?: ImportBinding): ImportItem => ({
      ...{ form, word, module, binding, at, holder, reach, isInLoop },
      purpose: purpose ?? (module.name.text === 'object' || isFoundUnnamed(word, holder) ? 'implicit' : undefined),
    });
    const names = module.bindings.map((binding) => item('name', (binding.alias ?? binding.name).text, binding));
    if (module.alias) return [item('name', module.alias.text), ...names];
    return names.length > 0 ? names : [item(modifiers.storage.includes('static') ? 'static' : 'whole')];
  });
}

/** Whether the compiler only tries what is inside, so that an import there may be the very thing that is tested. */
export function isTrial(node: Node): boolean {
  return node.kind === 'is' || node.kind === 'traits';
}

function holderOf(at: Position): Pick<ImportItem, 'holder' | 'isInLoop'> {
  let isInLoop = false;
  let around = at.parent ?? at;
  for (; around.parent && opensNoScope(around.node, around.parent.node); around = around.parent)
    isInLoop ||= around.node.kind === 'staticForeach';
  return { holder: around.node, isInLoop };
}

function opensNoScope(node: Node, parent: Node): boolean {
  if (node.kind === 'aggregate') return !node.name && node.keyword !== 'class';
  if (node.kind !== 'block') return WITHOUT_SCOPE.has(node.kind);
  return parent.kind === 'loop' && parent.initializers.includes(node);
}

const WITHOUT_SCOPE = new Set<Node['kind']>(['conditional', 'conditionalBranch', 'attributeBlock', 'staticForeach']);

/** Whether the compiler looks for a member of that name by itself. */
function isFoundUnnamed(word: string | undefined, holder: Node): boolean {
  if (holder.kind === 'template') return word === holder.name.text;
  return holder.kind === 'aggregate' ? SPECIAL_MEMBER.test(word ?? '') : word === 'main';
}

const SPECIAL_MEMBER = /^(?:op[A-Z]\w*|toString|toHash|front|back)$/;
