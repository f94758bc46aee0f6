import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { evaluate, lookUp, meaningOfSymbol, Resolver, scopeAlong, scopeOfPath, typeOfMeaning } from '../../semantic';
import type { DSymbol, DType, Scope } from '../../semantic';
import { excerptOf } from '../../syntax/excerpt';
import { Lexer } from '../../syntax/lexer';
import type { Case, Guarded, Node, Statement } from '../../syntax/tree/nodes';
import { pathAt, walk } from '../../syntax/tree/traversal';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, refusal, type TextEdit } from '../edits/edit';
import { blockAfter, indentationOfLine, indentationStepOf, linesAfter } from '../edits/indentation';
import { indentationAt } from '../edits/layout';
import { Speller } from '../edits/spelling';
import type { Action } from './action';
import { importInsertions } from './add-all-imports';
import { missingCasesOf } from './missing-cases';

/** On a `switch` over an enum, but not on a statement in it: adds a case for each value that has none. */
export function* fillSwitch(workspace: Workspace, file: string, offset: number): Work<Action[]> {
  const source = workspace.files.source(file);
  if (!source || readOnlyReason(workspace, file)) return [];
  const resolver = new Resolver(workspace.tableFor(file));
  const path = switchAt(pathAt(resolver.treeOf(source), offset));
  const node = path.at(-1);
  if (node?.kind !== 'guarded' || !node.subject) return [];
  yield;
  const scope = scopeOfPath(resolver, source, path);
  const { subject } = node;
  const type = typeOfMeaning(
    subject.kind === 'variable'
      ? meaningOfSymbol({ node: subject, name: subject.name, scope })
      : evaluate(subject, scope),
  );
  if (type.kind !== 'enum') return [];
  const isFinal = source.text.startsWith('final', node.start);
  const missing = yield* missingCasesOf(node, type, scope, isFinal);
  if (missing.kind === 'unknown')
    return [{ title: TITLE, effect: refusal('The value of a case or of a member is not known.') }];
  if (missing.members.length === 0) return [];
  yield;

  const heads = headsOf(node);
  const body = bodyOf(heads, source.text);
  const cases = body?.statements.filter((each) => each.kind === 'case') ?? [];
  const inside = scopeAlong(scope, [...heads, heads[heads.length - 1].body]);
  const speller = new Speller(inside, node.end);
  const prefix = (): string | undefined =>
    prefixOf(cases, { ...type, qualifier: undefined }, inside, speller) ??
    (subject.kind === 'variable' ? undefined : `typeof(${excerptOf(source.text, subject, Infinity)})`);
  const labels: string[] = [];
  let qualifier: string | undefined;
  for (const member of missing.members) {
    resolver.begin();
    const isBare = isInScope(member, inside, node.end);
    if (!isBare && (qualifier ??= prefix()) === undefined) return [];
    yield void labels.push(`case ${isBare ? '' : `${qualifier}.`}${member.name.text}:`);
  }
  if (!isFinal && !missing.hasDefault) labels.push('default:');
  const statement = missing.hasDefault ? 'goto default;' : mayBreak(path) ? 'break;' : 'assert(0, "not implemented");';
  const edit = insertion(source, heads, labels, statement);
  return edit
    ? [{ title: TITLE, effect: changeOf([...importInsertions(source, [...speller.imports.values()]), edit]) }]
    : [];
}

const TITLE = 'Add the missing cases';

function switchAt(path: readonly Node[]): readonly Node[] {
  const index = path.findLastIndex((node) => node.kind === 'guarded' && node.keyword === 'switch');
  const isInStatement = path.some(
    (node, at) => at > index && node.kind === 'case' && node.statements.includes(path[at + 1] as Statement),
  );
  return isInStatement ? [] : path.slice(0, index + 1);
}

/** The switch, and each `with` between it and its block. */
function headsOf(node: Guarded): Guarded[] {
  const heads = [node];
  for (let { body } = node; body.kind === 'guarded' && body.keyword === 'with'; body = body.body) heads.push(body);
  return heads;
}

/** Undefined while the braces are not typed. */
function bodyOf(heads: readonly Guarded[], text: string): Extract<Statement, { kind: 'block' }> | undefined {
  const { body } = heads[heads.length - 1];
  return body.kind === 'block' && body.end > body.start && text[body.start] === '{' ? body : undefined;
}

function isInScope(member: DSymbol, scope: Scope, offset: number): boolean {
  const answer = lookUp(member.name.text, scope, offset);
  return answer.kind === 'found' && answer.symbols.at(0)?.node === member.node;
}

/** The enum as the present cases name it, else by its own name. */
function prefixOf(cases: readonly Case[], type: DType, scope: Scope, speller: Speller): string | undefined {
  for (const {
    values: [value],
  } of cases) {
    const holder = value?.kind === 'member' && value.object && evaluate(value.object, scope);
    if (value?.kind === 'member' && value.object && holder && holder.kind === 'type' && holder.type.kind === 'enum')
      return excerptOf(scope.source.text, value.object, Infinity);
  }
  return speller.type(type);
}

/** Not where it would let a function end without a result. */
function mayBreak(path: readonly Node[]): boolean {
  const node = path[path.length - 1];
  const owner = path.findLast(({ kind }) => kind === 'function' || kind === 'lambda' || kind === 'specialBlock');
  if (owner?.kind !== 'function' && owner?.kind !== 'lambda') return true;
  const { returnType, body } = owner;
  const last = body?.kind === 'block' ? body.statements.at(-1) : undefined;
  if (last && last.start >= node.end && endsFlow(last)) return true;
  if (returnType) return returnType.kind === 'basicType' && returnType.keyword === 'void';
  let hasResult = false;
  walk(owner, (each) => void (hasResult ||= each.kind === 'jump' && each.keyword === 'return' && !!each.value));
  return !hasResult;
}

function insertion(
  source: SourceFile,
  heads: readonly Guarded[],
  labels: readonly string[],
  statement: string,
): TextEdit | undefined {
  const { text } = source;
  const outer = indentationOfLine(source, heads[0].start);
  const step = indentationStepOf(text);
  const body = bodyOf(heads, text);
  const statements = body?.statements ?? [];
  const sample = statements.find((each) => each.kind === 'case');
  const inner = (sample && indentationAt(source, sample.start)) ?? outer + step;
  const first = sample?.statements.at(0);
  const deeper = first && indentationAt(source, first.start);
  const isOneLine = first !== undefined && deeper === undefined;
  const added = labels.flatMap((label) =>
    isOneLine ? `${inner}${label} ${statement}` : [inner + label, (deeper ?? inner + step) + statement],
  );
  if (!body) {
    const last = heads[heads.length - 1];
    const bracket = new Lexer(text, last.subject?.end ?? last.end);
    const isClosed = bracket.next() === ')';
    const { end } = bracket;
    return isClosed && !['case', 'default', '{'].includes(bracket.next())
      ? blockAfter(source, end, added, outer)
      : undefined;
  }
  const stop = statements.findIndex((each) => each.kind === 'case' && each.values.length === 0);
  const index = statements
    .slice(0, stop < 0 ? undefined : stop)
    .findLastIndex((each) => each.kind === 'case' && endsCase(each, text));
  const previous =
    index < 0
      ? statements[statements.findIndex(({ kind }) => kind !== 'import' && kind !== 'alias' && kind !== 'enum') - 1]
      : statements[index];
  const after = (previous?.kind === 'case' ? previous.statements.at(-1) : previous)?.end ?? body.start + 1;
  return linesAfter(source, after, added, statements.at(-1)?.end === previous?.end ? outer : inner);
}

/** Whether a new case may follow it: nothing runs on from it into the next. */
function endsCase(node: Case, text: string): boolean {
  const last = node.statements.at(-1);
  return last !== undefined && endsFlow(last) && !/\bgoto\s+case\s*;/.test(text.slice(node.start, node.end));
}

function endsFlow(statement: Statement): boolean {
  let last: Statement | undefined = statement;
  while (last?.kind === 'block') last = last.statements.at(-1);
  if (last?.kind !== 'expressionStatement') return last?.kind === 'jump';
  const { expression } = last;
  const test =
    expression.kind === 'intrinsic' && expression.keyword === 'assert' ? expression.arguments.at(0) : undefined;
  return (test?.kind === 'literal' && test.text === '0') || (test?.kind === 'keyword' && test.keyword === 'false');
}
