// What a function says of its first parameter, cut loose from its module, so that a list of the functions that
// `value.` can call needs no tree of each. Nothing is matched here: the semantic layer does that.
import { spellingInD } from '../c/display';
import { cTextOf } from '../c/nodes';
import { excerptOf } from '../excerpt';
import type { Expression, FunctionDeclaration, Templated } from '../tree/nodes';
import { eponymousMembersOf, type DeclaringNode } from './declarations';

/**
 * Either the name of the declared type that it is built from: `Box` for `const(Box!int)[]`. Or, starting with a
 * parenthesis, D source with the parameter alone, the template parameters that it names, and an `if` for each part of
 * the constraint that is about those only: `(T0)(T0) if (isInputRange!T0) if (hasLength!T0)`. Template parameters are
 * numbered, so that many functions share one spelling.
 */
export type FirstParameter = string;

export function isTypeName(parameter: FirstParameter): boolean {
  return !parameter.startsWith('(');
}

/** Whether a template parameter is its whole type, and nothing is demanded of that. */
export function takesAnything(parameter: FirstParameter): boolean {
  return /^\(\w+(?:\.\.\.)?\)\([\w ]+\)$/.test(parameter);
}

/** The parameter lists alone, then with each part of the constraint. A call must match them all. */
export function signaturesOf(parameter: FirstParameter): string[] {
  const [lists, ...demands] = parameter.split(IF);
  return [lists, ...demands.map((demand) => lists + IF + demand)];
}

/** One for each function that the declaration stands for; none if it cannot be called like a member. */
export function firstParametersOf(text: string, node: DeclaringNode): FirstParameter[] {
  if (node.kind === 'function') return firstParameterOf(text, node, [node]);
  if (node.kind === 'importBinding') return [ANYTHING];
  if (node.kind === 'alias') {
    const isNamedLikeFunction = /^[a-z]/.test(node.name.text) && !/(?:_t|string|^c_\w+)$/.test(node.name.text);
    const mayBeFunction = ['identifier', 'member', 'instance', 'lambda'].includes(node.target.kind);
    return isNamedLikeFunction && mayBeFunction ? [ANYTHING] : [];
  }
  if (node.kind !== 'template') return [];
  return eponymousMembersOf(node).flatMap((member) =>
    member.kind === 'function' ? firstParameterOf(text, member, [member, node]) : [],
  );
}

function firstParameterOf(text: string, node: FunctionDeclaration, templates: readonly Templated[]): FirstParameter[] {
  const first = node.role === 'function' && node.name.text !== 'main' ? node.parameters.at(0) : undefined;
  if (!first?.type) return first ? [ANYTHING] : [];
  const parameters = templates.flatMap(({ templateParameters }) => templateParameters ?? []);
  const conditions = templates.flatMap(({ constraint }) => operandsOf(constraint, '&&'));
  const base = baseNameOf(first.type);
  const demanded = conditions.flatMap((each) =>
    each.kind === 'is' && each.templateParameters.length === 0 && baseNameOf(each.type) === base
      ? each.specialization
      : [],
  );
  const isParameter = (name: string): boolean => parameters.some((each) => each.name.text === name);
  const typeName = [first.type, parameters.find(({ name }) => name.text === base)?.specialization, ...demanded]
    .map(baseNameOf)
    .find((name) => name !== undefined && !isParameter(name) && !RUNTIME_ALIASES.test(name));
  if (typeName) return [typeName];

  const { storage } = first.modifiers;
  const prefix = storage.filter((word) => (word === 'ref' ? !storage.includes('auto') : AFFECTS_MATCH.has(word)));
  const spelling = cTextOf(node) ? spellingInD(first.type) : excerptOf(text, first.type, MAX_LENGTH);
  if (spelling === undefined) return [];
  const written = [...prefix, spelling].join(' ');
  if (NEEDS_MODULE.test(written)) return [ANYTHING];
  const inType = new Set(wordsOf(written));
  for (const { name, specialization } of parameters) {
    if (!specialization || !inType.has(name.text)) continue;
    for (const word of wordsOf(excerptOf(text, specialization, MAX_LENGTH))) inType.add(word);
  }
  const kept = parameters.filter(({ name }) => inType.has(name.text));
  const dropped = new Set([...parameters, ...node.parameters].map(({ name }) => name?.text));
  for (const { name } of kept) dropped.delete(name.text);
  // The first argument does not tell how long a sequence is.
  if (kept.some(({ form }) => form === 'sequence')) dropped.add('length');
  const demandsOf = (conjuncts: readonly Expression[], depth: number): string[] =>
    conjuncts.flatMap((condition) => {
      const alternatives = operandsOf(condition, '||');
      if (alternatives.length > 1 && depth < MAX_DEPTH) {
        const demands = alternatives.map((each) => demandsOf(operandsOf(each, '&&'), depth + 1).join(' && '));
        return demands.some(Boolean) ? `(${demands.map((demand) => demand || UNDECIDED).join(' || ')})` : [];
      }
      const demand = excerptOf(text, condition, MAX_LENGTH);
      const words = wordsOf(demand);
      const isOwn = kept.some(({ name }) => words.includes(name.text)) && !words.some((word) => dropped.has(word));
      return isOwn && !NEEDS_MODULE.test(demand) ? demand : [];
    });
  const head = kept.map(({ start, name, specialization, form }) => {
    const declaration = excerptOf(text, { start, end: (specialization ?? name).end }, MAX_LENGTH);
    return form === 'sequence' ? `${name.text}...` : NEEDS_MODULE.test(declaration) ? name.text : declaration;
  });
  const lists = `${kept.length > 0 ? `(${head.join()})` : ''}(${written}${first.isVariadic ? '...' : ''})`;
  if (kept.length === 0) return [lists];
  const numbered = new Map(kept.map(({ name }, index) => [name.text, `T${index}`]));
  const signature = [lists, ...demandsOf(conditions, 0).map((demand) => `(${demand})`)].join(IF);
  return [signature.replace(WORD, (word) => numbered.get(word) ?? word)];
}

/** The name at the heart of a type; undefined if that is a keyword or something worked out. */
function baseNameOf(whole: Expression | undefined): string | undefined {
  for (let type = whole; type;) {
    if (type.kind === 'identifier') return type.text;
    if (type.kind === 'member') return type.name.text;
    if (type.kind === 'qualifiedType' || type.kind === 'pointerType') type = type.type;
    else type = type.kind === 'index' ? type.object : type.kind === 'instance' ? type.template : undefined;
  }
  return undefined;
}

function operandsOf(whole: Expression | undefined, operator: '&&' | '||'): Expression[] {
  const operands: Expression[] = [];
  for (let pending = [whole], node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === 'parenthesized') pending.push(node.inner);
    else if (node.kind === 'binary' && node.operator === operator) pending.push(node.right, node.left);
    else operands.push(node);
  }
  return operands;
}

function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

const WORD = /[\w\u0080-\uffff]+/g;
const IF = ' if ';
const ANYTHING = '(T0)(T0)';
/** No scope declares it, so it is neither true nor false. */
const UNDECIDED = '__undecided';
const RUNTIME_ALIASES = /^(?:[wd]?string|size_t|ptrdiff_t)$/;
/** Code that only compiles in its own module, or an excerpt that is cut short. */
const NEEDS_MODULE = /\b(?:typeof|__traits|mixin)\b|…/;
const AFFECTS_MATCH = new Set(['out', 'in', 'const', 'immutable', 'inout', 'shared']);
const MAX_LENGTH = 200;
const MAX_DEPTH = 4;
