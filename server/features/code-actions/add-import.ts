import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { evaluate, isClosed, likeliest, listQualifyingModules, listVisibleNames, lookUp } from '../../semantic';
import { namedBy, propertyOf, Resolver, scopeOfPath, typeOfMeaning, valueOf, type Meaning } from '../../semantic';
import type { Scope } from '../../semantic';
import type { Identifier, MemberAccess, Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { callableOn, importables, INTERNAL } from '../completion/importable';
import { changeOf } from '../edits/edit';
import { importEdit } from '../edits/import-edit';
import type { Action } from './action';

/** For each unknown name that touches the span, the imports that would make it known, the most fitting first. */
export function* addImportActions(workspace: Workspace, path: string, span: Span): Work<Action[]> {
  const source = workspace.files.source(path);
  if (!source || readOnlyReason(workspace, path)) return [];
  const resolver = new Resolver(workspace.tableFor(path), { followsGuesses: true });
  const actions: Action[] = [];
  for (const use of usesTouching(resolver.treeOf(source), span)) {
    const scope = scopeOfPath(resolver, source, use.path);
    const imports = yield* importsFor(use, scope);
    actions.push(...imports.flatMap((each) => actionOf(source, each, use.node.start)));
    yield;
  }
  return actions;
}

interface Use {
  readonly node: Identifier | MemberAccess;
  /** From the module to `node`. */
  readonly path: readonly Node[];
}

interface MissingImport {
  readonly module: string;
  /** Undefined where the name is written with its module. */
  readonly name: string | undefined;
  readonly isPreferred: boolean;
}

function usesTouching(module: Node, span: Span): Use[] {
  const uses: Use[] = [];
  const isTouched = ({ start, end }: Span): boolean => start <= span.end && span.start <= end;
  walk(module, (node, ancestors) => {
    if (uses.length >= MAX_NAMES || !isTouched(node) || node.kind === 'asm') return false;
    if (node.kind === 'identifier' || (node.kind === 'member' && node.name.text !== '' && isTouched(node.name))) {
      uses.push({ node, path: [...ancestors, node] });
    }
    return true;
  });
  return uses;
}

function* importsFor({ node, path }: Use, scope: Scope): Work<MissingImport[]> {
  const name = node.kind === 'member' ? node.name.text : node.text;
  const qualifying = missingModuleOf(path, scope);
  if (qualifying) return [{ module: qualifying, name: undefined, isPreferred: true }];
  const parent = path.at(-2);
  const isInstantiated = parent?.kind === 'instance' && parent.template === node;
  const named = namedBy(node, scope, isInstantiated);
  if (
    named.answer().kind === 'found' ||
    (likeliest(named.answer()).length > 0 && !named.isUnlikely) ||
    scope.resolver.isCutShort
  )
    return [];
  if (named.meaning().kind !== 'unknown' && named.meaning().kind !== 'invalid') return [];

  const receiver = node.kind === 'member' && node.object ? valueOf(evaluate(node.object, scope)) : undefined;
  if (receiver && !mayCallFreely(receiver, name, scope)) return [];
  const isWanted = (each: string): boolean => each === name;
  if (receiver && (yield* listVisibleNames(scope, node.start, isWanted, 'ufcs')).size > 0) return [];
  let { found } = yield* importables(scope, isWanted, 'all');
  if (receiver) found = yield* callableOn(receiver, found, scope, node.start, isInstantiated);
  if (found.some(({ rank }) => rank < INTERNAL)) found = found.filter(({ rank }) => rank < INTERNAL);
  const isSure = found.length === 1 && (!receiver || isClosed(typeOfMeaning(receiver)));
  // Every declaration gets its best module in before any gets a second.
  const modules = new Set([...found.map(({ modules }) => modules[0]), ...found.flatMap(({ modules }) => modules)]);
  return [...modules]
    .slice(0, MAX_MODULES)
    .map((module, index) => ({ module, name, isPreferred: isSure && index === 0 }));
}

function mayCallFreely(receiver: Meaning, name: string, scope: Scope): boolean {
  const isValue = receiver.kind === 'value' || receiver.kind === 'unknown' || receiver.kind === 'invalid';
  const isBuiltIn =
    name === 'remove' ? typeOfMeaning(receiver).kind === 'associativeArray' : name === 'length' || name === 'ptr';
  return isValue && !isBuiltIn && propertyOf(receiver, name, scope) === undefined;
}

/** The `a.b` of `a.b.name`, where that is a module which is not imported, and `a` is no symbol. */
function missingModuleOf(path: readonly Node[], scope: Scope): string | undefined {
  let at = path.length - 1;
  for (let outer = path[at - 1]; outer.kind === 'member'; outer = path[--at - 1]);
  const parts: string[] = [];
  let part: Node | undefined = path[at];
  for (; part?.kind === 'member' && parts.length < MAX_NAME_PARTS; part = part.object) parts.unshift(part.name.text);
  if (part?.kind !== 'identifier' || parts.length === 0 || parts.includes('')) return undefined;
  if (likeliest(lookUp(part.text, scope, part.start)).some(({ node }) => node.kind !== 'importedModule' || node.alias))
    return undefined;
  const names = [part.text, ...parts].map((_, last, all) => all.slice(0, last + 1).join('.'));
  const module = names.findLast((name) => scope.resolver.table.find(name, scope.source) !== undefined);
  return module && !listQualifyingModules(scope).some(({ name }) => name === module) ? module : undefined;
}

function actionOf(source: SourceFile, { module, name, isPreferred }: MissingImport, offset: number): Action[] {
  const edit = importEdit(source, module, name, offset);
  const title = name === undefined ? `Import ${module}` : `Import ${name} from ${module}`;
  return edit ? [{ title, effect: changeOf([edit]), isPreferred }] : [];
}

const MAX_NAMES = 20;
const MAX_MODULES = 8;
const MAX_NAME_PARTS = 12;
