import type { SourceFile } from '../../files/source-file';
import { isCompiledRepeatedly, likeliest, resolvePath, Resolver, scopeOfPath, toTargets } from '../../semantic';
import type { DSymbol, Scope } from '../../semantic';
import { isIdentifier } from '../../syntax/tokens';
import type { Literal } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { moduleReferenceAt } from '../navigation/module-reference';
import { classify } from './classification';
import type { Declared } from './declared';
import { Program } from './program';

/** What a request for references or a rename is about. The span is that of the name at the cursor. */
export type Subject = Location &
  (
    | { readonly kind: 'module'; readonly name: string; readonly file: string | undefined }
    /** `declared` is the likeliest meaning. It is absent where only an instance or a mixin can tell. */
    | { readonly kind: 'word'; readonly name: string; readonly declared: Declared | undefined }
    /** It is built in, or it does not resolve. */
    | { readonly kind: 'unknown'; readonly name: string }
    /** `this`, `super` or `~this`. */
    | { readonly kind: 'keyword'; readonly name: string; readonly symbol: DSymbol | undefined }
  );

export function subjectAt(workspace: Workspace, path: string, offset: number): Subject | undefined {
  const reference = moduleReferenceAt(workspace, path, offset);
  if (reference) {
    const { start, end, name, target } = reference;
    return { kind: 'module', path, start, end, name, file: target };
  }
  const source = workspace.files.source(path);
  if (!source) return undefined;
  const resolver = new Resolver(workspace.tableFor(path));
  const nodes = pathAt(resolver.treeOf(source), offset);
  const last = nodes[nodes.length - 1];
  if (last.kind === 'literal' && last.form === 'string') return quotedWordAt(source, last, offset);
  const resolution = resolvePath(resolver, source, nodes);
  const name = resolution && source.text.slice(resolution.span.start, resolution.span.end);
  if (!name) return undefined;
  const symbol = likeliest(resolution.chosen()).at(0);
  const place = { path, ...resolution.span, name };
  if (symbol?.node.kind === 'module') {
    return { ...place, kind: 'module', name: symbol.name.text, file: symbol.scope.source.path };
  }
  if (/^(?:~\s*)?this$|^super$/.test(name)) return { ...place, kind: 'keyword', symbol };
  const { isDeclaration, answer } = resolution;
  const resolved = { isDeclaration, answer: toTargets(answer), chosen: toTargets(resolution.chosen()) };
  const scope = (): Scope => scopeOfPath(resolver, source, nodes);
  const declared = classify(new Program(workspace, path, []), resolved, nodes, scope).meant.at(0);
  const mayResolve = declared ?? (answer.kind !== 'found' && isCompiledRepeatedly(nodes, scope()));
  return mayResolve ? { ...place, kind: 'word', declared } : { ...place, kind: 'unknown' };
}

/** Only the search can tell whether a mixin compiles the word, so any counts where one is near. */
function quotedWordAt({ path, text }: SourceFile, literal: Literal, offset: number): Subject | undefined {
  if (!literal.text.startsWith('q{') && !/\bmixin\b/.test(text)) return undefined;
  for (const { index, 0: name } of literal.text.matchAll(/(?<!\\)\p{ID_Continue}+/gu)) {
    const [start, end] = [literal.start + index, literal.start + index + name.length];
    if (index > 0 && start <= offset && offset <= end && isIdentifier(name))
      return { kind: 'word', path, start, end, name, declared: undefined };
  }
  return undefined;
}
