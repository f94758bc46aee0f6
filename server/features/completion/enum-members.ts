import { enclosing, fileOf, idOf, isAccessible, likeliest, listParts, lookUp } from '../../semantic';
import {
  meaningOfSymbol,
  ownerOfScope,
  shownTypeText,
  symbolOfType,
  type Scope,
  type TypeOfKind,
} from '../../semantic';
import type { DSymbol } from '../../semantic';
import { describeDeclaration } from '../../syntax/declarations/description';
import type { Node } from '../../syntax/tree/nodes';
import type { Surroundings } from './ranking';
import { suggestionOf, type Suggestion } from './suggestion';
import type { WordMatcher } from './word-matcher';

/**
 * The members of the enums that are expected at the offset, each as it must be written there: `Color.red`, or `red`
 * inside `with (Color)`. Either name may be typed. Those that a `switch` has already are left out.
 */
export function expectedMemberSuggestions(
  { expected, handledCases }: Surroundings,
  from: Scope,
  offset: number,
  matcher: WordMatcher,
): Suggestion[] {
  const enums = new Map(expected.flatMap(({ type }) => (type.kind === 'enum' ? [[type.node, type] as const] : [])));
  return [...enums.values()].flatMap((type) => {
    const symbol = symbolOfType(type).at(0);
    const members = (symbol ? listParts(symbol) : []).filter(
      ({ node }) => !('modifiers' in node && node.modifiers.storage.includes('@disable')),
    );
    if (!symbol || members.length === 0) return [];
    const isOpened = likeliest(lookUp(members[0].name.text, from, offset)).at(0)?.node === members[0].node;
    const spelling = isOpened ? { qualifier: '' } : spellingOf(type, symbol, from, offset);
    if (!spelling) return [];
    return members.flatMap((member, rank): Suggestion[] => {
      const own = member.name.text;
      const name = spelling.qualifier + own;
      const matchedName = matcher.word && !matcher.isPrefixOf(name) ? own : name;
      if (handledCases?.has(own) || !matcher.accepts(matchedName)) return [];
      const { source } = member.scope;
      const description = { ...describeDeclaration(source, member, false), ...idOf(source, member.name) };
      // Behind `case`, hardly anything else can stand.
      const suggestion = suggestionOf([description], { expectedMember: handledCases ? 2 : 1 });
      return [{ ...suggestion, name, matchedName, rank, missingImport: spelling.missingImport }];
    });
  });
}

interface Spelling extends Pick<Suggestion, 'missingImport'> {
  /** With its dot. */
  readonly qualifier: string;
}

/** Through as many of the aggregates around the enum as it takes. Undefined if no name leads to it. */
function spellingOf(type: TypeOfKind<'enum'>, declared: DSymbol, from: Scope, offset: number): Spelling | undefined {
  let qualifier = '';
  for (let [named, symbol]: [TypeOfKind<'enum' | 'aggregate'>, DSymbol | undefined] = [type, declared]; symbol;) {
    const text = shownTypeText({ ...named, qualifier: undefined });
    const owner: Scope = ownerOfScope(symbol.scope);
    const template: Node | undefined =
      owner.node.kind === 'template' && owner.node.name.text === symbol.name.text ? owner.node : undefined;
    const isTemplate = template ?? ('constraint' in named.node && named.node.templateParameters);
    if (!text || (isTemplate && !text.includes('!')) || !isAccessible(symbol, from)) return undefined;
    qualifier = `${text}.${qualifier}`;
    const visible = likeliest(lookUp(symbol.name.text, from, offset));
    const isSame = (each: DSymbol): boolean => {
      const meaning = meaningOfSymbol(each);
      const isAliased = meaning.kind === 'type' && 'node' in meaning.type && meaning.type.node === named.node;
      return isAliased || each.node === named.node || each.node === template;
    };
    if (visible.some(isSame)) return { qualifier };
    const home: Scope | undefined = template ? enclosing(owner, ({ node }) => node !== template) : owner;
    if (home?.node.kind === 'module' && visible.length === 0) {
      const module = from.resolver.table.nameOf(fileOf(home.source));
      return { qualifier, missingImport: { module, name: symbol.name.text } };
    }
    if (home?.node.kind !== 'aggregate') return undefined;
    named = { kind: 'aggregate', node: home.node, scope: home };
    symbol = symbolOfType(named).at(0);
  }
  return undefined;
}
