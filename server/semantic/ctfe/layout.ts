// `.sizeof` and `.alignof`, where they are the same on all targets with that size of a pointer.
import { typeOfMeaning } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import type { DType, Scope, TypeOfKind } from '../model';
import { isField } from '../overloads/named-arguments';
import { enclosing } from '../scopes/scopes';
import { integerSizeOf, isBasic, isClass, sizeType } from '../types/types';
import { giveUp, type Frame } from './frame';
import { plainTypeOf } from './integers';
import { membersIn } from './member-order';

export function sizeOf(type: DType, scope: Scope, frame: Frame): number {
  const [plain, word] = [plainTypeOf(type), integerSizeOf(sizeType(scope)) ?? 0];
  if (plain.kind === 'staticArray')
    return (plain.length ?? giveUp()) * frame.run.nested(() => sizeOf(plain.element, scope, frame));
  if (plain.kind === 'slice') return 2 * word;
  if (plain.kind === 'pointer' || plain.kind === 'associativeArray' || isClass(plain) || isBasic(plain, 'null'))
    return word;
  if (plain.kind !== 'aggregate')
    return (
      integerSizeOf(plain) ??
      (isBasic(plain, 'void') ? 1 : isBasic(plain, 'float') ? 4 : isBasic(plain, 'double') ? 8 : giveUp())
    );
  const aligned = (offset: number, each: DType): number => {
    const alignment = alignmentOf(each, scope, frame);
    return Math.ceil(offset / alignment) * alignment;
  };
  let end = 0;
  for (const field of fieldTypesOf(plain)) {
    const size = frame.run.nested(() => sizeOf(field, scope, frame));
    end = plain.node.keyword === 'union' ? Math.max(end, size) : aligned(end, field) + size;
  }
  return end === 0 ? giveUp() : aligned(end, plain);
}

export function alignmentOf(type: DType, scope: Scope, frame: Frame): number {
  const [plain, word] = [plainTypeOf(type), integerSizeOf(sizeType(scope)) ?? 0];
  const inner = (each: DType): number => frame.run.nested(() => alignmentOf(each, scope, frame));
  if (plain.kind === 'staticArray') return inner(plain.element);
  if (plain.kind === 'aggregate' && !isClass(plain))
    return fieldTypesOf(plain).reduce((most, each) => Math.max(most, inner(each)), 1);
  const size = plain.kind === 'slice' ? word : sizeOf(plain, scope, frame);
  return size <= word ? size : giveUp();
}

/** Only of a struct or union that is laid out plainly: without `align`, bit fields, anonymous parts or a context. */
function fieldTypesOf({ node, scope }: TypeOfKind<'aggregate'>): DType[] {
  const hasContext =
    !node.modifiers.storage.includes('static') &&
    enclosing(
      scope,
      (each) =>
        each.node.kind === 'block' ||
        (each.bindings !== undefined &&
          [...each.bindings.keys()].some((parameter) => 'form' in parameter && parameter.form === 'alias')),
    );
  if (hasContext) giveUp();
  let hasParts = false;
  const members = membersIn(scope, ({ kind }) => (hasParts ||= kind === 'aggregate')) ?? giveUp();
  if (hasParts || [scope, ...members.map((each) => each.scope)].some(({ source }) => /\balign\b/.test(source.text)))
    giveUp();
  return members.flatMap((member) => {
    if (member.node.kind !== 'variable' || !isField(member.node)) return [];
    const meaning = member.node.bitWidth ? giveUp() : meaningOfSymbol(member);
    return (meaning.kind === 'sequence' ? meaning.items : [meaning]).map(typeOfMeaning);
  });
}
