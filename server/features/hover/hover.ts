import { contenders, elementOfRange, fileOf, isStringMixin, keywordOf, meaningOfType, mixinsAt } from '../../semantic';
import { overloadsOf, ownMembers, shownTypeText, type DSymbol, type Scope } from '../../semantic';
import { bodyScope, templateScope, writtenType } from '../../semantic';
import { eponymousMembersOf } from '../../syntax/declarations/declarations';
import type { Node } from '../../syntax/tree/nodes';
import { literal, type MarkupFormat } from '../../text/markup';
import { touches, type Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { codeAtCursor, type CodeAtCursor } from '../navigation/cursor';
import { moduleReferenceAt } from '../navigation/module-reference';
import { resolutionOf, type LikelyMeaning } from '../navigation/resolution';
import { callOf } from '../references/constructors';
import { describeImport } from './import-hover';
import { describeMixin } from './mixin-hover';
import { describeModule } from './module-hover';
import { describeProperty } from './property-hover';
import { describeSymbols } from './symbol-hover';

export interface Hover {
  readonly span: Span;
  readonly text: string;
}

export function hover(workspace: Workspace, path: string, offset: number, format: MarkupFormat): Hover | undefined {
  const reference = moduleReferenceAt(workspace, path, offset);
  if (reference) return { span: reference, text: describeModule(reference, format, describeImport(reference, format)) };
  const code = codeAtCursor(workspace, path, offset);
  if (!code) return undefined;
  const node = code.path[code.path.length - 1];
  const keyword = isStringMixin(node) ? keywordOf(node, code.scope.source) : undefined;
  if (keyword && touches(keyword, code.offset)) {
    const text = describeMixin(mixinsAt(code.scope.resolver, fileOf(code.scope.source), code.path), format);
    return text ? { span: code.spanOf(keyword), text } : undefined;
  }
  const resolution = resolutionOf(code);
  if (!resolution) return undefined;
  const { symbols, span } = resolution;
  const { scope } = code;
  if (symbols.length === 0) {
    const parent = code.path.at(-2);
    const text = parent?.kind === 'member' && parent.name === node && describeProperty(parent, scope, format);
    return text ? { span, text } : undefined;
  }
  const constructors = constructorsCalledAt(code);
  const remarks = [describeElements(resolution, scope, format), describeInstances(resolution, format)];
  return { span, text: describeSymbols(symbols, format, { from: scope, constructors, remarks }) };
}

/** Those that the compiler might choose, where the word at the cursor names the type of a call or a `new`. */
function constructorsCalledAt({ path, scope }: CodeAtCursor): DSymbol[] {
  const call = path[path.length - 1].kind === 'keyword' ? undefined : callOf(path);
  if (!call) return [];
  const ranked = overloadsOf(call, scope).filter(
    ({ symbol }) => symbol?.node.kind === 'function' && symbol.node.role === 'constructor',
  );
  const best = contenders(ranked);
  // Without arguments a struct is built by no constructor; with others, the call may be half typed.
  return (best.length > 0 || call.arguments.length === 0 ? best : ranked).flatMap(({ symbol }) => symbol ?? []);
}

/** The name of a range's type seldom tells what it holds. */
function describeElements({ symbols: [symbol], type }: LikelyMeaning, scope: Scope, format: MarkupFormat): string {
  const { node } = symbol;
  // The type of a call needs those of all its arguments.
  if (givesNoAggregate(symbol)) return '';
  const range = type();
  if (range.kind !== 'aggregate' || ownMembers(meaningOfType(range), 'popFront', scope, 'active').length === 0)
    return '';
  const element = shownTypeText(elementOfRange(range));
  const isResult = node.kind === 'function' || node.kind === 'template';
  return element && element !== 'void' ? `${isResult ? 'Gives a' : 'A'} range of ${literal(element, format)}.` : '';
}

/** Whether the written return types of a function, or of the functions of a template, tell so. */
function givesNoAggregate({ node, scope }: DSymbol): boolean {
  const head = templateScope(scope, node);
  const members = eponymousMembersOf(node);
  const isPlain = (each: Node): boolean => {
    const written = each.kind === 'function' && each.returnType;
    const home = each === node ? head : templateScope(bodyScope(head, node), each);
    return !!written && !['unknown', 'aggregate'].includes(writtenType(written, home).kind);
  };
  return members.length > 0 ? members.every(isPlain) : isPlain(node);
}

/** The types that a template parameter, or a variable whose type depends on one, has in the instances that were found. */
function describeInstances({ symbols: [{ node }], type, types }: LikelyMeaning, format: MarkupFormat): string {
  if (!['templateParameter', 'parameter', 'variable', 'alias'].includes(node.kind) || type().kind !== 'unknown')
    return '';
  const texts = [...new Set(types(EXTENT_FOR_INSTANCES).flatMap((each) => shownTypeText(each) ?? []))];
  return texts.length > 0 ? `In instances: ${texts.map((each) => literal(each, format)).join(', ')}.` : '';
}

/** A hover should not wait long for a remark, and nearly all searches that find something do so within this. */
const EXTENT_FOR_INSTANCES = 5000;
