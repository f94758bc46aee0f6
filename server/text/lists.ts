/** Adds the item to the list of that key, which it starts if there is none. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** Whether both hold the very same items in the same order. */
export function areIdentical(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((item, index) => item === other[index]);
}

/** -1, 0 or 1, the same in every locale. */
export function compare<Value>(left: Value, right: Value): number {
  return left < right ? -1 : Number(left > right);
}

/** The entries of a map, or any such pairs, in the order of their keys. */
export function sortedByKey<Value>(entries: Iterable<readonly [string, Value]>): (readonly [string, Value])[] {
  return [...entries].sort(([one], [other]) => compare(one, other));
}
