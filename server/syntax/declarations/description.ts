import { shortened } from '../../text/shortened';
import type { Span } from '../../text/span';
import { cTextOf } from '../c/nodes';
import { excerptOf } from '../excerpt';
import { signatureOf } from '../signature';
import type { FileText } from '../tree-cache';
import { eponymousMembersOf, type DeclaringNode, type Entry } from './declarations';
import { firstParametersOf, type FirstParameter } from './first-parameter';

// prettier-ignore
export type DeclarationKind =
  | 'module' | 'class' | 'interface' | 'struct' | 'union' | 'enum' | 'enumMember' | 'template' | 'mixin' | 'alias'
  | 'function' | 'method' | 'variable' | 'field' | 'constant';

/** What a list needs to know of one declaration. It holds no tree. */
export interface Description {
  readonly name: string;
  readonly kind: DeclarationKind;
  /** The parameters, the type or the target; may be empty. */
  readonly detail: string;
  readonly isDeprecated: boolean;
  readonly path: string;
  /** Of the name. */
  readonly offset: number;
  /** Empty for what cannot be called like a member of its first argument. */
  readonly firstParameters: readonly FirstParameter[];
  /** What a selective import takes. */
  readonly imported: { readonly module: string; readonly name: string } | undefined;
}

export function describeDeclaration(
  { path, text }: FileText,
  { node, name, owner }: Pick<Entry, 'node' | 'name'> & Partial<Pick<Entry, 'owner'>>,
  isMember: boolean,
): Description {
  const shown = eponymousMembersOf(node).at(0) ?? node;
  const attributed = owner?.kind === 'import' ? owner : node;
  const isBinding = node.kind === 'importBinding' && owner?.kind === 'import';
  const module = isBinding ? owner.modules.find(({ bindings }) => bindings.includes(node)) : undefined;
  return {
    name: name.text,
    kind: node.kind === 'template' && !isNamedLikeItself(shown) ? 'template' : kindOf(shown, isMember),
    detail: detailOf(text, node, shown),
    isDeprecated: 'modifiers' in attributed && attributed.modifiers.isDeprecated,
    path,
    offset: name.start,
    firstParameters: isMember && !isBinding ? [] : firstParametersOf(text, node),
    imported: isBinding && module ? { module: module.name.text, name: node.name.text } : undefined,
  };
}

/** To its users, a template around a function or a type is that function or type. */
function isNamedLikeItself({ kind }: DeclaringNode): boolean {
  return kind === 'function' || kind === 'aggregate';
}

export function kindOf(node: DeclaringNode, isMember: boolean): DeclarationKind {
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
    case 'label':
      return 'constant';
    default:
      return node.kind;
  }
}

function detailOf(text: string, node: DeclaringNode, shown: DeclaringNode): string {
  if (cTextOf(node)) return shortened(signatureOf(text, node).text, DETAIL_LIMIT);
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
