import { likeliest, listOwnExports, meaningOfSymbol, resolvePath, type Scope } from '../../semantic';
import { kindOf } from '../../syntax/declarations/description';
import { hasIndexRows } from '../../syntax/declarations/module-index';
import { isIdentifier } from '../../syntax/tokens';
import { pathAt } from '../../syntax/tree/traversal';
import type { Suggestion, SuggestionKind } from './suggestion';

/**
 * Gives each alias the kind of what it stands for; one of a built-in or unknown type stays an `alias`. The project's
 * first aliases are resolved. A library is not parsed for this: there the target's text decides.
 */
export function withKindsOfAliases<Item extends Suggestion>(items: readonly Item[], from: Scope): Item[] {
  let left = MAX_RESOLVED;
  return items.map((item) => {
    if (item.kind !== 'alias' || !item.origin) return item;
    const isResolved = from.resolver.table.ownerOf(item.origin.path) === 'project' && left-- > 0;
    return { ...item, kind: (isResolved ? resolvedKindOf(item, from) : undefined) ?? writtenKindOf(item, from) };
  });
}

function resolvedKindOf({ origin }: Suggestion, { resolver }: Scope): SuggestionKind | undefined {
  const source = origin && resolver.table.files.source(origin.path);
  if (!source || origin.offset === undefined) return undefined;
  const resolution = resolvePath(resolver, source, pathAt(resolver.treeOf(source), origin.offset));
  const symbol = resolution && likeliest(resolution.answer).at(0);
  if (symbol?.node.kind === 'templateParameter') return 'typeParameter';
  const meaning = symbol && meaningOfSymbol(symbol);
  switch (meaning?.kind) {
    case 'type':
      return meaning.type.kind === 'aggregate' || meaning.type.kind === 'enum'
        ? kindOf(meaning.type.node, false)
        : 'alias';
    case 'overloads':
      return kindOf(meaning.symbols[0].node, false);
    case 'value':
      return meaning.type.kind === 'function' ? 'function' : meaning.form === 'lvalue' ? 'variable' : 'constant';
    case 'module':
      return 'module';
    default:
      return undefined;
  }
}

function writtenKindOf({ name, detail, origin }: Suggestion, from: Scope): SuggestionKind {
  if (detail.includes('=>')) return 'function';
  const target = /^(?:\w*\.)*(\w+)(?:!.*)?$/.exec(detail)?.[1];
  if (!target || target === name) return target ? conventionalKindOf(name) : 'alias';
  const source = origin && from.resolver.table.files.source(origin.path);
  const declared =
    source && hasIndexRows(source) ? listOwnExports(source, from, (each) => each === target).at(0) : undefined;
  if (declared && declared.kind !== 'template') return declared.kind;
  return conventionalKindOf(name) === 'function' ? conventionalKindOf(target) : 'alias';
}

/** D's style has types start with a capital; the language and C have a few others. */
function conventionalKindOf(name: string): SuggestionKind {
  return /^[a-z]/.test(name) && isIdentifier(name) && !/(?:_t|^[wd]?string|^c_\w+)$/.test(name) ? 'function' : 'alias';
}

const MAX_RESOLVED = 20;
