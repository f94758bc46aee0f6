import { basesOf, blindSpotOfScope, instanceOf, isInterface, likeliest, methodsOf, namedBy } from '../../semantic';
import { evaluate, qualifierOfMethod, takesPlaceOf } from '../../semantic';
import type { ClassType, Method, Scope } from '../../semantic';
import { Speller, type WrittenArguments } from '../edits/spelling';

export interface MissingMethods {
  /** For each method to write, the declarations in the bases that it will satisfy. */
  readonly groups: readonly (readonly Method[])[];
  /** The names of which a base class has further overloads, which the new methods would hide. */
  readonly hiding: ReadonlySet<string>;
  /** A mixin that cannot be expanded may hold some of them, or ask for more. */
  readonly isUncertain: boolean;
  /** For the body of the class. */
  readonly speller: Speller;
}

/** What the interfaces and abstract bases of a class ask for and do not get. Undefined if a base is not known. */
export function missingMethodsOf(type: ClassType): MissingMethods | undefined {
  const written = new Map<Scope, WrittenArguments>();
  const types = ancestryOf(type, written);
  if (!types) return undefined;
  const speller = new Speller(type.scope, type.node.end - 1, written);
  const classes = types.filter((each) => !isInterface(each)).map((each) => methodsOf(each));
  const [own, inherited] = [classes[0], classes.slice(1).flat()];
  const isTakenBy = (wanted: Method, methods: readonly Method[]): boolean =>
    methods.some((method) => matches(method, wanted, speller, 'wider'));

  const wanted = classes.flatMap((methods, depth) =>
    methods.filter((each) => depth > 0 && isAbstract(each) && !isTakenBy(each, classes.slice(0, depth).flat())),
  );
  const direct = basesOf(type).flatMap((base) => ('scope' in base ? base.scope : []));
  for (const base of types.filter(isInterface)) {
    // An interface that the class names itself takes nothing from a base class.
    const candidates = direct.includes(base.scope) ? own : classes.flat();
    wanted.push(...methodsOf(base).filter((each) => !each.node.body && !isFinal(each) && !isTakenBy(each, candidates)));
  }

  const groups: Method[][] = [];
  for (const method of wanted.filter(({ isConditional }) => !isConditional)) {
    const isSame = ([first]: Method[]): boolean =>
      qualifierOfMethod(first) === qualifierOfMethod(method) && matches(first, method, speller, 'same');
    if (!groups.find(isSame)?.push(method)) groups.push([method]);
  }
  const names = new Set(groups.map(([{ name }]) => name.text));
  const isOverridden = (base: Method): boolean =>
    [...own, ...wanted].some((each) => matches(each, base, speller, 'same'));
  const hidden = inherited.filter((each) => names.has(each.name.text) && !isOverridden(each));
  const isUncertain = types.some(({ scope }) => blindSpotOfScope(scope)) || type.scope.resolver.isCutShort;
  return { groups, hiding: new Set(hidden.map(({ name }) => name.text)), isUncertain, speller };
}

/** The class and all its bases, a base class behind the class that derives from it. Notes their template arguments. */
function ancestryOf(first: ClassType, written: Map<Scope, WrittenArguments>): ClassType[] | undefined {
  const types = [first];
  for (const type of types) {
    const outside = type.scope.parent ?? type.scope;
    for (const node of type.node.bases) {
      const base = evaluate(node, outside);
      const head = base.kind === 'type' ? instanceOf(base.type) : undefined;
      if (node.kind !== 'instance' || !head || written.has(head)) continue;
      const isDirect = likeliest(namedBy(node.template, outside, true).answer()).some(
        (each) => each.node === head.node,
      );
      if (isDirect) written.set(head, { nodes: node.arguments, scope: outside });
    }
    for (const base of basesOf(type)) {
      if (base.kind !== 'aggregate' || types.length > MAX_BASES) return undefined;
      const isRootOfInterface = isInterface(type) && !isInterface(base);
      if (!isRootOfInterface && !types.some(({ scope }) => scope === base.scope)) types.push(base);
    }
  }
  return types;
}

const MAX_BASES = 200;

/** Where the types are not known well enough, as in a template, the way that they are written decides. */
function matches(method: Method, base: Method, speller: Speller, parameters: 'same' | 'wider'): boolean {
  const truth = takesPlaceOf(method, base, parameters);
  if (truth !== 'maybe') return truth === 'yes';
  const [own, wanted] = [method, base].map(({ node, scope }) =>
    node.parameters.map(({ type }) => type && shapeOf(speller.trial().code(type, scope))).join(),
  );
  const overloads = ({ scope, name }: Method): number =>
    scope.node.kind === 'aggregate' ? methodsOf({ kind: 'aggregate', node: scope.node, scope }, name.text).length : 0;
  const isOnlyCandidate = method.node.body !== undefined && overloads(base) === 1 && overloads(method) === 1;
  return own === wanted || (isOnlyCandidate && method.node.parameters.length === base.node.parameters.length);
}

/** A type without the names that a function type gives its parameters. */
function shapeOf(text = ''): string {
  return text.replace(/(?<=[\w\])*]) (?!(?:ref|scope)\b)\w+(?=[,)])/g, '').replace(/\s/g, '');
}

function isAbstract({ node }: Method): boolean {
  return node.modifiers.storage.includes('abstract');
}

function isFinal({ node }: Method): boolean {
  return node.modifiers.storage.includes('final');
}
