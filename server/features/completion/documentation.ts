import { entriesIn, importedThrough, likeliest, pathsOfWord, resolvePath, Resolver } from '../../semantic';
import type { DSymbol } from '../../semantic';
import type { MarkupFormat } from '../../text/markup';
import type { Workspace } from '../../workspace/workspace';
import { describeModule } from '../hover/module-hover';
import { describeSymbols } from '../hover/symbol-hover';

/** Enough to find an item's declaration again after the list was sent. */
export interface ItemOrigin {
  readonly name: string;
  readonly path: string;
  /** Undefined for a module. From the end of the text if negative: typing above the declaration does not change that. */
  readonly offset: number | undefined;
}

/** What a hover on the item would show; undefined if its declaration is gone. */
export function documentationOfItem(
  workspace: Workspace,
  { name, path, offset }: ItemOrigin,
  format: MarkupFormat,
): string | undefined {
  const source = workspace.files.source(path);
  if (!source) return undefined;
  const table = workspace.tableFor(path);
  if (offset === undefined) return describeModule({ name, table, source, target: path }, format);
  const resolver = new Resolver(table);
  const start = offset < 0 ? source.text.length + offset : offset;
  const [found] = pathsOfWord(resolver, source, name, { start, end: start + name.length });
  const resolution = found && resolvePath(resolver, source, found);
  const symbols = resolution && likeliest(resolution.chosen());
  const shown = symbols?.length ? withOverloads(symbols[0]).flatMap(importedThrough) : [];
  return shown.length > 0 ? describeSymbols(shown, format) : undefined;
}

function withOverloads(symbol: DSymbol): DSymbol[] {
  const { node, name, scope } = symbol;
  const others =
    node.kind === 'function' || node.kind === 'template' ? entriesIn(scope, name.text, Infinity, 'active') : [];
  return [symbol, ...others.filter((other) => other.node !== node)];
}
