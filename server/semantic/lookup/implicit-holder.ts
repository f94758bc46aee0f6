import { typeOfMeaning } from '../expressions/evaluate';
import { typeOfThis } from '../expressions/literals';
import type { DSymbol, Qualifier, Scope } from '../model';
import { isField } from '../overloads/named-arguments';
import { enclosing } from '../scopes/scopes';
import { scopesOpenedBy, subjectOfWith } from './lookup';

/** The qualifier that a field which is named without a dot takes on: that of `this`, or of the subject of a `with`. */
export function qualifierOfImplicitHolder({ node, scope: declaring }: DSymbol, use: Scope): Qualifier | undefined {
  if (node.kind !== 'variable' || !isField(node)) return undefined;
  const owner = enclosing(declaring, (each) => !MAY_ADD_MEMBERS.includes(each.node.kind))?.node;
  if (owner?.kind !== 'aggregate') return undefined;
  const opener = enclosing(use, (each) => scopesOpenedBy(each).some((opened) => opened.node === owner));
  const subject = opener && subjectOfWith(opener);
  if (subject) {
    const type = typeOfMeaning(subject);
    return (type.kind === 'pointer' ? type.element : type).qualifier;
  }
  const self = typeOfThis(use);
  const isInBody =
    enclosing(use, (each) => each === opener || (each.node.kind === 'function' && each.role === 'body')) !== opener;
  return isInBody && self.kind === 'aggregate' && self.scope === opener ? self.qualifier : undefined;
}

/** A module inside another scope is the text of a string mixin. */
const MAY_ADD_MEMBERS: readonly string[] = ['template', 'staticForeach', 'module'];
