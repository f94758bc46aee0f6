import type { SourceFile } from '../../files/source-file';
import { finish } from '../../files/work';
import {
  evaluate,
  Instances,
  isCompiledRepeatedly,
  scopeOfPath,
  typeOfMeaning,
  type Placement,
  type Scope,
} from '../../semantic';
import { Lexer } from '../../syntax/lexer';
import type { Call, Index, New, Node, TemplateInstance } from '../../syntax/tree/nodes';
import type { MarkupFormat } from '../../text/markup';
import type { Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { pathBefore } from '../completion/cursor-path';
import { documentationOfSymbol } from '../hover/symbol-hover';
import { callOverloads, indexOverloads, templateOverloads, type Overload } from './overloads';

export interface SignatureHelp {
  /** In the order of their declarations, so that they keep their places while the arguments are typed. */
  readonly signatures: readonly Signature[];
  readonly activeSignature: number;
}

export interface Signature {
  readonly label: string;
  readonly documentation: string;
  /** Where each stands in `label`. */
  readonly parameters: readonly Span[];
  /** Undefined if no parameter takes the argument at the cursor. */
  readonly activeParameter: number | undefined;
}

/** What the innermost argument list around the cursor may be given to. Undefined if there is none, or nothing is known of it. */
export function signatureHelp(
  workspace: Workspace,
  path: string,
  offset: number,
  format: MarkupFormat,
): SignatureHelp | undefined {
  const source = workspace.files.source(path);
  if (!source) return undefined;
  const instances = new Instances(workspace, { followsGuesses: true });
  const resolver = instances.resolverFor(path);
  const nodes = pathBefore(resolver.treeOf(source), offset);
  let toList: readonly Node[] = nodes;
  let list: Node | undefined;
  let ranked: Overload[] = [];
  // The brackets of an array leave the help to the call around them.
  for (let tries = 0; tries < MAX_BRACKETS && ranked.length === 0 && (!list || list.kind === 'index'); tries++) {
    const at = toList.findLastIndex((node) => node !== list && holdsCursor(source.text, node, offset));
    [list, toList] = [toList.at(at), toList.slice(0, at + 1)];
    if (at < 0 || !list || !isArgumentList(list)) return undefined;
    ranked = overloadsAt(instances, source, toList, list);
  }
  if (ranked.length === 0 || !list || !isArgumentList(list)) return undefined;

  const names = namesUpTo(source.text, list, offset);
  const bounds = list.arguments.at(0);
  const isInUpperBound = bounds?.kind === 'range' && source.text.slice(bounds.low.end, offset).includes('..');
  const parameterOf = (overload: Overload): number | undefined =>
    activeParameterOf(overload, overload.takesBounds && isInUpperBound ? [...names, undefined] : names);
  const shown = ranked.toSorted(
    ({ place: one }, { place: other }) => one.path.localeCompare(other.path) || one.start - other.start,
  );
  const isBlank = list.arguments.every(
    (node) => (node.kind === 'namedArgument' ? node.value : node).kind === 'missing',
  );
  const hasEvidence = !isBlank || ranked[0].skipped > 0 || list.kind === 'index';
  const able = (hasEvidence ? ranked : shown).filter((overload) => parameterOf(overload) !== undefined);
  const best = able.find(({ fitsSoFar }) => fitsSoFar) ?? (isBlank ? undefined : able.at(0)) ?? ranked[0];
  return {
    signatures: shown.map((overload) => ({
      label: overload.label,
      documentation: overload.symbol ? documentationOfSymbol(overload.symbol, format) : '',
      parameters: overload.parameters.map(({ span }) => span),
      activeParameter: parameterOf(overload),
    })),
    activeSignature: shown.indexOf(best),
  };
}

type ArgumentList = Call | New | TemplateInstance | Index;

/** Best first. Where the callee depends on a template parameter, those of the first instance that has any. */
function overloadsAt(
  instances: Instances,
  source: SourceFile,
  toList: readonly Node[],
  list: ArgumentList,
): Overload[] {
  const overloadsIn = (scope: Scope): Overload[] => {
    if (list.kind === 'index') return indexOverloads(list, toList[toList.length - 2], scope);
    return list.kind === 'instance' ? templateOverloads(list, scope) : callOverloads(list, scope);
  };
  const scope = scopeOfPath(instances.resolverFor(source.path), source, toList);
  let ranked = overloadsIn(scope);
  const isPlainArray = list.kind === 'index' && typeOfMeaning(evaluate(list.object, scope)).kind !== 'unknown';
  if (ranked.length === 0 && !isPlainArray && isCompiledRepeatedly(toList, scope)) {
    const takeFirst = ({ scope }: Placement): boolean =>
      (ranked = ranked.length > 0 ? ranked : overloadsIn(scope)).length > 0;
    finish(instances.placesOf(source, toList, takeFirst));
  }
  return ranked.slice(0, MAX_SIGNATURES);
}

function isArgumentList(node: Node): node is ArgumentList {
  return node.kind === 'call' || node.kind === 'new' || node.kind === 'instance' || node.kind === 'index';
}

/** The block of a lambda counts too: its statements are no arguments of the call around it. */
function holdsCursor(text: string, node: Node, offset: number): boolean {
  if (node.kind === 'block') return offset < node.end;
  if (!isArgumentList(node) || node.open < 0 || offset <= node.open) return false;
  const isClosed =
    text[node.end - 1] === (node.kind === 'index' ? ']' : ')') && (node.arguments.at(-1)?.end ?? node.open) < node.end;
  return offset < node.end || (offset === node.end && !isClosed);
}

/** For each argument up to the one at the cursor, the name that it is given by. */
function namesUpTo(text: string, list: ArgumentList, offset: number): (string | undefined)[] {
  const lexer = new Lexer(text);
  const passed = list.arguments.filter(({ end }) => end < offset && lexer.seek(end) === ',' && lexer.start < offset);
  return [...passed, list.arguments.at(passed.length)].map((node) =>
    node?.kind === 'namedArgument' ? node.name.text : undefined,
  );
}

/** An argument without a name goes to the parameter behind that of the one before. */
function activeParameterOf(
  { parameters, skipped }: Overload,
  names: readonly (string | undefined)[],
): number | undefined {
  let index = skipped - 1;
  for (const name of names) {
    if (name !== undefined) index = parameters.findIndex((parameter) => parameter.name === name);
    else if (index < 0 || !parameters[index]?.takesRest) index++;
    if (index < 0 || index >= parameters.length) return undefined;
  }
  return index;
}

const MAX_BRACKETS = 8;
const MAX_SIGNATURES = 30;
