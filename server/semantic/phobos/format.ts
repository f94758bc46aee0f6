// `std.format` for integers, strings, enums and arrays. The characters that it copies keep their origins.
import { datumOfSymbol } from '../ctfe/constants';
import { elementsOf, keyOfDatum, type Datum, type Integer } from '../ctfe/data';
import { giveUp, type Frame } from '../ctfe/frame';
import { isPlaceholder, placeholder } from '../ctfe/guesses';
import { plainTypeOf } from '../ctfe/integers';
import { membersIn } from '../ctfe/member-order';
import { decode, isString, stringFrom } from '../ctfe/strings';
import { integerSizeOf, isBasic, isCharacter } from '../types/types';

/** The code points of `format(pattern, values)`. */
export function formatted(
  pattern: readonly Integer[],
  values: readonly Datum[],
  frame: Frame,
  isQuoted = false,
): Integer[] {
  const letters = pattern.map(({ value }) => (value < 0x80 ? String.fromCharCode(Number(value)) : '?')).join('');
  const pieces: Integer[][] = [];
  let [at, next] = [0, 0];
  for (let start = letters.indexOf('%'); start >= 0; start = letters.indexOf('%', at)) {
    pieces.push(pattern.slice(at, start));
    SPECIFIER.lastIndex = start;
    const [, position, flags, width, letter] = SPECIFIER.exec(letters) ?? giveUp();
    at = SPECIFIER.lastIndex;
    if (letter === '%') {
      pieces.push([pattern[start]]);
      continue;
    }
    const value = values[position ? Number(position) - 1 : next++] ?? giveUp();
    if (position) next = Math.max(next, Number(position));
    let piece: Integer[];
    if (letter === '(') {
      const { item, separator, end } = partsOfCompound(letters, at);
      piece = listed(value, pattern.slice(at, item), pattern.slice(separator, end), !flags.includes('-'), frame);
      at = end + 2;
    } else {
      piece = letter === 's' || isPlaceholder(value) ? spelled(value, frame, isQuoted) : numberAs(letter, value);
    }
    pieces.push(width || /[^-]/.test(flags) ? padded(piece, Number(width), flags, letter, value, frame) : piece);
    frame.run.spend((piece.length + 1) / 2);
  }
  if (next < values.length) giveUp();
  return [...pieces, pattern.slice(at)].flat();
}

/** As `%s`, `text` and `to!string` give it. Strings and characters are quoted inside an array. */
export function spelled(datum: Datum, frame: Frame, isQuoted = false): Integer[] {
  const { type } = datum;
  if (type.kind === 'enum') {
    const members = membersIn(type.scope) ?? giveUp();
    frame.run.spend(members.length);
    const key = keyOfDatum(datum);
    const member = key.includes('?')
      ? undefined
      : members.find((each) => keyOfDatum(datumOfSymbol(each, frame)) === key);
    return pointsOf(stringFrom((member ?? giveUp()).name.text));
  }
  if (isString(datum)) return isQuoted ? quoted(pointsOf(datum), '"') : pointsOf(datum);
  if (datum.kind === 'array')
    return [...ascii('['), ...listed(datum, ascii('%s'), ascii(', '), true, frame), ...ascii(']')];
  if (datum.kind !== 'integer') return frame.run.isGuessing ? pointsOf(placeholder()) : giveUp();
  if (!isCharacter(type)) return ascii(isBasic(type, 'bool') ? String(datum.value !== 0n) : String(datum.value));
  if (datum.value >= (isBasic(type, 'char') ? 0x80 : isBasic(type, 'wchar') ? 0xd800 : 0x110000)) giveUp();
  return isQuoted ? quoted([datum], "'") : [datum];
}

export function pointsOf(datum: Datum): Integer[] {
  return datum.kind === 'null' ? [] : (isString(datum) && decode(datum)) || giveUp();
}

export function ascii(text: string): Integer[] {
  return pointsOf(stringFrom(text));
}

function listed(
  array: Datum,
  item: readonly Integer[],
  separator: readonly Integer[],
  isQuoted: boolean,
  frame: Frame,
): Integer[] {
  const elements = isString(array) ? pointsOf(array) : array.kind === 'array' ? elementsOf(array) : giveUp();
  return elements.flatMap((each, index) => {
    frame.run.allocate(item.length + separator.length);
    const text = frame.run.nested(() => formatted(item, [each], frame, isQuoted));
    return index > 0 ? [...separator, ...text] : text;
  });
}

/** Of what follows a `%(`: where the pattern of an item ends, where the separator starts, and where the `%)` does. */
function partsOfCompound(letters: string, from: number): { item: number; separator: number; end: number } {
  let [depth, item] = [0, from];
  let bar: number | undefined;
  for (let at = letters.indexOf('%', from); at >= 0; at = letters.indexOf('%', SPECIFIER.lastIndex)) {
    SPECIFIER.lastIndex = at;
    const letter = (SPECIFIER.exec(letters) ?? giveUp())[4];
    if (letter === ')' && depth === 0) {
      const parts = { item: bar ?? item, separator: bar === undefined ? item : bar + 2, end: at };
      return letters.slice(parts.separator, at).includes('%') ? giveUp() : parts;
    }
    if (letter === '|' && depth === 0) bar = at;
    depth += letter === '(' ? 1 : letter === ')' ? -1 : 0;
    if (letter !== '%') item = SPECIFIER.lastIndex;
  }
  return giveUp();
}

function numberAs(letter: string, datum: Datum): Integer[] {
  if (datum.kind !== 'integer') giveUp();
  const plain = plainTypeOf(datum.type);
  if (letter === 'c') return isCharacter(plain) && datum.value < 0x80 ? [datum] : giveUp();
  if (letter === 'd') return ascii(String(datum.value));
  const digits = BigInt.asUintN(8 * (integerSizeOf(plain) ?? 0), datum.value).toString(RADIXES[letter] ?? giveUp());
  return ascii(letter === 'X' ? digits.toUpperCase() : digits);
}

function padded(text: Integer[], width: number, flags: string, letter: string, datum: Datum, frame: Frame): Integer[] {
  const isNumber =
    datum.kind === 'integer' &&
    (letter !== 's' || /^(?:u?(?:byte|short|int|long))$/.test(datum.type.kind === 'basic' ? datum.type.name : ''));
  const isList = datum.kind === 'array' && (!isString(datum) || letter === '(');
  if (isList || /[^-0]/.test(flags) || text.some(({ value }) => value >= 0x80)) giveUp();
  frame.run.allocate(width);
  const filler = (unit: string): Integer[] => ascii(unit.repeat(Math.max(0, width - text.length)));
  if (flags.includes('-')) return [...text, ...filler(' ')];
  if (!flags.includes('0')) return [...filler(' '), ...text];
  const sign = isNumber && letter !== 'c' ? Number(text[0].value === 0x2dn) : giveUp();
  return [...text.slice(0, sign), ...filler('0'), ...text.slice(sign)];
}

function quoted(points: readonly Integer[], quote: string): Integer[] {
  const inner = points.flatMap((point) => {
    const character = point.value < 0x7f ? String.fromCharCode(Number(point.value)) : giveUp();
    const escape = character === quote ? quote : ESCAPES[character];
    return escape ? ascii(`\\${escape}`) : character < ' ' ? giveUp() : point;
  });
  return [...ascii(quote), ...inner, ...ascii(quote)];
}

const SPECIFIER = /%(?:(\d+)\$)?([-+ #0]*)(\d*)([a-zA-Z%()|])/y;
const RADIXES: Partial<Record<string, number>> = { x: 16, X: 16, o: 8, b: 2, u: 10 };
const ESCAPES: Partial<Record<string, string>> = { '\\': '\\', '\n': 'n', '\t': 't', '\r': 'r' };
