import type { Span } from '../text/span';
import { excerptOf } from './excerpt';
import type { Attributed, FunctionDeclaration, Module, Name, Statement, Variable, Visibility } from './tree/nodes';

// prettier-ignore
export type OutlineKind =
  | 'class' | 'interface' | 'struct' | 'union' | 'enum' | 'enumMember' | 'template' | 'mixin' | 'alias' | 'function'
  | 'method' | 'constructor' | 'destructor' | 'variable' | 'field' | 'constant' | 'unittest' | 'invariant';

export interface OutlineItem {
  /** Never empty. */
  readonly name: string;
  readonly kind: OutlineKind;
  /** The parameters, type, bases or target; may be empty. */
  readonly detail: string;
  readonly span: Span;
  /** Lies inside `span`. */
  readonly nameSpan: Span;
  readonly isDeprecated: boolean;
  readonly visibility: Visibility;
  readonly children: readonly OutlineItem[];
}

/**
 * The declarations outside function bodies, in source order. Those of conditional branches, attribute blocks and
 * anonymous aggregates stand with their neighbours.
 */
export function outlineOf(text: string, module: Module): OutlineItem[] {
  return itemsOf(text, module.members, false);
}

const DETAIL_LIMIT = 120;

function itemsOf(text: string, members: readonly Statement[], isInAggregate: boolean): OutlineItem[] {
  return members.flatMap((member) => itemsOfMember(text, member, isInAggregate)).filter(({ name }) => name !== '');
}

function itemsOfMember(text: string, member: Statement, isInAggregate: boolean): OutlineItem | OutlineItem[] {
  const show = (span: Span | undefined): string => (span ? excerptOf(text, span, DETAIL_LIMIT) : '');
  switch (member.kind) {
    case 'attributeBlock':
    case 'staticForeach':
      return itemsOf(text, member.members, isInAggregate);
    case 'conditional':
      return member.branches.flatMap((branch) => itemsOf(text, branch.members, isInAggregate));
    case 'aggregate':
    case 'template': {
      const children = itemsOf(text, member.members, isInAggregate || member.kind === 'aggregate');
      if (!member.name) return children;
      const kind = member.kind === 'template' ? 'template' : member.keyword;
      return item(member, member.name, kind, show({ start: member.name.end, end: member.headerEnd }), children);
    }
    case 'enum': {
      const children = member.members
        .filter(({ name }) => name.text !== '')
        .map((value) => item(value, value.name, 'enumMember', show(value.initializer)));
      return member.name ? item(member, member.name, 'enum', show(member.base), children) : children;
    }
    case 'function': {
      const end = member.trailingAttributes[0]?.start ?? member.headerEnd;
      const parameters = show({ start: member.name.end, end });
      const detail = member.returnType ? `${show(member.returnType)} ${parameters}` : parameters;
      return item(member, member.name, functionKind(member, isInAggregate), detail);
    }
    case 'variable':
      return item(member, member.name, variableKind(member, isInAggregate), show(member.type));
    case 'alias':
      return item(member, member.name, 'alias', show(member.target));
    case 'templateMixin':
      return member.name ? item(member, member.name, 'mixin', show(member.template)) : [];
    case 'specialBlock': {
      const start = text.indexOf(member.keyword, member.attributes.at(-1)?.end ?? member.start);
      return item(member, { start, end: start + member.keyword.length, text: member.keyword }, member.keyword, '');
    }
    default:
      return [];
  }
}

function functionKind({ role }: FunctionDeclaration, isInAggregate: boolean): OutlineKind {
  if (role === 'function') return isInAggregate ? 'method' : 'function';
  return role === 'destructor' ? 'destructor' : 'constructor';
}

function variableKind({ modifiers }: Variable, isInAggregate: boolean): OutlineKind {
  if (modifiers.storage.includes('enum')) return 'constant';
  return isInAggregate ? 'field' : 'variable';
}

function item(
  { start, end, modifiers }: Attributed,
  name: Omit<Name, 'kind'>,
  kind: OutlineKind,
  detail: string,
  children: readonly OutlineItem[] = [],
): OutlineItem {
  return {
    name: name.text,
    kind,
    detail,
    span: { start, end },
    nameSpan: { start: name.start, end: name.end },
    isDeprecated: modifiers.isDeprecated,
    visibility: modifiers.visibility ?? 'public',
    children,
  };
}
