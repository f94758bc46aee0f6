// Which of many listed functions `value.f` can call. Overload matching decides, as it does for a written call.
import { both, either, type Truth } from '../../conditions/truth';
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Description } from '../../syntax/declarations/description';
import { isTypeName, signaturesOf, takesAnything } from '../../syntax/declarations/first-parameter';
import type { FirstParameter } from '../../syntax/declarations/first-parameter';
import { parseModule } from '../../syntax/parser/module';
import { typeOfMeaning } from '../expressions/evaluate';
import type { DSymbol, DType, Meaning, Scope, TypeOfKind } from '../model';
import { rankCall } from '../overloads/overloads';
import { bodyScope, moduleScopeFor } from '../scopes/scopes';
import { MatchLevel } from '../types/conversions';
import { typeText } from '../types/type-text';
import { importedThrough } from './exports';
import { listVisibleNames, type VisibleName } from './listings';
import { entriesIn } from './lookup';
import { typesBehind } from './members';

/** `specific`: the function is made for the value's type. `general`: it takes anything, converts the value, or may take it. */
export type ReceiverMatch = 'specific' | 'general' | 'none';

/**
 * How each function suits the value before the dot at that offset. A library is too large to keep parsed, so a function
 * is tried by the first parameter that its index has. Its declaration is read, within a budget, only if that names the
 * value's type or an alias, or leaves the question open for one of the project's own. `listed` are all the names that are visible behind a dot, if the caller has them.
 */
export function* matchReceiver(
  receiver: Meaning,
  functions: readonly Description[],
  from: Scope,
  offset: number,
  listed?: ReadonlyMap<string, VisibleName>,
): Work<Map<Description, ReceiverMatch>> {
  const type = typeOfMeaning(receiver);
  if (type.kind === 'unknown') {
    return new Map(functions.map((each) => [each, each.firstParameters.length > 0 ? 'general' : 'none']));
  }
  const ownTypes = declaredTypesIn(type, 0);
  const ownNames = ownTypes.map(({ node }) => node.name?.text);
  const matcher = new ReceiverMatcher(receiver, from, signatureMemoFor(receiver, ownTypes, from.resolver.table));
  const typeNames = new Set(functions.flatMap(({ firstParameters }) => firstParameters.filter(isTypeName)));
  const visible =
    listed ??
    (typeNames.size > 0 ? yield* listVisibleNames(from, offset, (name) => typeNames.has(name), 'ufcs') : undefined);
  const mayFit = (name: string): boolean =>
    ownNames.includes(name) ||
    visible?.get(name)?.overloads[0].kind === 'alias' ||
    (type.kind === 'basic' && C_ALIAS.test(name));

  const paths = new Set(functions.map(({ path }) => path));
  const projectPaths = new Set([...paths].filter((path) => from.resolver.table.ownerOf(path) === 'project'));

  const matches = new Map<Description, ReceiverMatch>();
  for (const each of functions) {
    const { firstParameters, path } = each;
    const tried = firstParameters.filter((first) => !isTypeName(first)).map((first) => matcher.byFirstParameter(first));
    let { truth, isSpecific } = bestOf(tried);
    if (firstParameters.some((first) => isTypeName(first) && mayFit(first))) {
      const declared = matcher.byDeclaration(each);
      truth = either(truth, declared.truth);
      isSpecific ||= declared.isSpecific || firstParameters.some((first) => ownNames.includes(first));
    } else if (truth !== 'no' && !isSpecific && projectPaths.has(path)) {
      truth = matcher.byDeclaration(each).truth;
    }
    matches.set(each, truth === 'no' ? 'none' : isSpecific ? 'specific' : 'general');
    if (matches.size % FUNCTIONS_BETWEEN_PAUSES === 0) yield;
  }
  return matches;
}

interface Acceptance {
  readonly truth: Truth;
  readonly isSpecific: boolean;
}

type DeclaredType = TypeOfKind<'aggregate' | 'enum'>;
type SignatureMemo = Map<string, Acceptance>;

/** Lives for one list. */
class ReceiverMatcher {
  private readonly parsedPaths = new Set<string>();
  private readonly traitScope: Scope;
  private charactersLeft = MAX_PARSED_CHARACTERS;
  private stepsLeft = MAX_DECLARATION_STEPS;

  constructor(
    private readonly receiver: Meaning,
    private readonly from: Scope,
    private readonly signatures: SignatureMemo,
  ) {
    const parts = { parent: undefined, bindings: undefined, site: undefined, isInstance: false, isExact: true };
    this.traitScope = from.resolver.newScope({ ...from, ...parts, node: parseModule(TRAIT_MODULE), role: 'body' });
  }

  byFirstParameter(parameter: FirstParameter): Acceptance {
    return this.remembered(`whole ${parameter}`, () => this.byAllSignatures(parameter));
  }

  /** What the standard library declares lasts as long as the memo. An answer that the budget cut off is not kept. */
  byDeclaration(description: Description): Acceptance {
    const { path, offset } = description;
    const key = `${offset} ${path}`;
    const acceptance = this.signatures.get(key) ?? this.byReadDeclaration(description);
    if (acceptance !== UNDECIDED && this.from.resolver.table.ownerOf(path) === 'stdlib')
      this.signatures.set(key, acceptance);
    return acceptance;
  }

  private remembered(key: string, work: () => Acceptance): Acceptance {
    let acceptance = this.signatures.get(key);
    if (!acceptance) this.signatures.set(key, (acceptance = work()));
    return acceptance;
  }

  private byAllSignatures(parameter: FirstParameter): Acceptance {
    if (takesAnything(parameter)) return UNDECIDED;
    let [truth, isSpecific]: [Truth, boolean] = ['yes', false];
    for (const signature of signaturesOf(parameter)) {
      const acceptance = this.bySignature(signature);
      truth = both(truth, acceptance.truth);
      if (truth === 'no') return acceptance;
      isSpecific ||= acceptance.isSpecific && !takesAnything(signature);
    }
    return { truth, isSpecific };
  }

  private byReadDeclaration({ name, path, offset }: Description): Acceptance {
    const { resolver } = this.from;
    const isAffordable = this.stepsLeft > 0 && (this.parsedPaths.has(path) || this.charactersLeft > 0);
    const source = isAffordable ? resolver.table.files.source(path) : undefined;
    if (!source) return UNDECIDED;
    if (!this.parsedPaths.has(path)) this.charactersLeft -= resolver.treeOf(source).end;
    this.parsedPaths.add(path);
    const stepsBefore = resolver.totalSteps;
    const symbols = entriesIn(moduleScopeFor(source, this.from), name, Infinity, 'active')
      .filter((symbol) => symbol.name.start === offset)
      .flatMap(importedThrough)
      .filter(({ node }) => node.kind !== 'importBinding');
    const acceptance = symbols.length > 0 ? this.bySymbols(symbols, true) : UNDECIDED;
    this.stepsLeft -= resolver.totalSteps - stepsBefore;
    return acceptance;
  }

  private bySignature(signature: string): Acceptance {
    return this.remembered(signature, () => {
      const scope = bodyScope(this.traitScope, parseModule(`void f${signature};`));
      const symbols = entriesIn(scope, 'f', Infinity, 'active');
      return symbols.length > 0 ? this.bySymbols(symbols, false) : UNDECIDED;
    });
  }

  /** With `isPartial`, further arguments may follow, so that no match is sure. */
  private bySymbols(symbols: readonly DSymbol[], isPartial: boolean): Acceptance {
    const { receiver } = this;
    this.from.resolver.begin();
    const isNumber = typeOfMeaning(receiver).kind === 'basic';
    const matches = rankCall({ kind: 'overloads', symbols, receiver, isPartial }, []);
    return bestOf(
      matches
        .filter(({ callable }) => callable?.node.parameters.length)
        .map(({ truth, level, types }) => {
          const fits = isPartial ? truth !== 'no' && types.at(0)?.kind !== 'unknown' : truth === 'yes';
          return { truth, isSpecific: fits && (!isNumber || level > MatchLevel.converted) };
        }),
    );
  }
}

/**
 * For a type that only the language and the installed standard library define, no edit of the project changes an
 * answer. Those hang on the table and are dropped with it. Any other type gets an empty memo.
 */
function signatureMemoFor(
  receiver: Meaning,
  ownTypes: readonly DeclaredType[],
  table: ModuleTable & { [MEMOS]?: Map<string, SignatureMemo> },
): SignatureMemo {
  const paths = ownTypes.map(({ scope }) => (scope.isInstance ? undefined : scope.source.path));
  const isInstalled = [table.find('std.traits'), ...paths].every((path) => path && table.ownerOf(path) === 'stdlib');
  const isPlain = receiver.kind === 'value' && receiver.constant === undefined && receiver.form !== 'literal';
  if (!isInstalled || !isPlain || !isSpelledOut(receiver.type)) return new Map();
  const key = [typeText(receiver.type), receiver.form, ...paths].join();
  const memos = (table[MEMOS] ??= new Map<string, SignatureMemo>());
  const memo = memos.get(key) ?? new Map<string, Acceptance>();
  if (memos.size < MAX_MEMOS) memos.set(key, memo);
  return memo;
}

/** Whether its text tells it from every other type of the same modules. */
function isSpelledOut(type: DType): boolean {
  if (type.kind === 'slice' || type.kind === 'pointer') return isSpelledOut(type.element);
  return type.kind === 'basic' || type.kind === 'aggregate' || type.kind === 'enum';
}

function bestOf(all: readonly Acceptance[]): Acceptance {
  return { truth: all.map(({ truth }) => truth).reduce(either, 'no'), isSpecific: all.some((each) => each.isSpecific) };
}

/** The declared types that a type is built from or can stand in for. */
function declaredTypesIn(whole: DType, depth: number): DeclaredType[] {
  return typesBehind(whole, true).flatMap((type) => {
    if (type.kind === 'aggregate' || type.kind === 'enum') return type;
    return 'element' in type && depth < MAX_DEPTH ? declaredTypesIn(type.element, depth + 1) : [];
  });
}

/** Where a signature from the index is read. It repeats a private trait of `std.file`. The mixin makes any other name unknown, and not an error. */
const TRAIT_MODULE = `import std.range.primitives, std.traits, std.meta; mixin(more);
  enum isSomeFiniteCharInputRange(R) = isInputRange!R && isSomeChar!(ElementEncodingType!R);`;
/** The runtime's names for the integers of C. */
const C_ALIAS = /^c_|_t$/;
const UNDECIDED: Acceptance = { truth: 'maybe', isSpecific: false };
const MAX_PARSED_CHARACTERS = 1_000_000;
const MAX_DECLARATION_STEPS = 5000;
const MEMOS = Symbol('signature memos');
const MAX_MEMOS = 32;
const MAX_DEPTH = 4;
const FUNCTIONS_BETWEEN_PAUSES = 50;
