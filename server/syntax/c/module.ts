import type * as tree from '../tree/nodes';
import { attributed, CONSTANT, nameOf, NO_TEMPLATE, PRIVATE, standardType } from './nodes';
import { undecided, unknown, unknownMembers, valueOf, type CDeclaration } from './nodes';
import { Reader, type Declared, type Tag, type TypeName } from './reader';
import { tokenize, type Macro } from './tokens';
import { roleOf } from './words';

export function isCSource(path: string): boolean {
  return /\.[cih]$/.test(path);
}

/**
 * What a D module sees of a C text, as a D tree with the spans of that text. It never throws. No preprocessor is run, so
 * the text may declare more, and a type or value that needs one is a `missing` node.
 */
export function parseCModule(text: string): tree.Module {
  const source = tokenize(text);
  const { declared, tags, typeNames } = new Reader(text, source);
  const ordinary = withoutRepeats(declared);
  const members: tree.Statement[] = [];
  const add = (node: tree.Statement, isConditional: boolean): unknown =>
    members.push(isConditional ? undecided(node) : node);

  const types = new Set(ordinary.flatMap(({ node }) => (node.kind === 'alias' ? node.name.text : [])));
  for (const name of typeNames) {
    if (!types.has(name.text)) Object.assign(name, standardType({ ...name, kind: 'identifier' }) ?? unknown(name));
  }
  const { named, absorbed } = nameTags(tags, ordinary);
  const taken = new Set(ordinary.map(({ node }) => node.name.text));
  const constants = new Set<string>();
  for (const each of named) {
    for (const node of declarationsOfTag(each, source.needsPreprocessor)) add(node, each.tag.isConditional);
    for (const { name } of each.tag.body?.enumerators ?? []) constants.add(name.text);
  }
  for (const each of ordinary) if (!absorbed.has(each)) add(each.node, each.isConditional);
  for (const [name, definitions] of source.macros) {
    if (taken.has(name) || constants.has(name)) continue;
    for (const macro of definitions.filter((each) => isConstant(each, constants, types))) {
      add(constantOf(macro), macro.first.isConditional);
      constants.add(name);
    }
  }
  members.sort((a, b) => a.start - b.start);
  return { kind: 'module', start: 0, end: text.length, declaration: undefined, members };
}

/** One for each name: its definition, or else its first declaration. Typedefs in different branches all stay. */
function withoutRepeats(declared: readonly Declared[]): Declared[] {
  const kept = new Map<string | Declared, Declared>();
  for (const each of declared) {
    const key = each.node.kind === 'alias' && each.isConditional ? each : each.node.name.text;
    const known = kept.get(key);
    if (!known) kept.set(key, each);
    else if (each.isDefinition && !known.isDefinition) {
      const c = { ...each.node.c, comment: each.node.c.comment ?? known.node.c.comment };
      kept.set(key, { ...each, node: { ...each.node, c }, isConditional: each.isConditional && known.isConditional });
    }
  }
  return [...kept.values()];
}

/** A struct, union or enum under the name that D knows it by. */
interface NamedTag {
  readonly tag: Tag;
  readonly name: tree.Name;
  /** The typedef that says no more than that name. */
  readonly typedef: Declared | undefined;
  /** D cannot name it: it has no name, or a function or variable has the same. */
  readonly isHidden: boolean;
}

/** Gives each definition, and one mention of each tag that has none. Sets the text of every reference to them. */
function nameTags(tags: readonly Tag[], ordinary: readonly Declared[]): { named: NamedTag[]; absorbed: Set<Declared> } {
  const byReference = new Map<TypeName | tree.Type, Tag>(tags.map((tag) => [tag.reference, tag]));
  const typedefs = new Map<Tag | string, Declared>();
  const taken = new Set<string>();
  for (const each of ordinary) {
    const { node } = each;
    const tag = node.kind === 'alias' ? byReference.get(node.target) : undefined;
    const key = tag?.name?.text ?? tag;
    if (key && (key === tag || key === node.name.text) && !typedefs.has(key)) typedefs.set(key, each);
    else taken.add(node.name.text);
  }
  const listed = new Set(tags.flatMap(({ name, body }) => (name && body ? name.text : [])));
  const named = tags.flatMap((tag, index): NamedTag[] => {
    const typedef = typedefs.get(tag.name?.text ?? tag);
    const written = tag.name ? nameOf(tag.name) : typedef?.node.name;
    const isHidden = !written || (tag.name !== undefined && !typedef && taken.has(written.text));
    const text = isHidden ? (written ? `${tag.keyword} ${written.text}` : `__tag${index}`) : written.text;
    tag.reference.text = text;
    if (!tag.body && (!tag.name || listed.has(tag.name.text))) return [];
    if (tag.name) listed.add(tag.name.text);
    return [{ tag, name: { kind: 'name', start: tag.start, end: tag.start, ...written, text }, typedef, isHidden }];
  });
  return { named, absorbed: new Set(typedefs.values()) };
}

/** The members of an enum are names of the module too. `mayHaveMore` if an `#include` or `#if` may bear on the members. */
function declarationsOfTag({ tag, name, typedef, isHidden }: NamedTag, mayHaveMore: boolean): tree.Statement[] {
  const { keyword, body, start } = tag;
  const span = { start, end: Math.max(tag.end, name.end) };
  const headerEnd = body?.headerEnd ?? tag.end;
  const parts = typedef && !tag.name ? typedef.node.c.parts : [{ start, end: headerEnd }];
  const c = { parts, comment: (body || !typedef ? tag.comment : undefined) ?? typedef?.node.c.comment };
  const common = { ...attributed(span, name.text, isHidden ? PRIVATE : undefined), name, headerEnd, c };
  const isComplete = body?.isComplete === true && !mayHaveMore;
  if (keyword !== 'enum') {
    const members = [...(body?.fields ?? []), ...(isComplete ? [] : [unknownMembers(tag.end)])];
    return [{ kind: 'aggregate', ...common, ...NO_TEMPLATE, keyword, bases: [], members }];
  }
  const members = body?.enumerators ?? [];
  const base = isComplete ? undefined : unknown({ start, end: start });
  const anonymous = { kind: 'enum', ...attributed(span), name: undefined, base: undefined, headerEnd } as const;
  const typed = members.map((member): tree.EnumMember => {
    const at = { start: member.end, end: member.end };
    const type = { kind: 'identifier', text: name.text, ...at } as const;
    return { ...member, type, initializer: { kind: 'member', object: type, name: { ...member.name, ...at }, ...at } };
  });
  const isNamed = tag.name !== undefined || typedef !== undefined;
  return [
    { ...anonymous, members: isNamed ? typed : members },
    { kind: 'enum', ...common, base, members },
  ];
}

/** Literals and constants with operators and casts between them. */
function isConstant(
  { hasParameters, body }: Macro,
  constants: ReadonlySet<string>,
  types: ReadonlySet<string>,
): boolean {
  const isValue = ({ kind, text }: Macro['name']): boolean => (kind === 'word' ? constants.has(text) : kind !== 'sign');
  const isCode = (token: Macro['name'], index: number): boolean =>
    /^[{};,#]$/.test(token.text) ||
    (token.kind === 'word' && token.text !== 'sizeof' && body.at(index + 1)?.text === '(');
  const first = body.at(0);
  if (hasParameters || !first || types.has(first.text) || (roleOf(first) ?? 'identifier') !== 'identifier')
    return false;
  return body.some(isValue) && !body.some(isCode);
}

function constantOf({ first, name, body }: Macro): CDeclaration & tree.Variable {
  const span = { start: first.start, end: body[body.length - 1].end };
  const value = valueOf(body, { start: body[0].start, end: span.end });
  return {
    kind: 'variable',
    ...attributed(span, name.text, CONSTANT),
    ...NO_TEMPLATE,
    type: { kind: 'intrinsic', keyword: 'typeof', open: -1, arguments: [value], start: value.start, end: value.end },
    name: nameOf(name),
    bitWidth: undefined,
    initializer: value,
    first: undefined,
    c: { parts: [span], comment: first.comment },
  };
}
