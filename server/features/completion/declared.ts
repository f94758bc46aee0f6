import type { DSymbol } from '../../semantic';
import { eponymousMembersOf, type DeclaringNode } from '../../syntax/declarations/declarations';
import { excerptOf } from '../../syntax/excerpt';
import type { Modifiers } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import { receiverShapesOf, shapesOfType, type Shape } from './shapes';

// prettier-ignore
export type CandidateKind =
  | 'module' | 'package' | 'class' | 'interface' | 'struct' | 'union' | 'enum' | 'enumMember' | 'template' | 'mixin'
  | 'alias' | 'function' | 'method' | 'variable' | 'field' | 'constant' | 'property' | 'keyword' | 'label';

/** What a list needs to know of one declaration. It holds no tree. */
export interface Declared {
  readonly name: string;
  readonly kind: CandidateKind;
  /** The parameters, the type or the target; may be empty. */
  readonly detail: string;
  readonly isDeprecated: boolean;
  readonly path: string;
  /** Of the name. */
  readonly offset: number;
  /** What may stand before the dot when it is called like a member. Empty for what cannot be called so. */
  readonly receivers: readonly Shape[];
  /** For an alias, the type that it may stand for. */
  readonly aliased?: readonly Shape[];
}

/** A name with the overloads that it finds. Lists show lower ranks first. */
export interface Candidate extends Pick<Declared, 'name' | 'kind' | 'detail'> {
  readonly rank: number;
  readonly isDeprecated?: boolean;
  /** Where its name is declared; a module has no offset. */
  readonly origin?: { readonly path: string; readonly offset?: number };
  /** The module that has to be imported for it. */
  readonly importFrom?: string;
}

export function describeDeclaration(
  { path, text }: { readonly path: string; readonly text: string },
  { node, name }: Pick<DSymbol, 'node' | 'name'>,
  isMember: boolean,
): Declared {
  const members = eponymousMembersOf(node);
  const shown = members.at(0) ?? node;
  return {
    name: name.text,
    kind: node.kind === 'template' && !isNamedLikeItself(shown) ? 'template' : kindOf(shown, isMember),
    detail: detailOf(text, node, shown),
    isDeprecated: modifiersOf(node)?.isDeprecated ?? false,
    path,
    offset: name.start,
    receivers: receiverShapesOf(node, members),
    aliased: node.kind === 'alias' ? shapesOfType(node.target, []) : undefined,
  };
}

export function describeSymbol(symbol: DSymbol): Declared {
  const { node, role, source } = symbol.scope;
  return describeDeclaration(source, symbol, node.kind === 'aggregate' && role === 'body');
}

/** The first overload that is not deprecated stands for all. */
export function candidateOf(overloads: readonly Declared[], rank: number): Candidate {
  const { name, kind, detail, isDeprecated, path, offset } =
    overloads.find(({ isDeprecated }) => !isDeprecated) ?? overloads[0];
  const others = kind === 'function' || kind === 'method' ? overloads.length - 1 : 0;
  const shown = others > 0 ? `${detail} (+${others} overload${others > 1 ? 's' : ''})` : detail;
  return { name, kind, detail: shown, isDeprecated, rank, origin: { path, offset } };
}

export function wordCandidates(words: readonly string[], kind: CandidateKind, rank: number): Candidate[] {
  return words.map((name) => ({ name, kind, detail: '', rank }));
}

export function modifiersOf(node: DeclaringNode): Modifiers | undefined {
  return 'modifiers' in node ? node.modifiers : undefined;
}

/** To its users, a template around a function or a type is that function or type. */
function isNamedLikeItself({ kind }: DeclaringNode): boolean {
  return kind === 'function' || kind === 'aggregate';
}

function kindOf(node: DeclaringNode, isMember: boolean): CandidateKind {
  switch (node.kind) {
    case 'function':
      return isMember ? 'method' : 'function';
    case 'variable':
      return node.modifiers.storage.includes('enum') ? 'constant' : isMember ? 'field' : 'variable';
    case 'parameter':
      return 'variable';
    case 'templateParameter':
      return node.form === 'value' ? 'constant' : 'alias';
    case 'aggregate':
      return node.keyword;
    case 'templateMixin':
      return 'mixin';
    case 'importedModule':
      return 'module';
    case 'importBinding':
      return 'alias';
    default:
      return node.kind;
  }
}

function detailOf(text: string, node: DeclaringNode, shown: DeclaringNode): string {
  const show = (span: Span | undefined): string => (span ? excerptOf(text, span, DETAIL_LIMIT) : '');
  const list = (parts: readonly Span[]): string =>
    `(${parts.length > 0 ? show({ start: parts[0].start, end: parts[parts.length - 1].end }) : ''})`;
  const template = 'constraint' in node && node.templateParameters ? list(node.templateParameters) : '';
  if (shown.kind === 'function') {
    return `${show(shown.returnType) || 'auto'} ${shown.name.text}${template}${list(shown.parameters)}`;
  }
  if (node.kind === 'importedModule') return node.alias ? show(node.name) : '';
  if (node.kind === 'enumMember') return node.initializer ? `= ${show(node.initializer)}` : '';
  if (template) return `!${template}`;
  return node.kind === 'alias' ? show(node.target) : 'type' in node ? show(node.type) : '';
}

const DETAIL_LIMIT = 80;
