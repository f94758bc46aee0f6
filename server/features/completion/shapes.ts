// Whether `value.f` can call `f`, judged from the spelling of its first parameter. The resolver's exact answer needs the
// tree of every candidate, which for a whole library is too slow and too large to keep.
import { both, either, type Truth } from '../../conditions/truth';
import { basic, hasMember, isArray, isCharacter, isFloating, typesBehind, type DType } from '../../semantic';
import type { DeclaringNode } from '../../syntax/declarations/declarations';
import { detach } from '../../syntax/scan/statements';
import type { Expression, FunctionDeclaration, Templated } from '../../syntax/tree/nodes';

/** The name of a type, or a class of types such as `<range>`; either may end in `[]` or `*`. */
export type Shape = string;

/** Tells whether one value suits any of the shapes. */
export type ReceiverTest = (shapes: readonly Shape[]) => Truth;

/** `members` are the eponymous ones of a template. */
export function receiverShapesOf(node: DeclaringNode, members: readonly DeclaringNode[]): readonly Shape[] {
  if (node.kind === 'function') return firstParameterShapes(node, [node]);
  if (node.kind === 'template' && members.some(({ kind }) => kind === 'function')) {
    return members.flatMap((member) =>
      member.kind === 'function' ? firstParameterShapes(member, [member, node]) : [],
    );
  }
  if (node.kind !== 'alias') return node.kind === 'importBinding' ? ANYTHING : NOTHING;
  const isNamedLikeFunction = /^[a-z]/.test(node.name.text) && !/(?:_t|string|^c_\w+)$/.test(node.name.text);
  const mayBeFunction = ['identifier', 'member', 'instance', 'lambda'].includes(node.target.kind);
  return isNamedLikeFunction && mayBeFunction ? ANYTHING : NOTHING;
}

/** `templates` are the declarations whose parameters the type may name. */
export function shapesOfType(
  type: Expression | undefined,
  templates: readonly Templated[],
  depth = 0,
): readonly Shape[] {
  if (!type || depth > MAX_DEPTH) return ANYTHING;
  const derived = (element: Expression, suffix: string): Shape[] =>
    shapesOfType(element, templates, depth + 1).map((shape) => (shape === RANGE ? ANY : shape) + suffix);
  switch (type.kind) {
    case 'qualifiedType':
      return shapesOfType(type.type, templates, depth + 1);
    case 'basicType':
      return [shapeOfBasic(basic(type.keyword))];
    case 'pointerType':
      return derived(type.type, '*');
    case 'index':
      return isKeyType(type.arguments.at(0), templates) ? ['<map>'] : derived(type.object, '[]');
    case 'functionType':
      return ['<function>'];
    case 'instance':
      return shapesOfType(type.template, [], depth + 1);
    case 'member':
      return [detach(type.name.text)];
    case 'identifier':
      return shapesOfName(type.text, templates, depth);
    default:
      return ANYTHING;
  }
}

/** `aliasOf` tells what the name of an alias stands for. */
export function receiverTest(type: DType, aliasOf: (name: string) => readonly Shape[] | undefined): ReceiverTest {
  const own = shapesOfValue(type);
  const test = (shape: Shape, depth: number): Truth => {
    const known = own.get(shape);
    if (known) return known;
    if (shape === ANY || own.has(UNKNOWN_TYPE)) return 'maybe';
    const [name] = shape.split(/[[*]/, 1);
    const targets = depth < MAX_DEPTH ? aliasOf(name) : undefined;
    return (targets ?? []).map((target) => test(target + shape.slice(name.length), depth + 1)).reduce(either, 'no');
  };
  return (shapes) => shapes.map((shape) => test(shape, 0)).reduce(either, 'no');
}

function firstParameterShapes(node: FunctionDeclaration, templates: readonly Templated[]): readonly Shape[] {
  const first = node.role === 'function' && node.name.text !== 'main' ? node.parameters.at(0) : undefined;
  if (!first) return NOTHING;
  const shapes = shapesOfType(first.type, templates);
  return first.isVariadic ? [...shapes, ...shapes.map((shape) => shape.replace(/\[]$/, ''))] : shapes;
}

function shapesOfName(name: string, templates: readonly Templated[], depth: number): readonly Shape[] {
  for (const { templateParameters } of templates) {
    const parameter = templateParameters?.find((each) => each.name.text === name);
    if (!parameter) continue;
    if (parameter.specialization) return shapesOfType(parameter.specialization, templates, depth + 1);
    const demands = templates.map(
      ({ constraint }) => constraint && shapesDemandedBy(constraint, name, templates, depth),
    );
    return demands.find(Boolean) ?? ANYTHING;
  }
  return RUNTIME_ALIASES.get(name) ?? [detach(name)];
}

/** Undefined if the condition tells nothing about the template parameter of that name. */
function shapesDemandedBy(
  condition: Expression,
  name: string,
  templates: readonly Templated[],
  depth: number,
): readonly Shape[] | undefined {
  if (depth > MAX_CONDITION_DEPTH) return undefined;
  const demandOf = (part: Expression): readonly Shape[] | undefined =>
    shapesDemandedBy(part, name, templates, depth + 1);
  switch (condition.kind) {
    case 'parenthesized':
      return demandOf(condition.inner);
    case 'binary': {
      if (condition.operator !== '&&' && condition.operator !== '||') return undefined;
      const [left, right] = [demandOf(condition.left), demandOf(condition.right)];
      if (condition.operator === '&&') return left ?? right;
      return left || right ? [...new Set([...(left ?? ANYTHING), ...(right ?? ANYTHING)])] : undefined;
    }
    case 'instance': {
      const { template, arguments: values } = condition;
      const [trait, subject] =
        template.kind === 'identifier' && template.text === 'allSatisfy' ? values : [template, values[0]];
      return trait?.kind === 'identifier' && isAbout(subject, name) ? TRAITS.get(trait.text) : undefined;
    }
    case 'is': {
      const { type, specialization } = condition;
      const isPlain = specialization && condition.templateParameters.length === 0 && isAbout(type, name);
      if (!isPlain) return undefined;
      if (specialization.kind === 'keyword') return [`<${specialization.keyword}>`];
      return shapesOfType(
        specialization,
        templates.map((each) => ({ ...each, constraint: undefined })),
        1,
      );
    }
    default:
      return undefined;
  }
}

/** `T`, `Unqual!T`, `const T`, or `T[0]` of a sequence. */
function isAbout(subject: Expression | undefined, name: string): boolean {
  const isUnqual =
    subject?.kind === 'instance' && subject.template.kind === 'identifier' && subject.template.text === 'Unqual';
  const isItem = subject?.kind === 'index' && subject.arguments.length === 1;
  const inner = isUnqual
    ? subject.arguments.at(0)
    : isItem
      ? subject.object
      : subject?.kind === 'qualifiedType'
        ? subject.type
        : subject;
  return inner?.kind === 'identifier' && inner.text === name;
}

function isKeyType(index: Expression | undefined, templates: readonly Templated[]): boolean {
  if (index?.kind !== 'identifier') return index?.kind === 'basicType' || index?.kind === 'qualifiedType';
  const parameter = templates
    .flatMap((each) => each.templateParameters ?? [])
    .find(({ name }) => name.text === index.text);
  return parameter ? parameter.form === 'type' : RUNTIME_ALIASES.has(index.text) || /^[A-Z][a-z]/.test(index.text);
}

function shapeOfBasic(type: DType): Shape {
  if (type.kind === 'basic' && type.name === 'void') return ANY;
  if (type.kind === 'basic' && type.name === 'bool') return '<bool>';
  return isCharacter(type) ? '<character>' : isFloating(type) ? '<floating>' : '<integer>';
}

/** The shapes that the value has, and with `maybe` those that it converts to. */
function shapesOfValue(first: DType): Map<Shape, Truth> {
  const shapes = new Map<Shape, Truth>();
  const add = (shape: Shape, truth: Truth = 'yes'): unknown =>
    shapes.set(shape, either(shapes.get(shape) ?? 'no', truth));
  for (const type of typesBehind(first, true)) {
    for (const shape of spellingsOf(type)) add(shape);
    if (isArray(type)) add(RANGE, type.kind === 'slice' ? 'yes' : 'no');
    if (type.kind === 'basic' && !isFloating(type))
      for (const wider of ['<integer>', '<floating>']) add(wider, 'maybe');
    if (type.kind !== 'aggregate') continue;
    add(RANGE, both(hasMember(type, 'front'), hasMember(type, 'popFront')));
    add('<opApply>', hasMember(type, 'opApply'));
  }
  return shapes;
}

function spellingsOf(type: DType): Shape[] {
  if (type.kind === 'pointer' || isArray(type)) {
    const { element } = type;
    const behind = element.kind === 'aggregate' ? typesBehind(element, false) : [element];
    const inner = element.kind === 'unknown' ? [] : behind.flatMap(spellingsOf);
    return [ANY, ...inner].map((shape) => shape + (type.kind === 'pointer' ? '*' : '[]'));
  }
  if (type.kind === 'aggregate') return [type.node.name?.text ?? '', `<${type.node.keyword}>`];
  if (type.kind === 'enum') return [type.node.name?.text ?? '', '<enum>'];
  return [type.kind === 'basic' ? shapeOfBasic(type) : `<${type.kind}>`];
}

export const RANGE = '<range>';
const ANY = '<any>';
const UNKNOWN_TYPE = '<unknown>';
const ANYTHING = [ANY];
const NOTHING: readonly Shape[] = [];
const STRINGS = ['<character>[]'];
const MAX_DEPTH = 4;
const MAX_CONDITION_DEPTH = 30;

const RUNTIME_ALIASES = byName([
  ['string wstring dstring', STRINGS],
  ['size_t ptrdiff_t c_long c_ulong', ['<integer>']],
]);

/** What the traits of Phobos let through. */
const TRAITS = byName([
  ['isInputRange isForwardRange isBidirectionalRange isRandomAccessRange hasSlicing hasLength', [RANGE]],
  ['isSomeFiniteCharInputRange isSomeString isNarrowString isConvertibleToString isExactSomeString', STRINGS],
  ['isArray isDynamicArray isStaticArray', [`${ANY}[]`]],
  ['isIterable', [RANGE, `${ANY}[]`, '<map>', '<opApply>']],
  ['isAssociativeArray', ['<map>']],
  ['isIntegral isUnsigned', ['<integer>']],
  ['isFloatingPoint', ['<floating>']],
  ['isNumeric isSigned', ['<integer>', '<floating>']],
  ['isSomeChar', ['<character>']],
  ['isBoolean', ['<bool>']],
  ['isPointer', [`${ANY}*`]],
  ['isDelegate isFunctionPointer isSomeFunction', ['<function>']],
]);

function byName(rows: readonly (readonly [string, readonly Shape[]])[]): Map<string, readonly Shape[]> {
  return new Map(rows.flatMap(([names, shapes]) => names.split(' ').map((name) => [name, shapes] as const)));
}
