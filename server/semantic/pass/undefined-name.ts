import { conditionsAround } from '../../conditions/condition';
import type { SourceFile } from '../../files/source-file';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { evaluate, typeOfMeaning } from '../expressions/evaluate';
import { isAccessible, visitExporters } from '../lookup/exports';
import { declaredOrMixedIn, importsOf, scopesAround, scopesOpenedBy } from '../lookup/lookup';
import { resolveIn } from '../lookup/resolve';
import type { DSymbol, Scope } from '../model';
import type { Resolver } from '../resolver';
import { moduleScopeFor, outermost, scopeOfPath } from '../scopes/scopes';
import { typeText } from '../types/type-text';
import { unqualified } from '../types/qualifiers';
import { mayBeSetUnseen } from './compiled-code';
import { targetOf, type Target } from './targets';

/** A name that `absentNames` gave, with what a message about it needs. It pins trees. */
export interface UndefinedName extends Span {
  readonly word: string;
  /** From the module to the word. */
  readonly path: readonly Node[];
  readonly scope: Scope;
  /** Where it was looked for. */
  readonly holder:
    | { readonly kind: 'scope' }
    | { readonly kind: 'import' | 'module'; readonly name: string }
    /** The word completes the name of a module that is not imported. */
    | { readonly kind: 'package'; readonly name: string }
    | { readonly kind: 'type'; readonly name: string | undefined };
  /** A declaration of the name that does not count, and why. */
  readonly hidden:
    | {
        readonly why: 'private' | 'package' | 'switched off' | 'later';
        readonly target: Target;
        readonly module: string;
        /** Whether it is off rests on a `static if`, or on an identifier that may be set unseen. */
        readonly isDoubtful: boolean;
      }
    | undefined;
}

export function undefinedNameAt(resolver: Resolver, source: SourceFile, { start }: Span): UndefinedName {
  const path = pathAt(resolver.treeOf(source), start + 1);
  return undefinedNameIn(path, scopeOfPath(resolver, source, path));
}

/** The word at the end of the path, as it is read in that scope. */
export function undefinedNameIn(path: readonly Node[], scope: Scope): UndefinedName {
  const last = path[path.length - 1];
  const { start, end } = last;
  const word = 'text' in last ? last.text : '';
  const holder = holderOf(path, scope);
  return { start, end, word, path, scope, holder, hidden: hiddenBy(word, path, scope, holder) };
}

function holderOf(path: readonly Node[], scope: Scope): UndefinedName['holder'] {
  const [parent, word] = [path[path.length - 2], path[path.length - 1]];
  if (parent.kind === 'importBinding')
    return { kind: 'import', name: path.findLast((each) => each.kind === 'importedModule')?.name.text ?? '' };
  if (parent.kind !== 'member' || parent.name !== word || !parent.object) return { kind: 'scope' };
  const object = evaluate(parent.object, scope);
  if (object.kind === 'module') {
    const isModule = scope.resolver.table.find(`${object.name}.${parent.name.text}`, scope.source) !== undefined;
    return { kind: isModule ? 'package' : 'module', name: object.name };
  }
  const type = typeOfMeaning(object);
  return { kind: 'type', name: typeText('element' in type ? type : unqualified(type)) };
}

function hiddenBy(
  word: string,
  path: readonly Node[],
  scope: Scope,
  holder: UndefinedName['holder'],
): UndefinedName['hidden'] {
  const answer = resolveIn(path, scope)?.answer;
  if (answer?.kind !== 'absent') return undefined;
  const { guesses } = answer;
  const offset = path[path.length - 1].start;
  const around = scopesAround(scope, offset);
  const modules =
    holder.kind === 'import' || holder.kind === 'module'
      ? [holder.name]
      : around.flatMap(([each, at]) => importsOf(each, at, 'active'));
  const unreached = (): DSymbol[] => [
    ...(holder.kind === 'scope' ? around : [])
      .flatMap(([each]) => scopesOpenedBy(each))
      .flatMap((each) => declaredOrMixedIn(each, word, Infinity, 'active')),
    ...declaredInModules(modules, word, scope).filter(({ node }) => holder.kind !== 'type' || node.kind === 'function'),
  ];
  const symbol = guesses.find((each) => isAccessible(each, scope)) ?? guesses.at(0) ?? unreached().at(0);
  if (!symbol) return undefined;
  const { node } = symbol.via?.[0] ?? symbol;
  const isPackage = 'modifiers' in node && node.modifiers.visibility === 'package';
  const why = !isAccessible(symbol, scope)
    ? isPackage
      ? 'package'
      : 'private'
    : guesses.length > 0
      ? 'switched off'
      : 'later';
  if (why === 'later' && (symbol.scope.source !== scope.source || symbol.name.start < offset)) return undefined;
  const module = scope.resolver.table.nameOf(outermost(symbol.scope).source);
  const entries = declarationsOf((symbol.via?.[0] ?? symbol).scope).names.get(word) ?? [];
  const conditions = entries.flatMap(({ condition }) => conditionsAround(condition));
  const isDoubtful = conditions.some((each) => each.kind === 'static-if' || mayBeSetUnseen(each, symbol.scope));
  return { why, target: targetOf(symbol), module, isDoubtful };
}

/** Whatever their visibility. A private import is no declaration that anyone means. */
function declaredInModules(modules: readonly string[], word: string, from: Scope): DSymbol[] {
  const symbols: DSymbol[] = [];
  visitExporters(modules, from, 'active', (source) => {
    if (indexOf(source).names.has(word))
      symbols.push(...declaredOrMixedIn(moduleScopeFor(source, from), word, Infinity, 'active'));
    return true;
  });
  return symbols.filter(({ via, owner }) => !via && owner?.kind !== 'import');
}
