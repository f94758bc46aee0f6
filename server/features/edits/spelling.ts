import type { SourceFile } from '../../files/source-file';
import { argumentsOfInstance, enclosing, evaluate, fileOf, instanceOf, isAccessible, likeliest } from '../../semantic';
import { listQualifyingModules, lookUp, namedBy, outermost, symbolOfType, typeOfScope, typeText } from '../../semantic';
import type { DSymbol, DType, Meaning, Scope } from '../../semantic';
import { excerptOf } from '../../syntax/excerpt';
import type { Expression, Node, TemplateParameter } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { applyEdits } from './edit';

/** The template arguments of an instance as they are written, and the scope that they are written in. */
export interface WrittenArguments {
  readonly nodes: readonly Expression[];
  readonly scope: Scope;
}

/**
 * Writes names, types and code from elsewhere so that they mean the same at one place, and notes the imports that this
 * needs. A result is undefined where that cannot be done, as for what is private.
 */
export class Speller {
  /** By name. */
  readonly imports = new Map<string, { readonly module: string; readonly name: string }>();

  /** `written` goes by the scope of an instance's parameters. It serves where an argument is no known type. */
  constructor(
    private readonly scope: Scope,
    private readonly offset: number,
    private readonly written: ReadonlyMap<Scope, WrittenArguments> = new Map(),
  ) {}

  /** One for the same place, whose imports are its own. */
  trial(): Speller {
    return new Speller(this.scope, this.offset, this.written);
  }

  /** The text of a node that stands in `home`, on one line. */
  code(root: Node, home: Scope): string | undefined {
    const edits: (Span & { text: string | undefined })[] = [];
    walk(root, (node, ancestors) => {
      const text = home.resolver.bounded<string | null | undefined>(undefined, () => this.replacementOf(node, home));
      if (text === null) return true;

      const needsBrackets = isBareArgument(node, ancestors) && text !== undefined && !/^\w+$/.test(text);
      edits.push({
        start: node.start - root.start,
        end: node.end - root.start,
        text: needsBrackets ? `(${text})` : text,
      });
      return false;
    });
    const made = edits.flatMap(({ start, end, text }) => (text === undefined ? [] : { start, end, text }));
    if (made.length < edits.length) return undefined;
    const text = applyEdits(home.source.text.slice(root.start, root.end), made);
    return excerptOf(text, { start: 0, end: text.length }, Infinity);
  }

  type(type: DType): string | undefined {
    return this.scope.resolver.bounded(undefined, () => {
      if (type.kind === 'slice' && !type.qualifier && /^[wd]?string$/.test(typeText(type) ?? '')) return typeText(type);
      const text = this.unqualifiedType(type);
      return text && (type.qualifier?.split(' ') ?? []).reduceRight((inner, part) => `${part}(${inner})`, text);
    });
  }

  /** The shortest name that finds the symbol. */
  name(symbol: DSymbol): string | undefined {
    const { text } = symbol.name;
    const visible = likeliest(lookUp(text, this.scope, this.offset));
    if (visible.some(({ node }) => node === symbol.node)) return text;
    if (!isAccessible({ ...symbol, via: undefined }, this.scope)) return undefined;
    const holder = enclosing(
      symbol.scope,
      ({ node, parent }) => !parent || ['aggregate', 'enum', 'template', 'block'].includes(node.kind),
    );
    if (holder && !holder.parent) return this.moduleMember(symbol, fileOf(holder.source), visible.length > 0);
    const outer = holder && this.holder(holder);
    return outer && `${outer}.${text}`;
  }

  /** Null if the node may stay as it is, but for what is inside it. */
  private replacementOf(node: Node, home: Scope): string | null | undefined {
    if (node.kind === 'lambda') return undefined;
    const operand = node.kind === 'intrinsic' && node.keyword === 'typeof' ? node.arguments.at(0) : undefined;
    if (operand?.kind === 'keyword' && (operand.keyword === 'this' || operand.keyword === 'super'))
      return this.meaning(evaluate(node as Expression, home));
    const isQualified = node.kind === 'member' && (!node.object || evaluate(node.object, home).kind === 'module');
    if (node.kind !== 'identifier' && !isQualified) return null;
    const symbol = likeliest(namedBy(node, home, home.source.text[node.end] === '!').answer()).at(0);
    if (!symbol) return home.source.text.slice(node.start, node.end);
    if (symbol.node.kind === 'templateParameter') return this.argumentFor(symbol, symbol.node);
    // The variable of a `static foreach` around the code.
    if (symbol.node.kind === 'parameter' && symbol.scope.bindings) return this.meaning(evaluate(node, home));
    const isOwnInstance =
      symbol.node.kind === 'aggregate' &&
      symbol.node.templateParameters &&
      !/^\s*!/.test(home.source.text.slice(node.end, node.end + 9));
    const name = isOwnInstance ? undefined : this.name(symbol);
    const meaning = name === undefined ? evaluate(node, home) : undefined;
    return meaning ? this.meaning(meaning) : name;
  }

  private argumentFor(symbol: DSymbol, parameter: TemplateParameter): string | undefined {
    const { node, bindings } = symbol.scope;
    const written = this.written.get(symbol.scope);
    if (!written && !bindings) return this.name(symbol);
    const index = ('constraint' in node ? node.templateParameters?.indexOf(parameter) : undefined) ?? -1;
    const isSpread = (each: Expression): boolean => !!written && evaluate(each, written.scope).kind === 'sequence';
    if (written && index >= 0 && !parameter.specialization && !written.nodes.slice(0, index + 1).some(isSpread)) {
      const nodes = written.nodes.slice(index, parameter.form === 'sequence' ? undefined : index + 1);
      const texts = nodes.map((each) => this.argument(each, written.scope, parameter));
      if (parameter.form === 'sequence' || nodes.length > 0) return this.sequence(texts);
      if (parameter.defaultValue) return this.argument(parameter.defaultValue, symbol.scope, parameter);
    }
    const bound = bindings?.get(parameter);
    const given = written?.nodes.at(index);
    return (bound && this.meaning(bound)) ?? (written && given && this.argument(given, written.scope, parameter));
  }

  /** In a form that keeps its meaning when `[]` or an operator follows. */
  private argument(node: Expression, home: Scope, { form }: TemplateParameter): string | undefined {
    const inner = this.code(node.kind === 'qualifiedType' ? node.type : node, home);
    if (inner === undefined) return undefined;
    if (node.kind === 'qualifiedType') return `${node.qualifier}(${inner})`;
    return form !== 'type' && ['binary', 'ternary', 'unary', 'cast'].includes(node.kind) ? `(${inner})` : inner;
  }

  private sequence(items: readonly (string | undefined)[]): string | undefined {
    if (items.includes(undefined)) return undefined;
    if (items.length === 1) return items[0];
    if (likeliest(lookUp('AliasSeq', this.scope, this.offset)).length === 0)
      this.imports.set('AliasSeq', { module: 'std.meta', name: 'AliasSeq' });
    return `AliasSeq!(${items.join(', ')})`;
  }

  private meaning(meaning: Meaning): string | undefined {
    if (meaning.kind === 'type') return this.type(meaning.type);
    if (meaning.kind === 'sequence') return this.sequence(meaning.items.map((item) => this.meaning(item)));
    if (meaning.kind === 'overloads') return meaning.templateArguments ? undefined : this.name(meaning.symbols[0]);
    if (meaning.kind !== 'value' || meaning.constant === undefined) return undefined;
    const { type, constant } = meaning;
    if (typeof constant === 'object') return undefined;
    const literal = typeof constant === 'string' ? JSON.stringify(constant) : String(constant);
    if (type.kind !== 'enum') return literal;
    const name = this.type(type);
    return name && `cast(${name}) ${literal}`;
  }

  private unqualifiedType(type: DType): string | undefined {
    if (type.kind === 'unknown') return undefined;
    if (type.kind === 'basic') return typeText({ ...type, qualifier: undefined });
    if (type.kind === 'function')
      return type.node.kind === 'functionType' ? this.code(type.node, type.scope) : undefined;
    if (type.kind === 'aggregate' || type.kind === 'enum') {
      const instance = instanceOf(type);
      const symbol = symbolOfType(type).at(0);
      return instance ? this.instance(instance) : symbol && this.name(symbol);
    }
    const element = this.type(type.element);
    if (!element || type.kind === 'pointer') return element && `${element}*`;
    const index = type.kind === 'slice' ? '' : type.kind === 'staticArray' ? type.length : this.type(type.key);
    return index === undefined ? undefined : `${element}[${index}]`;
  }

  /** What stands before the dot of a member of that scope. */
  private holder(members: Scope): string | undefined {
    const { node, parent } = members;
    if (node.kind === 'enum') return this.type({ kind: 'enum', node, scope: members });
    if (node.kind !== 'template') return this.meaning(typeOfScope(members));
    // What is mixed in is a member of its host.
    if (parent?.site === undefined) return parent && this.instance(parent);
    return parent.parent?.parent && this.holder(parent.parent);
  }

  /** `head` is the scope of its template parameters. */
  private instance(head: Scope): string | undefined {
    const { node, parent } = head;
    if ((node.kind !== 'aggregate' && node.kind !== 'template') || !node.name || !parent) return undefined;
    const name = this.name({ node, name: node.name, scope: parent });
    const written = this.written.get(head);
    const values = written
      ? written.nodes.map((each) => this.code(each, written.scope))
      : head.bindings
        ? argumentsOfInstance(head).map((each) => this.meaning(each))
        : (node.templateParameters ?? []).map((each) => this.name({ node: each, name: each.name, scope: head }));
    if (!name || values.includes(undefined)) return undefined;
    return /^\w+$/.test(values.join()) ? `${name}!${values[0]}` : `${name}!(${values.join(', ')})`;
  }

  private moduleMember({ node, name: { text } }: DSymbol, file: SourceFile, isHidden: boolean): string {
    const { scope } = this;
    const module = scope.resolver.table.nameOf(file);
    if (!isHidden && (this.imports.get(text)?.module ?? module) === module) {
      this.imports.set(text, { module, name: text });
      return text;
    }
    const global = likeliest(lookUp(text, outermost(scope), this.offset));
    if (global.length === 1 && global[0].node === node) return `.${text}`;
    const isImported = listQualifyingModules(scope).some(({ name }) => name === module);
    return isImported ? `${module}.${text}` : `imported!"${module}".${text}`;
  }
}

/** The `b` of `a!b`. */
function isBareArgument(node: Node, ancestors: readonly Node[]): boolean {
  const parent = ancestors.at(-1);
  return parent?.kind === 'instance' && parent.open < 0 && parent.template !== node;
}
