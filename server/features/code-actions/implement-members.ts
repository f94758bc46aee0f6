import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { bodyScope, Resolver, scopeOfPath, templateScope, type Method } from '../../semantic';
import { Lexer } from '../../syntax/lexer';
import type { Aggregate, Node, Statement } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, refusal, type TextEdit } from '../edits/edit';
import { blockAfter, indentationOfLine, indentationStepOf, linesAfter } from '../edits/indentation';
import { indentationAt } from '../edits/layout';
import type { Action } from './action';
import { importInsertions } from './add-all-imports';
import { forwardedNamesOf, methodHeader } from './method-header';
import { missingConstructorsOf } from './missing-constructors';
import { missingMethodsOf } from './missing-methods';

/** On the header of a class or between its members: writes the methods and constructors that its bases ask for. */
export function* implementMembers(workspace: Workspace, file: string, offset: number): Work<Action[]> {
  const source = workspace.files.source(file);
  if (!source || readOnlyReason(workspace, file)) return [];
  const resolver = new Resolver(workspace.tableFor(file));
  const path = classAt(pathAt(resolver.treeOf(source), offset), offset);
  const node = path.at(-1);
  if (node?.kind !== 'aggregate' || node.bases.length === 0) return [];
  yield;
  const scope = bodyScope(templateScope(scopeOfPath(resolver, source, path), node), node);
  const type = { kind: 'aggregate', node, scope } as const;
  const missing = missingMethodsOf(type);
  if (!missing) return [];
  const { groups, hiding, isUncertain, speller } = missing;
  const constructors = missingConstructorsOf(type);
  if (groups.length + constructors.length === 0) return [];
  const title = titleOf(groups, constructors.length);
  if (isUncertain) return [{ title, effect: refusal('A mixin that cannot be expanded may declare methods here.') }];

  const stubs: Stub[] = [];
  for (const group of [...constructors.map((each) => [each]), ...groups]) {
    resolver.begin();
    const [first] = group;
    const header = methodHeader(group, scope, speller);
    const reason = `A type in the signature of ${first.name.text} cannot be named in this class.`;
    if (header === undefined) return [{ title, effect: refusal(reason) }];
    const body = constructors.includes(first) ? `super(${forwardedNamesOf(first).join(', ')});` : BODY;
    yield void stubs.push({ header, body });
  }
  const aliases = [...hiding].map((name) => `alias ${name} = typeof(super).${name};`);
  const edits = [...importInsertions(source, [...speller.imports.values()]), insertion(source, node, aliases, stubs)];
  return [{ title, effect: changeOf(edits) }];
}

/** It compiles whatever the method returns, and under any attributes. */
const BODY = 'assert(0, "not implemented");';

interface Stub {
  readonly header: string;
  readonly body: string;
}

function titleOf(groups: readonly (readonly Method[])[], constructors: number): string {
  const parts = [
    groups.length > 0 && (groups.length === 1 ? groups[0][0].name.text : `${groups.length} missing methods`),
    constructors > 0 && (constructors === 1 ? 'a constructor' : `${constructors} constructors`),
  ];
  return `Implement ${parts.filter(Boolean).join(' and ')}`;
}

/** The path to the class whose header or free space holds the offset; empty if there is none. */
function classAt(path: readonly Node[], offset: number): readonly Node[] {
  const index = path.findLastIndex(({ kind }) => kind === 'aggregate' || kind === 'newClass');
  const found = path.at(index);
  if (found?.kind === 'newClass' && offset <= found.declaration.headerEnd)
    return [...path.slice(0, index + 1), found.declaration];
  const isMeant =
    found?.kind === 'aggregate' && (offset <= found.headerEnd || offset >= (path.at(index + 1)?.end ?? 0));
  return isMeant && found.keyword === 'class' ? path.slice(0, index + 1) : [];
}

function insertion(source: SourceFile, node: Aggregate, aliases: string[], stubs: readonly Stub[]): TextEdit {
  const { text, lines } = source;
  const outer = indentationOfLine(source, node.start);
  const step = indentationStepOf(text);
  const brace = new Lexer(text, node.headerEnd);
  const hasBlock = brace.next() === '{';
  const members = hasBlock ? node.members : [];
  const sample = members.find((member) => !isLabel(member, text));
  const inner = (sample && indentationAt(source, sample.start)) ?? outer + step;
  const method = members.find((member) => member.kind === 'function' && member.body?.kind === 'block');
  const model = method?.kind === 'function' && method.body ? method.body.start : hasBlock ? brace.start : undefined;
  const isAttached = model !== undefined && indentationAt(source, model) === undefined;
  const paragraphs = [
    ...(aliases.length > 0 ? [aliases] : []),
    ...stubs.map(({ header, body }) => [...(isAttached ? [`${header} {`] : [header, '{']), step + body, '}']),
  ];
  const added = paragraphs.flatMap((paragraph) => ['', ...paragraph.map((line) => inner + line)]);
  if (!hasBlock) {
    const edit = blockAfter(source, node.headerEnd, added.slice(1), outer);
    return brace.kind === ';' ? { ...edit, start: node.headerEnd, end: brace.end, text: edit.text.trimEnd() } : edit;
  }
  const count = countOutsideLabels(members, text);
  const [previous, next] = [count > 0 ? members[count - 1] : undefined, members.at(count)];
  const after = previous?.end ?? brace.end;
  const isSetApart = !next || lines.positionAt(next.start).line - lines.positionAt(after).line > 1;
  return linesAfter(source, after, [...added.slice(previous ? 0 : 1), ...(isSetApart ? [] : [''])], outer);
}

/** How many members may stand before the new methods. Under a label such as `private:` they would not be virtual. */
function countOutsideLabels(members: readonly Statement[], text: string): number {
  const labels = members.filter((member) => isLabel(member, text));
  const keywordsOf = (label: Statement): string[] =>
    label.kind === 'attributeBlock' ? label.attributes.map(({ keyword }) => keyword) : [label.kind];
  const isOnlyVisibility = labels
    .flatMap(keywordsOf)
    .every((word) => /^(?:public|private|protected|package)$/.test(word));
  const last = labels.at(-1);
  return !last || (isOnlyVisibility && keywordsOf(last).includes('public'))
    ? members.length
    : members.indexOf(labels[0]);
}

/** `private:` or `version (X):`, which reach to the end of the class. */
function isLabel(member: Statement, text: string): boolean {
  if (member.kind === 'attributeBlock') return member.isLabel;
  if (member.kind !== 'conditional') return false;
  const { start, end, members } = member.branches[member.branches.length - 1];
  const lexer = new Lexer(text, start);
  let last = lexer.next();
  for (const limit = members.at(0)?.start ?? end; lexer.kind !== 'end' && lexer.start < limit; lexer.next())
    last = lexer.kind;
  return last === ':' || (last !== '{' && members.length > 0 && isLabel(members[0], text));
}
