import { parseModule } from '../../syntax/parser/module';
import type { Node } from '../../syntax/tree/nodes';
import { evaluate } from '../expressions/evaluate';
import { UNKNOWN, type Meaning, type Scope } from '../model';

/** What `unaryFun` and `binaryFun` of Phobos make of their argument: of `"a < b"`, the lambda `(a, b) => a < b`. */
export function functionFrom(argument: Meaning, parameters: string, home: Scope): Meaning {
  if (argument.kind === 'overloads') return argument;
  if (argument.kind !== 'value') return UNKNOWN;
  if (argument.type.kind === 'function' || argument.type.kind === 'aggregate') return argument;
  if (typeof argument.constant !== 'string') return UNKNOWN;
  const text = `alias f = (${parameters}) => ${argument.constant};`;
  let scope = home.children?.get(text);
  if (!scope) {
    const node = parseModule(text);
    scope = home.resolver.newScope({ ...home, node, parent: home, isInstance: true });
    (home.children ??= new Map()).set(text, scope);
  }
  const alias = scope.node.kind === 'module' ? scope.node.members.at(0) : undefined;
  if (alias?.kind !== 'alias') return UNKNOWN;
  bodies.set(alias.target, argument.constant);
  return evaluate(alias.target, scope);
}

/** The string that `functionFrom` made the lambda of. Undefined for any other node. */
export function stringOfLambda(node: Node): string | undefined {
  return bodies.get(node);
}

const bodies = new WeakMap<Node, string>();
