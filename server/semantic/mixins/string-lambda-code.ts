// From a place inside a string that serves as a function, as in `sort!"a.x < b.x"`, to the code that Phobos makes of it.
import type { SourceFile } from '../../files/source-file';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { constantOf } from '../ctfe/constants';
import { instancesFromString } from '../instances/alias-arguments';
import { scopeInside } from '../instances/places';
import { declaredIn } from '../lookup/lookup';
import type { Meaning, Scope } from '../model';
import { rankCall } from '../overloads/overloads';
import type { Resolver } from '../resolver';
import { moduleScopeFor, scopeAlong, scopeOfPath } from '../scopes/scopes';
import { argumentsOfInstance } from '../templates/deduction';
import { eponymousOf, matchTemplate } from '../templates/templates';
import { codeAt, type QuotedCode } from './quoted-code';
import { mixinsFrom, pathsOfMixins } from './sites';

/**
 * The path ends in the literal. Undefined unless that is a template argument which reaches `unaryFun` or `binaryFun`.
 * It starts a new question to the resolver.
 */
export function stringLambdaCodeAt(
  resolver: Resolver,
  source: SourceFile,
  path: readonly Node[],
  offset: number,
): QuotedCode | undefined {
  const [parent, literal] = path.slice(-2);
  if (parent.kind !== 'instance' || literal.kind !== 'literal') return undefined;
  const scope = scopeOfPath(resolver, source, path);
  const value = constantOf(literal, scope);
  const call = value.kind === 'value' && typeof value.constant === 'string' && callOf(value.constant, path, scope);
  const inside = call && functionOf(call, value, scope);
  if (!inside) return undefined;
  const root = pathAt(resolver.treeOf(inside.source), inside.node.start);
  const around = root.slice(0, root.indexOf(inside.node));
  for (const below of pathsOfMixins(inside)) {
    const site = scopeAlong(scopeInside(inside, below[1]), below.slice(1));
    for (const mixin of mixinsFrom([...around, ...below], site)) {
      const code = mixin.expansion && codeAt(mixin, mixin.expansion, source, offset);
      if (code) return code;
    }
  }
  return undefined;
}

interface StringCall {
  readonly template: string;
  /** Those that replace `a` and `b`. */
  readonly names: readonly Meaning[];
  readonly values: readonly Meaning[];
}

function callOf(text: string, path: readonly Node[], scope: Scope): StringCall | undefined {
  const { instances, receivers } = instancesFromString(text, path, scope);
  const calls = instances.map((each) => [...(each.scope.bindings?.values() ?? [])]);
  const values = calls.find((each) => each.every(({ kind }) => kind === 'value')) ?? calls.at(0);
  if (values) return { template: TEMPLATES[values.length - 1], names: [], values };
  for (const receiver of receivers) {
    const { node, resolver, source } = receiver;
    const count = node.kind === 'template' ? TEMPLATES.indexOf(node.name.text) + 1 : 0;
    if (count === 0 || resolver.table.nameOf(source) !== MODULE) continue;
    const [given, ...names] = argumentsOfInstance(receiver);
    if (given.kind === 'value' && given.constant === text)
      return { template: TEMPLATES[count - 1], names, values: names.map(() => ({ kind: 'unknown' })) };
  }
  return undefined;
}

/** The instance of the function that mixes the string in. It is made anew, since a type forgets where its strings stand. */
function functionOf({ template, names, values }: StringCall, text: Meaning, scope: Scope): Scope | undefined {
  scope.resolver.begin();
  const module = scope.resolver.importedModule(MODULE, scope.source);
  const symbol = module && declaredIn(moduleScopeFor(module, scope), template, Infinity, 'active').at(0);
  const callee = symbol && eponymousOf(matchTemplate(symbol, [text, ...names]));
  const given = values.map((meaning) => ({ meaning }));
  return callee && rankCall(callee, given).find(({ callable }) => callable?.node.kind === 'function')?.callable?.scope;
}

const MODULE = 'std.functional';
/** By the number of their parameters. */
const TEMPLATES = ['unaryFun', 'binaryFun'];
