import type { Import } from '../tree/nodes';

/** Whether other modules see what it imports. An import is private unless it says otherwise. */
export function isReexport({ modifiers }: Pick<Import, 'modifiers'>): boolean {
  return (modifiers.visibility ?? 'private') !== 'private';
}
