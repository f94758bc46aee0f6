// `.mangleof` of a type, by the D ABI. Libraries sort lists of types by it.
import type { TemplateParameter } from '../../syntax/tree/nodes';
import type { DType, Meaning, Qualifier, Scope } from '../model';
import { integerSizeOf, isClass, keyOfType, STRING } from '../types/types';
import { integerOfConstant } from './constants';
import { giveUp, type Frame } from './frame';

/** It gives up on function types, on what a function or a mixin declares, and on templates with alias arguments. */
export function mangledName(type: DType, frame: Frame): string {
  const mangler = new Mangler(frame);
  mangler.addType(type, undefined);
  return mangler.text;
}

class Mangler {
  text = '';
  /** Where each type and identifier was first written. Later ones refer back to that. */
  private readonly positions = new Map<string, number>();

  constructor(private readonly frame: Frame) {}

  /** A qualifier that the enclosing type has too is not written again. */
  addType(written: DType, outer: Qualifier | undefined): void {
    const type = normalized(written);
    if (type.qualifier !== outer) this.text += QUALIFIERS[type.qualifier ?? giveUp()];
    if (type.kind === 'basic' && type.name !== 'null') this.text += BASIC_TYPES[type.name] ?? giveUp();
    else if (!this.refersBack(`type ${keyOfType(type)}`)) this.frame.run.nested(() => this.addParts(type));
  }

  private addParts(type: DType): void {
    if (type.kind === 'unknown' || type.kind === 'function') giveUp();
    if (type.kind === 'basic') return void (this.text += 'n');
    if ('scope' in type) {
      this.text += type.kind === 'enum' ? 'E' : isClass(type) ? 'C' : 'S';
      return this.addScope(type.scope);
    }
    this.text += type.kind === 'staticArray' ? `G${type.length ?? giveUp()}` : DERIVED_TYPES[type.kind];
    if (type.kind === 'associativeArray') this.addKey(type.key);
    this.addType(type.element, type.qualifier);
  }

  /** The compiler makes what a key points to `const`. */
  private addKey(key: DType): void {
    const isKept = key.kind === 'basic' || (key.kind === 'slice' && key.element.qualifier === 'immutable');
    this.addType(isKept && !key.qualifier ? key : giveUp(), undefined);
  }

  private addScope(scope: Scope): void {
    const { node, parent, resolver, source } = scope;
    if (!parent) {
      const name = resolver.table.nameOf(source);
      // The classes of `object`, C files and C++ namespaces have rules of their own.
      if (name === 'object' || !/\.di?$/.test(source.path) || /\bextern\s*\(\s*C\+\+/.test(source.text)) giveUp();
      return name.split('.').forEach((part) => this.addIdentifier(part));
    }
    const isNamed = node.kind === 'aggregate' || node.kind === 'enum' || node.kind === 'template';
    if (!isNamed || !node.name || scope.site !== undefined) giveUp();
    this.frame.run.nested(() => this.addScope(parent));
    if (scope.role === 'template') {
      this.text += '__T';
      this.addIdentifier(node.name.text);
      for (const each of ('templateParameters' in node && node.templateParameters) || [])
        this.addArgument(each, scope.bindings?.get(each) ?? giveUp());
      this.text += 'Z';
    } else if (node.kind !== 'template') {
      this.addIdentifier(node.name.text);
    }
  }

  private addArgument(parameter: TemplateParameter, argument: Meaning): void {
    if (parameter.specialization || parameter.form === 'alias') giveUp();
    if (argument.kind === 'sequence') return argument.items.forEach((item) => this.addArgument(parameter, item));
    if (argument.kind === 'type') {
      this.text += 'T';
      return this.addType(argument.type, undefined);
    }
    if (argument.kind !== 'value' || parameter.form !== 'value' || argument.type.qualifier) giveUp();
    const { type, constant } = argument;
    this.text += 'V';
    this.addType(type, undefined);
    if (typeof constant === 'string' && keyOfType(type) === keyOfType(STRING) && /^[ -~]+$/.test(constant)) {
      this.text += `a${constant.length}_${Buffer.from(constant).toString('hex')}`;
    } else {
      const { value } = (integerSizeOf(type) && integerOfConstant(argument)) || giveUp();
      const signed = BigInt.asIntN(64, value);
      this.text += signed < 0 ? `N${-signed}` : `i${signed}`;
    }
  }

  private addIdentifier(name: string): void {
    if (!/^\w+$/.test(name)) giveUp();
    if (!this.refersBack(name)) this.text += `${name.length}${name}`;
  }

  /** The distance is written in base 26, with a small letter as its last digit. */
  private refersBack(key: string): boolean {
    const position = this.positions.get(key);
    if (position === undefined) {
      this.positions.set(key, this.text.length);
      return false;
    }
    const digits = (this.text.length - position).toString(26).split('');
    const letters = digits.map((digit) => String.fromCharCode(65 + parseInt(digit, 26))).join('');
    this.text += `Q${letters.slice(0, -1)}${letters.slice(-1).toLowerCase()}`;
    return true;
  }
}

/** A static array has the qualifier of its elements. */
function normalized(type: DType): DType {
  if (!('element' in type)) return type;
  const element = normalized(type.element);
  return { ...type, element, qualifier: type.kind === 'staticArray' ? element.qualifier : type.qualifier };
}

const DERIVED_TYPES = { pointer: 'P', slice: 'A', associativeArray: 'H' };

// prettier-ignore
const QUALIFIERS: Record<Qualifier, string> = {
  const: 'x', immutable: 'y', shared: 'O', inout: 'Ng', 'inout const': 'Ngx',
  'shared const': 'Ox', 'shared inout': 'ONg', 'shared inout const': 'ONgx',
};

// prettier-ignore
const BASIC_TYPES: Partial<Record<string, string>> = {
  void: 'v', bool: 'b', byte: 'g', ubyte: 'h', short: 's', ushort: 't', int: 'i', uint: 'k', long: 'l', ulong: 'm',
  float: 'f', double: 'd', real: 'e', char: 'a', wchar: 'u', dchar: 'w',
};
