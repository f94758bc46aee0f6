// Finds the doc comments of a declaration in the text, so that the tree need not hold any.
import { Lexer } from '../lexer';
import type { Module, Node } from '../tree/nodes';
import { childrenOf } from '../tree/traversal';
import { commentsBetween, endOfLine, type Comment } from '../trivia';
import { commentText } from './source';

/** The comments as written: those before the declaration and those behind it on its line. `ditto` is followed. */
export function docCommentsOf(text: string, module: Module, declaration: Node): string[] {
  const place = placeOf(module, declaration);
  if (!place) return [];
  const comments = commentsAt(text, place);
  if (!comments.some(isDitto)) return comments;
  let origin = place;
  while (origin.parent && isEponymous(origin) && ownComments(text, origin).length === 0) origin = origin.parent;
  for (const earlier of placesBefore(origin)) {
    const repeated = commentsAt(text, earlier);
    if (repeated.length > 0 && !repeated.some(isDitto))
      return [...repeated, ...comments.filter((comment) => !isDitto(comment))];
  }
  return [];
}

export function docCommentsBetween(text: string, from: number, to: number): Comment[] {
  return commentsBetween(text, from, to).filter((comment) => comment.isDocumentation);
}

interface Place {
  readonly node: Node;
  readonly parent: Place | undefined;
  readonly previous: Place | undefined;
}

function placeOf(module: Module, declaration: Node): Place | undefined {
  const holds = ({ node }: Place): boolean => node.start <= declaration.start && declaration.end <= node.end;
  let place: Place | undefined = { node: module, parent: undefined, previous: undefined };
  while (place && place.node !== declaration) place = placesIn(place).find(holds);
  return place;
}

function placesIn(parent: Place): Place[] {
  let previous: Place | undefined;
  return childrenOf(parent.node).map((node) => (previous = { node, parent, previous }));
}

/** The declarations before this one in its scope, nearest first. */
function* placesBefore(origin: Place): Generator<Place> {
  for (
    let place: Place | undefined = origin;
    place;
    place = place.parent && isSeeThrough(place.parent) ? place.parent : undefined
  ) {
    for (let earlier = place.previous; earlier; earlier = earlier.previous) yield* declarationsBackwards(earlier);
  }
}

function* declarationsBackwards(place: Place): Generator<Place> {
  if (isSeeThrough(place)) {
    for (const inner of placesIn(place).reverse()) yield* declarationsBackwards(inner);
  } else if (DOCUMENTED_KINDS.has(place.node.kind)) {
    yield place;
  }
}

/** Without any of its own, a declaration has those of `int a, b;`, of its block, or of the template that it names. */
function commentsAt(text: string, place: Place): string[] {
  const comments = ownComments(text, place);
  if (comments.length > 0) return comments;
  const { node, parent } = place;
  if ('first' in node && node.first) {
    let first = place;
    while (first.previous && first.node !== node.first) first = first.previous;
    return commentsAt(text, first);
  }
  return parent && (isSeeThrough(parent) || isEponymous(place)) ? commentsAt(text, parent) : [];
}

function ownComments(text: string, place: Place): string[] {
  const { node } = place;
  const lexer = new Lexer(text);
  const inner = ('attributes' in node ? node.attributes : []).flatMap((attribute) => {
    if (attribute.start < node.start || node.kind === 'attributeBlock') return [];
    lexer.seek(attribute.end);
    return docCommentsBetween(text, attribute.end, lexer.start);
  });
  const comments = [...leadingComments(lexer, place), ...inner, ...trailingComments(lexer, node)];
  return comments.map(({ start, end }) => text.slice(start, end));
}

function leadingComments(lexer: Lexer, { node, parent, previous }: Place): Comment[] {
  const { text } = lexer;
  lexer.seek(Math.min(node.start, previous?.node.end ?? parent?.node.start ?? 0));
  while (lexer.start < node.start && lexer.kind !== 'end') lexer.next();
  const comments = docCommentsBetween(text, lexer.previousEnd, node.start);
  if (comments.length === 0 || lexer.previousEnd === 0) return comments;
  const lineEnd = endOfLine(text, lexer.previousEnd);
  return lineEnd > node.start ? comments : comments.filter((comment) => comment.start > lineEnd);
}

/** A comment that has a declaration behind it on its line belongs to that one. */
function trailingComments(lexer: Lexer, node: Node): Comment[] {
  const { text } = lexer;
  if (!DOCUMENTED_KINDS.has(node.kind) && node.kind !== 'moduleDeclaration') return [];
  const comments: Comment[] = [];
  const lineEnd = endOfLine(text, node.end);
  if (lexer.seek(node.end) === ',') {
    comments.push(...docCommentsBetween(text, node.end, lexer.start).slice(0, 1));
    lexer.next();
  }
  if (lexer.start < lineEnd && lexer.kind !== '}') return comments;
  return comments.concat(docCommentsBetween(text, lexer.previousEnd, Math.min(lexer.start, lineEnd)));
}

function isDitto(comment: string): boolean {
  return comment.length < 200 && commentText(comment).trim().toLowerCase() === 'ditto';
}

function isSeeThrough({ node }: Place): boolean {
  const isAnonymousEnum = node.kind === 'enum' && !node.name;
  return isAnonymousEnum || SEE_THROUGH_KINDS.has(node.kind);
}

function isEponymous({ node, parent }: Place): boolean {
  let scope = parent;
  while (scope && isSeeThrough(scope)) scope = scope.parent;
  return scope?.node.kind === 'template' && 'name' in node && node.name?.text === scope.node.name.text;
}

const SEE_THROUGH_KINDS = new Set<Node['kind']>([
  'attributeBlock',
  'conditional',
  'conditionalBranch',
  'staticForeach',
]);
// prettier-ignore
const DOCUMENTED_KINDS = new Set<Node['kind']>([
  'variable', 'function', 'aggregate', 'enum', 'enumMember', 'template', 'templateMixin', 'alias', 'aliasThis',
]);
