import { callItemAt, incomingCalls, outgoingCalls, type Calls } from '../../features/call-hierarchy/call-hierarchy';
import { implementations } from '../../features/implementations/implementations';
import type { HierarchyItem, ItemKey } from '../../features/symbols/hierarchy-item';
import { subtypes, supertypes, typeItemAt } from '../../features/type-hierarchy/type-hierarchy';
import type { Work } from '../../files/work';
import { printable } from '../../text/markup';
import * as lsp from '../protocol';
import { cursorHandler, handlerFor, type Handler } from '../requests';
import type { Provider, Session } from '../session';
import { SYMBOL_KINDS } from './symbols';

/** Implementations, the call hierarchy and the type hierarchy. */
export const provideHierarchies: Provider = (session) => {
  const { connection, workspace, mapper } = session;
  const { callHierarchy, typeHierarchy } = connection.languages;
  const item = (found: HierarchyItem): lsp.CallHierarchyItem => toProtocolItem(session, found);
  const prepare = (find: typeof callItemAt): Handler<lsp.TextDocumentPositionParams, lsp.CallHierarchyItem[] | null> =>
    cursorHandler(session, ({ path, offset }) => {
      const found = find(workspace, path, offset);
      return found ? [item(found)] : null;
    });
  const expand = <Found, Result>(
    find: (key: ItemKey) => Work<Found[]>,
    convert: (found: Found, key: ItemKey) => Result,
  ): Handler<{ item: lsp.CallHierarchyItem }, Result[]> =>
    handlerFor(session, function* ({ item: { uri, selectionRange, name } }) {
      const cursor = mapper.cursor({ textDocument: { uri }, position: selectionRange.start });
      if (!cursor) return [];
      const key = { path: cursor.path, offset: cursor.offset, name };
      return yield* converted(yield* find(key), (found) => convert(found, key));
    });
  const rangesOf = ({ places }: Calls, path: string): lsp.Range[] =>
    places.map((place) => mapper.location({ path, ...place }).range);

  callHierarchy.onPrepare(prepare(callItemAt));
  callHierarchy.onIncomingCalls(
    expand(
      (key) => incomingCalls(workspace, key),
      (calls) => ({ from: item(calls.item), fromRanges: rangesOf(calls, calls.item.path) }),
    ),
  );
  callHierarchy.onOutgoingCalls(
    expand(
      (key) => outgoingCalls(workspace, key),
      (calls, { path }) => ({ to: item(calls.item), fromRanges: rangesOf(calls, path) }),
    ),
  );
  typeHierarchy.onPrepare(prepare(typeItemAt));
  typeHierarchy.onSupertypes(expand((key) => supertypes(workspace, key), item));
  typeHierarchy.onSubtypes(expand((key) => subtypes(workspace, key), item));
  connection.onImplementation(
    handlerFor(session, function* (params) {
      const cursor = mapper.cursor(params);
      const found = cursor ? yield* implementations(workspace, cursor.path, cursor.offset) : [];
      return yield* converted(found, (location) => mapper.location(location));
    }),
  );
  return { implementationProvider: true, callHierarchyProvider: true, typeHierarchyProvider: true };
};

const MAX_ITEMS = 10_000;

function* converted<Found, Result>(all: readonly Found[], convert: (found: Found) => Result): Work<Result[]> {
  const results: Result[] = [];
  for (const found of all.slice(0, MAX_ITEMS)) yield void results.push(convert(found));
  return results;
}

function toProtocolItem({ mapper }: Session, item: HierarchyItem): lsp.CallHierarchyItem {
  const { uri, range: selectionRange } = mapper.location(item);
  return {
    name: printable(item.name),
    kind: SYMBOL_KINDS[item.kind],
    detail: printable(item.detail),
    uri,
    range: mapper.location({ path: item.path, ...item.extent }).range,
    selectionRange,
    ...(item.isDeprecated ? { tags: [lsp.SymbolTag.Deprecated] } : {}),
  };
}
