import { evaluate, propertyOf, shownTypeText, typeOfMeaning, valueOf, type Scope } from '../../semantic';
import type { MemberAccess } from '../../syntax/tree/nodes';
import { codeBlock, literal, paragraphs, type MarkupFormat } from '../../text/markup';

/** The type and meaning of a member that the language gives. Undefined if the object has no such property. */
export function describeProperty(
  { object, name: { text: name } }: MemberAccess,
  scope: Scope,
  format: MarkupFormat,
): string | undefined {
  if (!object) return undefined;
  const holder = valueOf(evaluate(object, scope));
  const type = typeOfMeaning(holder);
  const isRemoval = name === 'remove' && type.kind === 'associativeArray';
  const property = propertyOf(holder, name, scope);
  if (!property && !isRemoval) return undefined;
  const constant = property?.kind === 'value' && typeof property.constant === 'number' ? ` = ${property.constant}` : '';
  const signature = isRemoval
    ? `bool remove(${shownTypeText(type.key) ?? 'Key'} key)`
    : `${(property && shownTypeText(typeOfMeaning(property))) ?? 'auto'} ${name}${constant}`;
  const owner = shownTypeText(type);
  return paragraphs(
    codeBlock(signature, format),
    MEANINGS[name],
    owner ? `Built into ${literal(owner, format)}.` : 'Built in.',
  );
}

const MEANINGS: Record<string, string> = {
  init: 'The value that a variable of the type starts with.',
  sizeof: 'The size of the type in bytes.',
  alignof: 'The alignment of the type in bytes.',
  offsetof: 'How many bytes the field lies behind the start of its aggregate.',
  mangleof: 'The name as the linker sees it.',
  stringof: 'The source text that stands for it.',
  length: 'The number of elements.',
  ptr: 'The address of the first element of an array, or the context of a delegate.',
  funcptr: 'The function that the delegate calls.',
  remove: 'Takes the key out, and tells whether it was there.',
  tupleof: 'The fields, as a sequence.',
  classinfo: 'What is known of the class at run time.',
  outer: 'The instance of the class around this one.',
  min: 'The smallest value.',
  max: 'The largest value.',
  min_normal: 'The smallest positive value that has full precision.',
  nan: 'The value that is not a number.',
  infinity: 'The value above all finite ones.',
  epsilon: 'The step from 1 to the next larger value.',
  re: 'The real part.',
  im: 'The imaginary part.',
  dig: 'The precision in decimal digits.',
  mant_dig: 'The precision in bits.',
  max_10_exp: 'The highest power of 10 that the type can hold.',
  min_10_exp: 'The lowest power of 10 that the type holds with full precision.',
  max_exp: 'One more than the highest power of 2 that the type can hold.',
  min_exp: 'One more than the lowest power of 2 that the type holds with full precision.',
};
