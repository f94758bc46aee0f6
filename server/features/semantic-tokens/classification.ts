import type { ModuleTable } from '../../modules/lookup/module-table';
import { likeliest, meaningOfSymbol, resolveIn, targetOf } from '../../semantic';
import type { Answer, ResolvedInTree, Target } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import type { SemanticToken, TokenModifier, TokenType } from './token';

/** Gives the tokens for the names of one run over a file, which must come in source order. */
export class NameClassifier {
  /** What each alias stands for, by its place. */
  private readonly aliases = new Map<string, TokenType | undefined>();
  private readonly inLibrary = new Map<string, boolean>();
  private previous: SemanticToken | undefined;

  constructor(private readonly table: ModuleTable) {}

  tokenOf(use: ResolvedInTree): SemanticToken | undefined {
    const token = this.classify(use);
    this.previous = token ?? this.previous;
    return token;
  }

  private classify(use: ResolvedInTree): SemanticToken | undefined {
    const { name, path } = use;
    const { start, end, answer, isDeclaration } = name;
    const parent = path[path.length - 2];
    // The name of a constructor is a keyword.
    if (isDeclaration && parent.kind === 'function' && parent.role !== 'function') return undefined;
    if (!tellsKind(answer)) return undefined;
    const targets = likeliest(answer);
    if (targets.length === 0) return answer.kind === 'found' ? this.undeclared(use) : undefined;
    const type = isAttribute(path) ? 'decorator' : this.typeOf(targets[0], use);
    if (!type) return undefined;
    const modifiers = storageModifiersOf(targets, type);
    if (isDeclaration) modifiers.push('declaration');
    if (answer.kind === 'found' && isDeprecatedUse(targets, use)) modifiers.push('deprecated');
    if (!LOCAL_TYPES.includes(type) && this.isInLibrary(targets[0].path)) modifiers.push('defaultLibrary');
    return { start, end, type, modifiers };
  }

  /** A package, or a built-in property. */
  private undeclared({ name: { start, end }, path }: ResolvedInTree): SemanticToken | undefined {
    const [parent, word] = path.slice(-2);
    const text = 'text' in word ? word.text : '';
    if (text.startsWith('_')) return undefined;
    const object = parent.kind === 'member' && parent.name === word ? parent.object : undefined;
    const isInPackage = this.previous?.type === 'namespace' && this.previous.end === object?.end;
    const isPackage = !object || (isInPackage && text !== 'stringof' && text !== 'mangleof');
    return { start, end, type: isPackage ? 'namespace' : 'property', modifiers: [] };
  }

  private typeOf(target: Target, use: ResolvedInTree): TokenType | undefined {
    if (target.kind === 'label') return undefined;
    if (target.kind === 'parameter') return 'parameter';
    if (target.kind === 'templateParameter') return 'typeParameter';
    if (target.role !== 'alias') return TYPES[target.role];
    const key = `${target.offset} ${target.path}`;
    if (!this.aliases.has(key)) this.aliases.set(key, typeBehindAlias(use));
    return this.aliases.get(key);
  }

  private isInLibrary(path: string): boolean {
    let answer = this.inLibrary.get(path);
    if (answer === undefined) this.inLibrary.set(path, (answer = this.table.ownerOf(path) === 'stdlib'));
    return answer;
  }
}

const TYPES: Record<Exclude<Target['role'], 'alias'>, TokenType> = {
  module: 'namespace',
  class: 'class',
  interface: 'interface',
  struct: 'struct',
  union: 'struct',
  enum: 'enum',
  enumMember: 'enumMember',
  template: 'macro',
  mixin: 'namespace',
  function: 'function',
  method: 'method',
  variable: 'variable',
  field: 'property',
  constant: 'variable',
};

const LOCAL_TYPES: readonly TokenType[] = ['parameter', 'typeParameter'];

/** A declaration in sight is worth a colour even if one out of sight may hide it. A guess behind a dot is not. */
function tellsKind(answer: Answer<Target>): boolean {
  if (answer.kind !== 'unknown') return answer.kind === 'found';
  return answer.reason !== 'unknown type' && answer.reason !== 'opDispatch';
}

/** The `A` of `@A`, `@A(1)` and `@A!1`. */
function isAttribute(path: readonly Node[]): boolean {
  const { start } = path[path.length - 1];
  let index = path.length - 2;
  while (path[index].start === start && (path[index].kind === 'call' || path[index].kind === 'instance')) index--;
  const holder = path[index];
  return holder.kind === 'attribute' && holder.keyword === '@' && holder.start + 1 === start;
}

function storageModifiersOf(targets: readonly Target[], type: TokenType): TokenModifier[] {
  const allHave = (...words: string[]): boolean =>
    targets.every(({ storage }) => storage.some((word) => words.includes(word)));
  const modifiers: TokenModifier[] = [];
  const isValue = type === 'variable' || type === 'property' || type === 'parameter';
  if (isValue && allHave('const', 'immutable', 'enum', 'in')) modifiers.push('readonly');
  if ((type === 'property' || type === 'method') && allHave('static', '__gshared')) modifiers.push('static');
  if (allHave('abstract')) modifiers.push('abstract');
  return modifiers;
}

/** Overloads are chosen only where that decides it. */
function isDeprecatedUse(targets: readonly Target[], { path, scope }: ResolvedInTree): boolean {
  if (!targets.some(isDeprecated)) return false;
  if (targets.every(isDeprecated)) return true;
  const chosen = resolveIn(path, scope())?.chosen();
  return chosen?.kind === 'found' && chosen.symbols.length > 0 && chosen.symbols.map(targetOf).every(isDeprecated);
}

function isDeprecated(target: Target): boolean {
  return target.isDeprecated || target.via?.[0].isDeprecated === true;
}

function typeBehindAlias({ path, scope }: ResolvedInTree): TokenType | undefined {
  const answer = resolveIn(path, scope())?.answer;
  const symbol = answer && likeliest(answer).at(0);
  if (!symbol) return undefined;
  const meaning = meaningOfSymbol(symbol);
  switch (meaning.kind) {
    case 'value':
      return 'variable';
    case 'module':
    case 'namespace':
      return 'namespace';
    case 'overloads': {
      const { role } = targetOf(meaning.symbols[0]);
      return role === 'alias' ? 'type' : TYPES[role];
    }
    default:
      return symbol.node.kind === 'alias' ? 'type' : undefined;
  }
}
