import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import {
  Expansion,
  Instances,
  isVirtual,
  likeliest,
  mixinsIn,
  resolveIn,
  Resolver,
  resolveThroughInstances,
} from '../../semantic';
import {
  isSameId,
  placeOf,
  scopeAlong,
  scopeOfPath,
  shortened,
  targetOf,
  type DSymbol,
  type Scope,
} from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { walkWithin } from '../../syntax/tree/walk-within';
import { touches, type Span } from '../../text/span';
import { wordPattern } from '../../text/words';
import { declarationLocation, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { ancestryOf, holderOf } from '../implementations/implementations';
import { codeAtCursor } from '../navigation/cursor';
import { locationOfSymbol, resolutionOf } from '../navigation/resolution';
import { Program } from '../references/program';
import { references } from '../references/references';
import { containerOf, declarationOfItem, itemOf, type HierarchyItem, type ItemKey } from '../symbols/hierarchy-item';
import { isSameClass } from '../type-hierarchy/classes';
import { calleeAt, calleeOfUse, mayCall } from './callees';

/** The calls between two functions. They stand in the file of the caller. */
export interface Calls {
  readonly item: HierarchyItem;
  readonly places: readonly Span[];
}

/** The function that the name at the cursor means, or the unit test whose keyword it is on. */
export function callItemAt(workspace: Workspace, path: string, offset: number): HierarchyItem | undefined {
  const code = codeAtCursor(workspace, path, offset);
  if (!code) return undefined;
  const callee = calleeAt(code.path, code.scope, resolutionOf(code)?.symbols ?? []);
  if (callee) return itemOf(callee);
  return code.path.at(-1)?.kind === 'specialBlock' ? callerAt(code.path, code.scope) : undefined;
}

/** Who calls the function or hands it on. A call of a method that it overrides counts, since it may end here. */
export function* incomingCalls(workspace: Workspace, key: ItemKey): Work<Calls[]> {
  yield* workspace.projects();
  const symbol = declarationOfItem(workspace, key);
  if (!symbol) return [];
  const calls = new CallList();
  let resolver: Resolver | undefined;
  let last: SourceFile | undefined;
  for (const use of yield* usesOf(workspace, symbol)) {
    const source = workspace.files.source(use.path);
    if (!source) continue;
    if (!resolver || source !== last) resolver = new Resolver(workspace.tableFor(use.path));
    last = source;
    const path = pathAt(resolver.treeOf(source), use.start);
    const scope = scopeOfPath(resolver, source, path);
    if (mayCall(path) && mayReach(symbol, path, scope)) calls.add(callerAt(path, scope), use);
    yield;
  }
  return calls.all;
}

/** What the function calls or hands on, its lambdas and string mixins included. A nested function has its own calls. */
export function* outgoingCalls(workspace: Workspace, key: ItemKey): Work<Calls[]> {
  yield* workspace.projects();
  const source = workspace.files.source(key.path);
  if (!source) return [];
  const instances = new Instances(workspace, { followsGuesses: true });
  const resolver = instances.resolverFor(key.path);
  const tree = resolver.treeOf(source);
  const symbol = declarationOfItem(workspace, key);
  if (symbol?.scope.source instanceof Expansion) return yield* callsInGenerated(symbol);
  const offset = symbol?.name.start ?? key.offset;
  const caller = pathAt(tree, offset).findLast((node) => isCaller(node) || node.kind === 'template');
  if (!caller) return [];
  const uses: (readonly Node[])[] = [];
  yield* walkWithin(tree, caller, (node, path) => {
    const isInside = node.start >= caller.start && node.end <= caller.end;
    if (isInside && isWord(node)) uses.push(shortened(path));
    return (
      node.kind !== 'function' ||
      !path.slice(path.indexOf(caller), -1).some(({ kind }) => kind === 'block') ||
      !isInside ||
      node === caller
    );
  });
  const calls = new CallList();
  for (const path of uses) {
    const use = yield* resolveThroughInstances(instances, source, path);
    const callee = calleeOfUse(path, scopeOfPath(resolver, source, path), use);
    if (callee) calls.add(itemOf(callee), path[path.length - 1]);
    yield;
  }
  for (const site of mixinsIn(resolver, source, caller)) {
    for (const { path, scope, place } of site.names()) {
      const callee = calleeOfUse(path, scope(), resolveIn(path, scope()));
      const isInside = place.path === source.path && touches(caller, place.start);
      const mixin = placeOf(site.scope.source, site.node, () => false);
      if (callee) calls.add(itemOf(callee), isInside ? place : mixin);
      yield;
    }
  }
  return calls.all;
}

/** A name that a mixin computes is written nowhere in its declaration, so references cannot start there. */
function* usesOf(workspace: Workspace, symbol: DSymbol): Work<Location[]> {
  const id = targetOf(symbol);
  if (id.generated !== 'computed') return yield* references(workspace, id.path, id.offset, false);
  const program = yield* Program.around(workspace, id.path);
  const word = symbol.name.text;
  const uses: Location[] = [];
  for (const source of yield* program.holding(wordPattern(word), ['project'])) {
    for (const { start, end, answer } of yield* program.resolved(source).names({ word }))
      if (likeliest(answer).some((each) => isSameId(each, id))) uses.push({ path: source.path, start, end });
  }
  return uses;
}

/** For a function that a string mixin declares. A call that is written in another file is shown at the function. */
function* callsInGenerated(symbol: DSymbol): Work<Calls[]> {
  const home = locationOfSymbol(symbol);
  const calls = new CallList();
  yield* walkWithin(symbol.node, symbol.node, (node, path) => {
    if (!isWord(node) || path.length < 3) return;
    symbol.scope.resolver.begin();
    const scope = scopeAlong(symbol.scope, path);
    const callee = calleeOfUse(path, scope, resolveIn(path, scope));
    const place = placeOf(scope.source, node);
    if (callee) calls.add(itemOf(callee), place.path === home.path ? place : home);
  });
  return calls.all;
}

class CallList {
  private readonly byItem = new Map<string, { item: HierarchyItem; places: Map<number, Span> }>();

  get all(): Calls[] {
    return [...this.byItem.values()].map(({ item, places }) => ({ item, places: [...places.values()] }));
  }

  add(item: HierarchyItem, { start, end }: Span): void {
    const key = `${item.start} ${item.name} ${item.path}`;
    const calls = this.byItem.get(key) ?? { item, places: new Map<number, Span>() };
    this.byItem.set(key, calls);
    calls.places.set(start, { start, end });
  }
}

function isWord({ kind }: Node): boolean {
  return kind === 'identifier' || kind === 'name' || kind === 'keyword';
}

function isCaller({ kind }: Node): boolean {
  return kind === 'function' || kind === 'specialBlock';
}

/** The function or unit test around the end of the path; else the declaration that it initializes, or the module. */
function callerAt(path: readonly Node[], { resolver, source }: Scope): HierarchyItem {
  const inFunction = path.findLastIndex(isCaller);
  const index =
    inFunction >= 0
      ? inFunction
      : path.findLastIndex(({ kind }) => ['variable', 'alias', 'template', 'aggregate'].includes(kind));
  const node = path[Math.max(0, index)];
  const scope = scopeOfPath(resolver, source, path.slice(0, Math.max(0, index) + 1));
  if (node.kind !== 'specialBlock' && 'name' in node && node.name?.kind === 'name' && node.name.text)
    return itemOf({ node, name: node.name, scope } as DSymbol);
  const common = { detail: containerOf(scope), isDeprecated: false };
  if (node.kind !== 'specialBlock') {
    const place = declarationLocation(resolver.table.files, source.path);
    return {
      ...common,
      ...place,
      name: resolver.table.nameOf(source),
      kind: 'module',
      extent: { start: 0, end: source.text.length },
    };
  }
  const { keyword, attributes, end } = node;
  const start = source.text.indexOf(keyword, attributes.at(-1)?.end ?? node.start);
  return {
    ...common,
    path: source.path,
    start,
    end: start + keyword.length,
    name: keyword,
    kind: keyword,
    extent: { start: node.start, end },
  };
}

/** False for a call of a method of a class that is neither the function's own nor one of its bases. */
function mayReach(symbol: DSymbol, path: readonly Node[], scope: Scope): boolean {
  const holder = isVirtual(symbol.node) && symbol.node.role === 'function' ? holderOf(symbol) : undefined;
  const answer = holder && resolveIn(path, scope)?.chosen();
  if (!holder || answer?.kind !== 'found') return true;
  const called = likeliest(answer).flatMap((each) => holderOf(each) ?? []);
  return called.length === 0 || ancestryOf(holder).some((base) => called.some((each) => isSameClass(each, base)));
}
