import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { inactiveBranches, resolvedFile, Resolver } from '../../semantic';
import { declarationOf } from '../../syntax/scan/scan';
import type { ConditionalBranch, ModuleName, Node } from '../../syntax/tree/nodes';
import { walkWithin } from '../../syntax/tree/walk-within';
import { PAST_THE_END, type Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { NameClassifier } from './classification';
import type { SemanticToken } from './token';

export interface SemanticTokens {
  /** In source order. None overlaps another or passes the end of a line. */
  readonly items: readonly SemanticToken[];
  /** The files whose edits may change them. */
  readonly filesRead: readonly string[];
}

/** What the names in the span are, and which of its lines are not compiled. No other name is resolved. */
export function* semanticTokens(
  workspace: Workspace,
  path: string,
  within: Span = { start: 0, end: PAST_THE_END },
): Work<SemanticTokens> {
  const source = workspace.files.source(path);
  if (!source) return { items: [], filesRead: [] };
  const resolver = new Resolver(workspace.tableFor(path));
  const tokens: SemanticToken[] = [];
  const inactive = new Set<Node>();
  yield* walkWithin(resolver.treeOf(source), within, (node, nodes) => {
    if (inactive.has(node)) return false;
    if (node.kind === 'moduleName') tokens.push(...moduleTokens(node, nodes, resolver, source));
    for (const branch of node.kind === 'conditional' ? inactiveBranches(resolver, source, nodes) : []) {
      for (const member of branch.members) inactive.add(member);
      for (const token of inactiveLines(source, branch, within)) tokens.push(token);
    }
    return true;
  });

  const file = resolvedFile(resolver.table, source);
  const classifier = new NameClassifier(resolver.table);
  for (const each of file.each({ within, isSkipped: (nodes) => inactive.has(nodes[nodes.length - 1]) })) {
    const token = each && classifier.tokenOf(each);
    if (token) tokens.push(token);
    yield;
  }
  return {
    items: apart(tokens.filter(({ start, end }) => start < end && start < within.end && within.start < end)),
    filesRead: [...file.dependencies.paths(), ...resolver.dependencies.paths()],
  };
}

function moduleTokens(name: ModuleName, path: readonly Node[], { table }: Resolver, from: SourceFile): SemanticToken[] {
  const module = path[path.length - 2].kind === 'moduleDeclaration' ? from : table.resolve(name.text, from);
  const isDeprecated = module?.text.includes('deprecated') && declarationOf(module)?.deprecation !== undefined;
  return name.parts.map(({ start, end }) => ({
    start,
    end,
    type: 'namespace',
    modifiers: isDeprecated ? ['deprecated'] : [],
  }));
}

/** The condition and the braces keep their colours, so that the reader sees why the code is off. */
function inactiveLines({ text, lines }: SourceFile, { members }: ConditionalBranch, within: Span): SemanticToken[] {
  if (members.length === 0) return [];
  const [from, to] = [members[0].start, members[members.length - 1].end];
  const [first, last] = [Math.max(from, within.start), Math.min(to, within.end)].map((at) => lines.positionAt(at).line);
  const tokens: SemanticToken[] = [];
  for (let line = first; line <= last; line++) {
    const start = Math.max(from, lines.lineStart(line));
    const code = text.slice(start, Math.min(to, lines.lineEnd(line))).trimEnd();
    const end = start + code.length;
    tokens.push({ start: end - code.trimStart().length, end, type: 'comment', modifiers: ['inactive'] });
  }
  return tokens;
}

/** Sorted. Broken code can give nodes that overlap, which the protocol forbids. */
function apart(tokens: readonly SemanticToken[]): SemanticToken[] {
  const kept: SemanticToken[] = [];
  for (const token of tokens.toSorted((one, other) => one.start - other.start))
    if (token.start >= (kept.at(-1)?.end ?? 0)) kept.push(token);
  return kept;
}
