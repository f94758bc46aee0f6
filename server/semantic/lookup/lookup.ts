// Finding a word in a scope, in the order that the language gives.
import { conditionsAround } from '../../conditions/condition';
import { declarationsOf, type Entry, type TreeCondition } from '../../syntax/declarations/declarations';
import type { Node } from '../../syntax/tree/nodes';
import { absent, found, likeliest, unknown, withSymbols, type Answer, type UnknownReason } from '../answer';
import { evaluate } from '../expressions/evaluate';
import { FULL_EFFORT, leastEffort, withLeastEffort, worthExpanding, type Effort } from '../mixins/effort';
import { expansionsIn } from '../mixins/expand';
import { idOf, isExpansionTree } from '../mixins/expansion';
import { UNKNOWN, type DSymbol, type Meaning, type Scope } from '../model';
import { coverAllCases, truthOfCondition } from '../scopes/conditions';
import { allMixinScopes, mixinPlacements } from '../scopes/mixins';
import { placementsOf, type Placement } from '../scopes/placements';
import { isSequential, isTemplated, moduleScopeFor, ownerOfScope } from '../scopes/scopes';
import { isClass } from '../types/types';
import { blindSpotAround, blindSpotPassed } from './blind-spots';
import { exportsNamed, importedThrough, isAccessible, type WholeImport } from './exports';
import { aliasThisOf, isMember, ownMembers, scopesOfMembers } from './members';

/** `any` also finds what a `version`, `debug` or `static if` switches off. */
export type Branches = 'active' | 'any';

/** What a word at that offset names: one symbol, or the overloads of one. */
export function lookUp(name: string, innermost: Scope, offset: number): Answer {
  const answer = search(name, innermost, offset, 'active', visibleIn);
  if (answer) return answer;
  for (const [scope] of scopesAround(innermost, offset)) {
    const isAggregate = scope.node.kind === 'aggregate' && scope.role === 'body';
    const forwarded = isAggregate ? ownMembers(aliasThisOf(scope), name, innermost, 'active') : [];
    if (forwarded.length > 0) return found(forwarded);
  }
  return notFound(blindSpotAround(innermost, offset, 'plain'), search(name, innermost, offset, 'any', visibleIn));
}

/** What `a.name` can call when `a` has no such member: only what a module declares or a scope imports. */
export function lookUpFree(name: string, scope: Scope, offset: number): Answer {
  const answer = search(name, scope, offset, 'active', freeIn);
  const callable = (each: Answer): Answer =>
    withSymbols(
      each,
      likeliest(each).filter(({ node }) => !NOT_CALLABLE.includes(node.kind)),
    );
  if (answer && likeliest(callable(answer)).length > 0) return callable(answer);
  return callable(notFound(blindSpotAround(scope, offset, 'free'), search(name, scope, offset, 'any', freeIn)));
}

/** What the scope and its string mixins declare under a name; failing that, what the templates mixed into it do. */
export function declaredOrMixedIn(
  scope: Scope,
  name: string,
  offset: number,
  branches: Branches,
  effort?: Effort,
): DSymbol[] {
  const own = declaredIn(scope, name, offset, branches);
  const { mixins, stringMixins } = declarationsOf(scope);
  if (mixins.length + stringMixins.length === 0) return own;
  const find = (given: Effort): DSymbol[] => {
    const symbols = own.every(mayHaveRivals) ? [...own, ...generatedIn(scope, name, offset, branches, given)] : own;
    if (symbols.length > 0) return symbols;
    return mixedInByAll(mixinPlacements(scope, offset), name, branches, given);
  };
  return effort ? find(effort) : withLeastEffort(scope.resolver, find);
}

/** The members of a template instance that have its name. A mixed-in template cannot give one. */
export function eponymousIn(members: Scope, name: string): DSymbol[] {
  const own = declaredIn(members, name, Infinity, 'active');
  if (own.length > 0) return own;
  return withLeastEffort(members.resolver, (effort) => generatedIn(members, name, Infinity, 'active', effort));
}

/** What the string mixins of the scope declare under a name. */
function generatedIn(scope: Scope, name: string, offset: number, branches: Branches, effort: Effort): DSymbol[] {
  if (declarationsOf(scope).stringMixins.length === 0) return [];
  return mixedInByAll(
    expansionsIn(scope, offset, branches, worthExpanding(scope, name, effort)),
    name,
    branches,
    effort,
  );
}

function mixedInByAll(placements: readonly Placement[], name: string, branches: Branches, effort: Effort): DSymbol[] {
  const symbols: DSymbol[] = [];
  for (const { scope, isConditional } of placements) {
    const { names, mixins, stringMixins } = declarationsOf(scope);
    if (!names.has(name) && mixins.length + stringMixins.length === 0) continue;
    for (const symbol of scope.resolver.bounded([], () => declaredOrMixedIn(scope, name, Infinity, branches, effort)))
      symbols.push(isConditional ? { ...symbol, isConditional } : symbol);
  }
  return symbols;
}

/** Selective imports are followed to what they import. */
export function declaredIn(scope: Scope, name: string, offset: number, branches: Branches): DSymbol[] {
  const entries = declarationsOf(scope).names.get(name);
  if (!entries) return [];
  const find = (): DSymbol[] => {
    const symbols = entriesIn(scope, name, offset, branches);
    if (!symbols.some(({ node }) => node.kind === 'importBinding')) return symbols;
    return distinct(symbols.length === 1 ? importedThrough(symbols[0]) : symbols.flatMap(importedThrough));
  };
  return entries.length > 1 && branches === 'active' ? keptIn(scope, name, entries, find) : find();
}

/** The declarations of a name as they are written. */
export function entriesIn(scope: Scope, name: string, offset: number, branches: Branches): DSymbol[] {
  const entries = declarationsOf(scope).names.get(name);
  if (!entries) return [];
  scope.resolver.totalSteps += entries.length - 1;
  const symbols: DSymbol[] = [];
  for (const entry of entries) {
    if (offset < visibleFrom(entry, scope)) continue;
    const { node, owner } = entry;
    if (!entry.condition && entry.loops.length === 0) {
      symbols.push({ node, name: entry.name, owner, scope, isConditional: false });
      continue;
    }
    const isOutside = ({ start, end }: Node): boolean => offset < start || offset > end;
    for (const placement of placementsOf(entry, scope, offset, branches, isOutside))
      symbols.push({ node, name: entry.name, owner, scope: placement.scope, isConditional: placement.isConditional });
  }
  if (symbols.length < 2) return symbols;
  const last = symbols[symbols.length - 1];
  if (last.owner?.kind === 'is') return [symbols.findLast((symbol) => symbol.name.start <= offset) ?? last];
  const declared = symbols.filter(({ node }) => node.kind !== 'importedModule');
  return declared.length > 0 ? declared : [last];
}

/** Each declaration once, by the first way that leads to it. One in a `static foreach` exists once for each iteration. */
export function distinct(symbols: readonly DSymbol[]): DSymbol[] {
  if (symbols.length < 2) return [...symbols];
  const seen = new Set<Node | string>();
  return symbols.filter(({ node, scope }) => {
    const key = scope.node.kind === 'staticForeach' ? `${scope.id} ${node.start}` : node;
    return !seen.has(key) && seen.add(key);
  });
}

/** The scopes from this one outwards, each with the offset that the use has in it. */
export function scopesAround(innermost: Scope, offset: number): [Scope, number][] {
  const scopes: [Scope, number][] = [];
  let at = offset;
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    scopes.push([scope, at]);
    at = scope.site ?? at;
  }
  return scopes;
}

/** The modules that a scope, or what is mixed into it, imports whole. */
export function importsOf(scope: Scope, offset: number, branches: Branches): string[] {
  return wholeImportsOf(scope, offset, branches, FULL_EFFORT).map(({ module }) => module);
}

/** The scopes whose declarations count as this one's: the subject of a `with`, the bases of a class. */
export function scopesOpenedBy(scope: Scope): readonly Scope[] {
  const { node, role } = scope;
  if (node.kind === 'aggregate' && role === 'body') {
    return scopesOfMembers({ kind: 'type', type: { kind: 'aggregate', node, scope } }, false);
  }
  const subject = subjectOfWith(scope);
  const source = subject?.kind === 'module' && scope.resolver.importedModule(subject.name, scope.source);
  return [scope, ...(source ? [moduleScopeFor(source, scope)] : subject ? scopesOfMembers(subject, true) : [])];
}

/** Undefined for any scope but that of a `with`. */
export function subjectOfWith({ node, parent }: Scope): Meaning | undefined {
  if (node.kind !== 'guarded' || node.keyword !== 'with' || !parent) return undefined;
  const subject = node.subject?.kind === 'variable' ? (node.subject.type ?? node.subject.initializer) : node.subject;
  return subject ? evaluate(subject, parent) : UNKNOWN;
}

/**
 * Declarations of all scopes hide the imports of any. One that an undecided `static if` may leave out hides nothing for
 * sure. Undefined if there is none.
 */
function search(
  name: string,
  innermost: Scope,
  offset: number,
  branches: Branches,
  declared: typeof visibleIn,
): Answer | undefined {
  const effort = leastEffort(innermost.resolver);
  const answer = searchWith(effort, name, innermost, offset, branches, declared);
  if (!effort.hasSkipped || branches === 'any') return answer;
  // What a file declares itself, its mixins are likely enough to hide or to overload.
  const isOwn = answer && likeliest(answer).some(({ scope, via }) => !via && scope.source === innermost.source);
  if (answer && !(isOwn && effort.expands === 'none')) return answer;
  return searchWith(
    answer ? { expands: 'project', hasSkipped: false } : FULL_EFFORT,
    name,
    innermost,
    offset,
    branches,
    declared,
  );
}

function searchWith(
  effort: Effort,
  name: string,
  innermost: Scope,
  offset: number,
  branches: Branches,
  declared: typeof visibleIn,
): Answer | undefined {
  let first: DSymbol[] | undefined;
  let blindSpot: UnknownReason | undefined;
  for (const symbolsIn of [declared, importedInto]) {
    let at = offset;
    for (let scope: Scope | undefined = innermost; scope; at = scope.site ?? at, scope = scope.parent) {
      const symbols = symbolsIn(scope, name, at, branches, effort);
      if (symbols.length === 0) {
        if (!first && symbolsIn === visibleIn) blindSpot ??= blindSpotPassed(scope, name, at);
      } else if (first) {
        const all = distinct([...first, ...symbols]);
        if (all.length > first.length) return unknown(blindSpot ?? 'static if', all);
      } else if (branches === 'any' || isSurelyDeclared(symbols, scope, name, at)) {
        return blindSpot ? unknown(blindSpot, symbols) : found(symbols);
      } else {
        first = symbols;
      }
    }
  }
  return first && (blindSpot ? unknown(blindSpot, first) : found(first));
}

function notFound(blindSpot: UnknownReason | undefined, switchedOff: Answer | undefined): Answer {
  const guesses = switchedOff ? likeliest(switchedOff) : [];
  return blindSpot ? unknown(blindSpot, guesses) : absent(guesses);
}

/** Whether one of the scope's symbols of that name is compiled however its `static if`s turn out. */
export function isSurelyDeclared(symbols: readonly DSymbol[], scope: Scope, name: string, offset: number): boolean {
  if (symbols.some(({ isConditional }) => !isConditional)) return true;
  const conditions = (declarationsOf(scope).names.get(name) ?? []).map(({ condition }) => condition);
  const possible = conditions.filter((condition) => truthOfCondition(condition, scope, offset) !== 'no');
  // If the scope declares it outright, then it is the scope that is mixed in under a condition.
  return !possible.includes(undefined) && coverAllCases(possible, scope, offset);
}

function visibleIn(scope: Scope, name: string, offset: number, branches: Branches, effort: Effort): DSymbol[] {
  const own = declaredOrMixedIn(scope, name, offset, branches, effort);
  const { node, parent, site } = scope;
  if (own.length > 0 && parent && isExpansionTree(node) && !isSequential(scope) && own.every(mayHaveRivals))
    return distinct([...own, ...declaredOrMixedIn(ownerOfScope(parent), name, site ?? offset, branches, effort)]);
  const opensOthers =
    node.kind === 'guarded' || (node.kind === 'aggregate' && isClass({ kind: 'aggregate', node, scope }));
  if (own.length > 0 || !opensOthers) return own;
  const subject = subjectOfWith(scope);
  if (subject?.kind === 'module') return ownMembers(subject, name, scope, branches, effort);
  // The compiler looks past a private member of a base, but stops at one that a `with` opens.
  const isSkipped = (symbol: DSymbol): boolean => !subject && branches === 'active' && !isAccessible(symbol, scope);
  for (const opened of scopesOpenedBy(scope).slice(1)) {
    const symbols = declaredOrMixedIn(opened, name, Infinity, branches, effort).filter(
      (symbol) =>
        symbol.node.kind !== 'importedModule' &&
        (isMember(symbol) || subject !== undefined || opened.source.path === scope.source.path),
    );
    if (!symbols.every(isSkipped)) return symbols;
  }
  return subject ? ownMembers(subject, name, scope, branches, effort) : [];
}

function freeIn(scope: Scope, name: string, offset: number, branches: Branches, effort: Effort): DSymbol[] {
  if (!scope.parent) return declaredOrMixedIn(scope, name, offset, branches, effort);
  if (isExpansionTree(scope.node) && !ownerOfScope(scope).parent)
    return visibleIn(scope, name, offset, branches, effort);
  return [scope, ...allMixinScopes(scope, offset, 'import', effort)].flatMap((each) => {
    const entries = declarationsOf(each).names.get(name);
    const mayImport = entries?.some(({ node }) => node.kind === 'importBinding');
    return mayImport ? declaredIn(each, name, each === scope ? offset : Infinity, branches) : [];
  });
}

function importedInto(scope: Scope, name: string, offset: number, branches: Branches, effort: Effort): DSymbol[] {
  const { imports, mixins, stringMixins } = declarationsOf(scope);
  if (scope.parent && imports.length + mixins.length + stringMixins.length === 0) return [];
  const find = (): DSymbol[] =>
    exportsNamed(wholeImportsOf(scope, offset, branches, effort), name, scope, branches, effort);
  if (branches === 'any') return find();
  const sources = mixins.length + stringMixins.length > 0 ? [...imports, ...mixins, ...stringMixins] : imports;
  return keptIn(scope, `import ${effort.expands} ${name}`, sources, find);
}

function wholeImportsOf(scope: Scope, offset: number, branches: Branches, effort: Effort): WholeImport[] {
  const imports: WholeImport[] = [];
  const add = (each: Scope, at: number): void => {
    for (const { node, condition } of declarationsOf(each).imports) {
      if (isSequential(each) && at < node.start) continue;
      const truth = truthOfCondition(condition, each, at);
      if (truth === 'no' && branches === 'active') continue;
      const supplier = idOf(each.source, { start: node.start, end: node.name.end });
      imports.push({ module: node.name.text, supplier, isConditional: truth !== 'yes' });
    }
    for (const mixin of allMixinScopes(each, at, 'import', effort))
      scope.resolver.bounded(undefined, () => add(mixin, Infinity));
  };
  add(scope, offset);
  if (!scope.parent) imports.push({ module: 'object' });
  return imports;
}

/** Works the symbols out once, if they are the same at every offset of the scope. `sources` are what they come from. */
function keptIn(
  scope: Scope,
  key: string,
  sources: readonly { condition: TreeCondition | undefined }[],
  find: () => DSymbol[],
): DSymbol[] {
  if (isSequential(scope)) return find();
  const known = scope.lookups?.get(key);
  if (known) return known;
  const symbols = find();
  const isUnderStaticIf = (): boolean =>
    sources.some(({ condition }) => condition && conditionsAround(condition).some(({ staticIf }) => staticIf));
  // Finding nothing, or an import that leads nowhere, may be the passing state of a cycle.
  const isFinal =
    symbols.length > 0 && !scope.resolver.isCutShort && symbols.every(({ node }) => node.kind !== 'importBinding');
  if (isFinal && !isUnderStaticIf() && symbols[0].owner?.kind !== 'is') (scope.lookups ??= new Map()).set(key, symbols);
  return symbols;
}

/** Whether the same scope may declare its name again. */
function mayHaveRivals({ node, isConditional }: DSymbol): boolean {
  return isConditional || node.kind === 'function' || node.kind === 'alias' || isTemplated(node);
}

function visibleFrom({ node, name, owner }: Entry, scope: Scope): number {
  if (owner?.kind === 'is') return owner.type.end;
  if (!isSequential(scope)) return -1;
  if (node.kind === 'variable' && node.unpackingEnd !== undefined) return node.unpackingEnd;
  const isOwnSource = node.kind === 'alias' || (node.kind === 'variable' && !node.type);
  return isOwnSource && !node.templateParameters ? node.end : name.start;
}

const NOT_CALLABLE: readonly Node['kind'][] = ['importedModule', 'enum', 'enumMember'];
