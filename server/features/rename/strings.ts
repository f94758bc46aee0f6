// The word where no tree shows it: in strings that become code, and in text that does not parse.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { evaluate, valueOf } from '../../symbols/evaluate';
import { lookUp } from '../../symbols/lookup';
import { ownMembers } from '../../symbols/members';
import type { Scope } from '../../symbols/model';
import { scopeOfPath } from '../../symbols/scopes';
import { Lexer } from '../../syntax/lexer';
import type { Expression, Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { touches } from '../../text/span';
import type { Location } from '../location';
import { wordPattern } from '../uses/corpus';
import { declaredOf, type Declared } from '../uses/declared';
import { isOpaque } from '../uses/reading';
import { isGeneric, type Survey } from '../uses/survey';
import { canSee } from './doubts';
import { CONSUMER, consumedBy, generatorsFor, isMessage } from './generators';
import { obstacle, type Obstacle, type Plan } from './plan';

/** The first such place that may mean what is renamed. */
export function* stringObstacle(plan: Plan): Work<Obstacle | undefined> {
  const { corpus, word, area } = plan.survey;
  const bound = area.within && { path: area.sources[0].path, ...area.within };
  const hasMixins = !bound || /\bmixin\b/.test(area.sources[0].text.slice(bound.start, bound.end));
  const sources = hasMixins ? yield* corpus.holding(wordPattern(word), ['project']) : [area.sources[0]];
  const plain: Location[] = [];
  for (const source of [...sources, ...(yield* askingDependencies(plan))]) {
    for (const hidden of hiddenIn(plan.survey, source)) {
      const isInside = !bound || (hidden.path === bound.path && touches(bound, hidden.start));
      const isOwn = corpus.ownerOf(source.path) === 'project';
      if (hidden.form === 'string' || (hidden.form === 'token string' && bound)) plain.push(hidden);
      else if (isInside && (isOwn || hidden.form === 'trait') && (yield* mayMean(plan, hidden))) {
        return obstacle(CAUSES[hidden.form], hidden);
      }
      yield;
    }
  }
  if (plain.length === 0 || !hasMixins) return undefined;
  const generators = yield* generatorsFor(corpus, bound ? [bound] : yield* consumersInReach(plan));
  const generated = plain.find(({ path, start }) => generators.get(path)?.some((span) => touches(span, start)));
  return generated && obstacle(CAUSES.string, generated);
}

/** A string with the new name that would then mean what was renamed. `survey` is that of the edited files. */
export function* captureInStrings(
  plan: Plan,
  survey: Survey,
  isRenamed: (place: Location) => boolean,
): Work<Obstacle | undefined> {
  for (const source of survey.area.sources) {
    for (const hidden of hiddenIn(survey, source)) {
      if (hidden.form !== 'mixin' && hidden.form !== 'trait') continue;
      const scope = hidden.scope();
      const found = hidden.holder
        ? membersAskedFor(hidden.holder, survey.word, scope)
        : lookUp(survey.word, scope, Infinity).map(declaredOf);
      if (found ? found.some(isRenamed) : yield* mayMean(plan, hidden)) {
        return obstacle(`it might capture the \`${survey.word}\` in the string at @`, hidden);
      }
    }
    yield;
  }
  return undefined;
}

const CAUSES = {
  mixin: 'it may be named in the string mixin at @',
  trait: 'it may be named by the string in the trait at @',
  'token string': 'it may be named in the token string at @',
  'template argument': 'it may be named by the string that a template is given at @',
  string: 'it may be named in the string at @, which a mixin or a trait draws on',
  unparsed: 'the word stands at @, where the code does not parse',
};

interface Hidden extends Location {
  readonly form: keyof typeof CAUSES;
  readonly isGeneric: boolean;
  /** What a trait asks for a member. */
  readonly holder: Expression | undefined;
  readonly scope: () => Scope;
}

function* mayMean(plan: Plan, hidden: Hidden): Work<boolean> {
  const { survey, family } = plan;
  const { form, holder, path } = hidden;
  const asked = holder && membersAskedFor(holder, survey.word, hidden.scope());
  if (asked) return asked.some(({ home }) => family.has(home));
  const isMemberName = form === 'trait' || form === 'template argument';
  const fitting = plan.declarations.filter(({ place, extent }) =>
    form === 'template argument' ? place === 'member' : !isMemberName || !extent,
  );
  // Traits see private members, and a token string may be mixed in anywhere.
  const seen =
    isMemberName || form === 'token string' ? fitting.map((each) => ({ ...each, isPrivate: false })) : fitting;
  return yield* canSee(plan, seen, path, hidden.isGeneric || form === 'token string');
}

/** Undefined if the holder is not known. */
function membersAskedFor(holder: Expression, word: string, scope: Scope): Declared[] | undefined {
  const meaning = evaluate(holder, scope);
  return isOpaque(meaning, scope) ? undefined : ownMembers(valueOf(meaning), word, scope, 'any').map(declaredOf);
}

function* hiddenIn({ corpus, word }: Survey, source: SourceFile): Generator<Hidden> {
  const resolver = corpus.resolverFor(source.path);
  const lexer = new Lexer(source.text);
  for (const { index: start } of source.text.matchAll(wordPattern(word, 'g'))) {
    while (lexer.end <= start && lexer.next() !== 'end');
    const { kind } = lexer;
    const isWord = kind === 'identifier' && lexer.word === word;
    if (lexer.start > start || !(isWord || kind === 'string' || kind === 'interpolated')) continue;
    if (TOKEN_STRING.test(lexer.word) && isInComment(source.text, lexer.start, start)) continue;
    const path = pathAt(resolver.treeOf(source), start);
    const last = path[path.length - 1];
    if (last.kind === 'name' || last.kind === 'identifier') continue;
    if (isWord && path.slice(-2).some(({ kind }) => kind === 'attribute' || kind === 'asm')) continue;
    const role = isWord ? { form: 'unparsed' as const, holder: undefined } : roleOf(path, lexer.word, word);
    const place = { path: source.path, start, end: start + word.length };
    if (role) yield { ...place, ...role, isGeneric: isGeneric(path), scope: () => scopeOfPath(resolver, source, path) };
  }
}

/** `path` ends in a string, which is `written` so. Undefined for a message. */
function roleOf(path: readonly Node[], written: string, word: string): Pick<Hidden, 'form' | 'holder'> | undefined {
  const isWhole = written.replace(/^\w?.|.\w?$/gs, '') === word;
  const at = path.findLastIndex((node, index) => consumedBy(node).includes(path[index + 1]));
  const [consumer, parent] = [path[at], path[path.length - 2]];
  if (consumer?.kind === 'traits') return isWhole ? { form: 'trait', holder: consumer.arguments[0] } : undefined;
  if (consumer) return { form: 'mixin', holder: undefined };
  if (parent.kind === 'instance') {
    const { template, arguments: values } = parent;
    const name = template.kind === 'member' ? template.name.text : template.text;
    if (name === 'hasMember' && isWhole) return { form: 'trait', holder: values[0] };
    const isLambda = /\b[ab]\b/.test(written) && new RegExp(`\\.\\s*${wordPattern(word).source}`, 'u').test(written);
    if (isLambda || (isWhole && !NAMING_TEMPLATES.has(name))) return { form: 'template argument', holder: undefined };
  }
  if (TOKEN_STRING.test(written) && (parent.kind === 'instance' || !staysInFunction(path)))
    return { form: 'token string', holder: undefined };
  return path.some(isMessage) ? undefined : { form: 'string', holder: undefined };
}

const TOKEN_STRING = /^i?q\{/;

/** Whether the path ends in a function that returns no text, so that only a mixin inside could compile a string. */
function staysInFunction(path: readonly Node[]): boolean {
  const type = path.findLast((node) => node.kind === 'function')?.returnType;
  return type?.kind === 'basicType' || (type?.kind === 'identifier' && !type.text.endsWith('string'));
}

/** `offset` lies in the token string that starts at `start`. */
function isInComment(text: string, start: number, offset: number): boolean {
  const lexer = new Lexer(text, text.indexOf('{', start) + 1);
  while (lexer.end <= offset && lexer.next() !== 'end');
  return lexer.start > offset;
}

/** Those of the standard library that make a new name of a string, or print it. */
const NAMING_TEMPLATES = new Set(['Flag', 'Tuple', 'tuple', 'bitfields', 'format', 'writef', 'writefln']);

/** The dependencies' files that may ask a type of the project for the member. */
function* askingDependencies({ survey: { corpus, word }, declarations }: Plan): Work<SourceFile[]> {
  if (!declarations.some(({ place }) => place === 'member')) return [];
  return yield* corpus.holding(new RegExp(`Member\\b.*"${wordPattern(word).source}"`, 'u'), ['dependency']);
}

function* consumersInReach(plan: Plan): Work<Location[]> {
  const areas: Location[] = [];
  for (const { path, text } of yield* plan.survey.corpus.holding(CONSUMER, ['project'])) {
    if (yield* canSee(plan, plan.declarations, path, true)) areas.push({ path, start: 0, end: text.length });
  }
  return areas;
}
