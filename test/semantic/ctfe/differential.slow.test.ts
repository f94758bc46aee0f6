import fc from 'fast-check';
import { withTool } from '../../support/tools';
import { compiledTexts, evaluatedTexts } from './texts';

const DECLARATIONS = String.raw`
import std.algorithm, std.array, std.ascii : isDigit; import std.bitmanip, std.conv, std.format, std.meta, std.range;
import std.string, std.traits, std.typecons;
enum Colour { red, green = 5, blue } enum Small : ubyte { a = 250, b } enum Word : string { one = "1", two = "2" }
struct Tag { string name; int weight = 7; }
struct Point { int x = 1; @Tag("why") long y; string label = "p"; int[2] pair; enum dimensions = 2;
  int sum() const { return x + cast(int) y; } void move(int by) { x += by; } private static void reset() {} }
struct Counter { int at, end; this(int end) { this.end = end; } bool empty() { return at >= end; }
  int front() { return at * at; } void popFront() { at++; } }
mixin template Extra() { int extra; } struct Mixed { int a; mixin Extra; mixin("int b;"); static if (true) int c; union { int d; } }
struct Box(T, int n = 1) { T value; } struct One(T) {} struct Named(string s) {}
interface Shape { double area(); void scale(int by); void scale(int x, int y); }
class Animal { string sound = "?"; string speak() { return name ~ sound; } string name() { return "animal"; } }
class Dog : Animal { override string name() { return "dog"; } }
immutable names = ["alpha", "beta", "gamma"]; enum table = ["b": 2, "a": 1]; enum Tag[] tags = [{ "x" }, { name: "y", weight: 2 }];
int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
template Factorial(ulong n) { static if (n == 0) enum Factorial = 1UL; else enum Factorial = n * Factorial!(n - 1); }
template Times(string s, int n) { enum Times = n > 0 ? s.replicate(n) : ""; }
enum spell(T, T value) = value.stringof; enum shout(string s) = s ~ "!"; enum once = () { return "once"; };
string pick(int) { return "int"; } string pick(string) { return "string"; } string pick(T)(T[] list) if (!is(T : char)) { return T.stringof; }
string listed(Args...)(Args args) { string s; foreach (i, each; args) s ~= Args[i].stringof ~ "=" ~ each.to!string ~ ";"; return s; }
int total(int[] numbers...) { int sum; foreach (n; numbers) sum += n; return sum; }
void swapped(ref int a, out int b, int c = 4) { b = a; a = c; }
string twice(alias f)(string s) { return f(f(s)); }
string getters(T)() { string s; foreach (m; __traits(allMembers, T)) static if (is(typeof(__traits(getMember, T, m)) == int)) s ~= m ~ " "; return s; }`;

const run = (body) => `(() { ${body} }())`;
const lines = (text) => text.trim().split(/\s*\n\s*/);

const LANGUAGE = [
  ...lines(String.raw`
    "a\tb\x41\101\u00e9\U0001F600\\\"" ~ r"\n" ~ q"(a(b))" ~ q"/c/" ~ q{ d { e } }
    "é€😀".length.stringof ~ "é€😀"w.length.to!string ~ "é€😀"d.length.to!string
    "abc"[1 .. $] ~ "abc"[$ - 1] ~ '!'
    1.stringof ~ 2u.stringof ~ 3L.stringof ~ 4UL.stringof ~ true.stringof ~ "s".stringof
    int.stringof ~ (const(char)[]).stringof ~ (immutable int*).stringof ~ (int[string]).stringof ~ size_t.stringof ~ (int[3][]).stringof
    Box!(string, 2).stringof ~ One!int.stringof ~ One!string.stringof ~ One!(int[]).stringof ~ One!(One!int).stringof ~ Colour.stringof
    text(ulong.max, long.min, byte.min, cast(int) dchar.max, Colour.max, Small.min, int.sizeof, string.sizeof)
    text(-1 < 1u, -7 / 2, -7 % 2, 1 << 31, -8 >> 1, -8 >>> 28, 2 ^^ 10, cast(byte) 200, ~0u, 0xFFFF_FFFF_FFFF_FFFF)
    text(fibonacci(12), " ", Factorial!20, Times!("ab", fibonacci(4)))
    text(Colour.blue, cast(int) Colour.blue, Small.b + 10, Word.two, cast(string) Word.two, Colour.init, "blue".to!Colour)
    names[1] ~ text(table["a"], table.keys, table.values, tags[0].weight, tags[1].name, "c" in table ? 1 : 0, table.get("z", 9))
    pick(1) ~ pick("s") ~ pick([1L]) ~ listed(1, "two", 'c', 4u) ~ total(1, 2, 3).text ~ total([4]).text
    twice!(s => s ~ "!")("a") ~ mixin("\"in\" ~ ", "\"ner\"")
    text([__traits(allMembers, Point)], [__traits(allMembers, Mixed)], [__traits(allMembers, Colour)], [__traits(allMembers, Shape)])
    text([__traits(allMembers, Dog)], [__traits(derivedMembers, Dog)], [__traits(allMembers, Counter)])
    __traits(identifier, Point.x) ~ Point.tupleof[1].stringof ~ __traits(identifier, fibonacci) ~ __traits(parent, Point.x).stringof
    __traits(getAttributes, Point.y)[0].name ~ __traits(getAttributes, Point.x).length.text ~ __traits(getVisibility, Point.reset)
    text(__traits(getOverloads, Shape, "scale").length, __traits(isStaticFunction, Point.reset), __traits(isTemplate, listed))
    shout!"a" ~ once() ~ spell!(ubyte, 5) ~ spell!(short, -5) ~ spell!(ushort, 5) ~ spell!(byte, -1) ~ spell!(int, -1)
    text(Tag.sizeof, Point.sizeof, Point.alignof, Counter.sizeof, (short[3]).alignof, Dog.sizeof, __traits(isNested, Tag))
    text(is(AliasSeq!(int, long)), is(AliasSeq!(int, "a")), is(AliasSeq!()), is(Fields!Tag == AliasSeq!(string, int)), is(Fields!Tag == AliasSeq!int))
    text(is(typeof(Point.sum) == function), is(typeof(Point.x) == function), is(void delegate() == delegate), is(void function() == function))
    text(__traits(isSame, Point.x, Point.x), __traits(isSame, Point.x, Point.y), __traits(isSame, Tag, Point), __traits(isSame, 1, 1), __traits(isSame, fibonacci, total))
    typeof(Tuple!(int, "a", string, "b").init.b).stringof ~ Tuple!(int, "a", long).fieldNames[0]
    getters!Point ~ getters!Mixed
    text(__traits(compiles, &fibonacci(1)), is(typeof(&(pick(1)))))
    text([FieldNameTuple!Point], [EnumMembers!Colour], Fields!Point.length)
    text(hasUDA!(Point.y, Tag), hasUDA!(Point.x, Tag), getUDAs!(Point.y, Tag)[0].name)
    text([aliasSeqOf!(iota(3))], staticIndexOf!(int, long, int))
    taggedPointer!(uint*, "p", bool, "b", 1, bool, "c", 1)
    bitfields!(bool, "ready", 1, int, "level", 3, uint, "", 4)`),
  ...lines(String.raw`
    string s; for (int i; i < 9; i++) { if (i == 2) continue; if (i > 4) break; s ~= cast(char) ('0' + i); } return s;
    string s; outer: foreach (i; 0 .. 3) foreach_reverse (j; 0 .. 3) { if (j < i) continue outer; s ~= text(i, j); } return s;
    string s; foreach (i, dchar c; "aé€") s ~= text(i, c); foreach (char c; "é"d) s ~= c; return s;
    string s; int n = 3; do s ~= "x"; while (--n); again: s ~= "y"; if (++n < 2) goto again; return s;
    string s; foreach (n; 0 .. 6) switch (n) { case 0, 1: s ~= "a"; goto case; case 2: .. case 3: s ~= "b"; break; case 4: goto default; default: s ~= "c"; } return s;
    string s; switch ("beta") { static foreach (i, n; names) { case n: return n ~ i.stringof; } default: return ""; }
    with (Colour) final switch (green) { case red: return "r"; case green: return "g"; case blue: return "b"; }
    string s; { scope (exit) s ~= "1"; scope (success) s ~= "2"; try s ~= "3"; finally s ~= "4"; } return s;
    int[] a = [1, 2, 3]; auto b = a[1 .. $]; b[0] = 9; auto c = a.dup; c[] = 4; a.length = 5; a ~= b ~ 7; return text(a, b, c);
    int[3] a = 2; auto b = a[]; a[0]++; foreach (ref e; b) e *= 2; return text(a, b);
    auto s = new char[3]; s[] = 'a'; s[1] += 1; char[] t = "xy".dup; t[0] -= 32; return (s ~ t).idup;
    int[string] t; t["b"] = 1; t["a"]++; t["b"] += 5; string s; foreach (k, v; t) s ~= text(k, v); if (auto p = "a" in t) *p = 3; return s ~ t["a"].text;
    string[][string] t; t["k"] ~= "v"; t["k"] ~= "w"; return text(t["k"], t.length);
    Point p; auto q = p; q.move(2); q.pair[1] = 5; p.y = 4; auto r = Point(3, 4); return text(p.sum, q.sum, p.pair, q.pair, r.label, p == q, p.tupleof[0]);
    string s; foreach (n; Counter(4)) s ~= n.text; return s ~ Counter(3).array.text;
    Animal a = new Dog; a.sound = "!"; return a.speak ~ text(a is null);
    int a = 1, b = 2; swapped(a, b); ubyte c = 255; c++; short d = 1; d <<= 15; return text(a, b, c, d);
    string s; void add(string t) { s ~= t; } auto more = (string t) => add(t ~ t); add("a"); more("b"); return s;
    string s; static foreach_reverse (i; 0 .. 3) static if (i != 1) mixin("s ~= \"", i, "\";"); return s;
    string s; foreach (T; AliasSeq!(int, string)) s ~= T.stringof; foreach (m; EnumMembers!Colour) s ~= m.text; return s;
    if (__ctfe) return "compile time"; else return "run time";`).map(run),
];

const LIBRARY = [
  ...lines(String.raw`
    format("%s %d %x %X %o %b %c %% %5d|%-5d|%05d|%4s", "s", -3, 255, -1, 8, 5, 'c', 42, 42, -42, "ab")
    format("%2$s %1$s %2$s", "a", Colour.green) ~ format!"%s%s"(true, 'é') ~ "%s".format([1, 2])
    format("%(%s, %)|%-(%s, %)|%(<%s>%|, %)|%(%s;%)|%-(%(%d %)/%)", names, names, [1, 2], "ab", [[1, 2], [3]])
    text(["a\"b\n"], ['c'], [[1], []], "é"w) ~ 255.to!string(16) ~ ("-12".to!int + 1).to!string ~ to!string(Word.one)
    names.map!(n => n.toUpper).join(", ") ~ names.filter!(n => n.length > 4).map!"a[0]".array.text ~ names.join
    iota(2, 9, 3).map!(i => "x" ~ i.text).joiner("+").to!string ~ iota(0).map!text.join(",") ~ "ab".repeat(2).join('-')
    "a,b,,c".split(",").text ~ " a  b ".split.text ~ "a.b".splitter('.').array.text ~ "a\nb\r\n\nc".splitLines.text ~ "".split(",").text
    "aXbXX".replace("X", "yy") ~ " a b ".strip ~ " a ".stripLeft ~ "a;;".stripRight(";") ~ "a\n".chomp ~ "ab".chomp("b") ~ "hELLO".capitalize ~ "AB".toLower
    text("éab".indexOf("b"), "abab".lastIndexOf('a'), "a".indexOf('z'), names.canFind("beta"), "abc".canFind("bc"), "éab".countUntil('b'))
    text("abc".startsWith("ab"), "abc".endsWith('b'), names.any!(n => n.empty), [1, 2].all!"a > 0", names.front, "ab".back, "é".walkLength)
    text([3, 1, 2, 1].sort.uniq.array, ["b", "a"].sort!((a, b) => a > b).array, names.retro.array, chain([1], only(2, 3)).array, min(3, 2), max(1, 2L))
    text('a'.isDigit, '7'.isDigit, "a1".filter!isDigit.array)`),
  ...lines(String.raw`
    auto a = appender!string; a.put("x"); a ~= 'y'; a.formattedWrite("%s!", 1); auto b = a; put(b, "z"); return a.data ~ b[];
    Appender!(string[]) a; a ~= "p"; a.put(["q"]); return a.data.join;
    auto r = names.map!(n => n ~ "."); string s; for (; !r.empty; r.popFront()) s ~= r.front; string t = "abc"; t.popFront; t.popBack; return s ~ t;`).map(
    run,
  ),
];

withTool('ldc2')('the language and the built-in functions give what the compiler prints', () => {
  const expressions = [...LANGUAGE, ...LIBRARY];
  const [ours, wanted] = [evaluatedTexts, compiledTexts].map((texts) => texts(DECLARATIONS, expressions));
  const rows = expressions.map((expression, index) => ({ expression, ours: ours[index], wanted: wanted[index] }));
  expect(rows.filter((row) => row.wanted === undefined || row.ours !== row.wanted)).toEqual([]);
});

const form = (text, ...parts) => fc.tuple(...parts).map((values) => text.replace(/#(\d)/g, (_, at) => values[at]));
const pick = (words) => fc.constantFrom(...words.split(' '));
const integerType = pick('bool byte ubyte short ushort int uint long ulong');

const { string: expression } = fc.letrec((tie) => {
  const [number, string, list] = ['number', 'string', 'list'].map(tie);
  const sort = (leaves, ...forms) => fc.oneof({ maxDepth: 3, depthIdentifier: 'expression' }, pick(leaves), ...forms);
  return {
    number: sort(
      `0 1 3 7 (-1) (-128) 255 2u 31 0x80000000 5L int.max int.min ulong.max long.min 'a' true Colour.blue Small.b`,
      form('(#0 #1 #2)', number, pick('+ - * / % & | ^ << >> >>> == < >= && ||'), number),
      form('(#0 #1 #2)', number, pick('+ - * / %'), number),
      form('(#0(#1))', pick('- ~ !'), number),
      form('(cast(#0) #1)', integerType, number),
      form('(#0 ? #1 : #2)', number, number, number),
      form(
        run('#0 n = cast(#0) #1; n #2= #3; return n;'),
        pick('byte ubyte short uint long'),
        number,
        pick('+ - * / % & | ^ << >> >>>'),
        number,
      ),
      form('#0.length', fc.oneof(string, list)),
      form('(#0 #1 #2)', string, pick('== < >='), string),
      form('#0.#1(#2)', string, pick('indexOf lastIndexOf canFind startsWith endsWith countUntil'), string),
    ),
    string: sort(
      `"" "a" "a,b" "Abab" "é€" "_\\t" q{x} names[1]`,
      form('(#0 ~ #1)', string, string),
      form('#0[0 .. $ / 2 * (#0.length == #0.walkLength)]', string),
      form('text(#0, #1)', number, fc.oneof(string, list)),
      form('#0.to!string', form('(#0)', number)),
      form('format("%#0", #1)', pick('s d x 4d 04d -4s 08b'), number),
      form('typeof(#0).stringof', number),
      form('#0.#1', string, pick('toUpper capitalize strip idup chomp')),
      form('#0.replace(#1, #2)', string, string, string),
      form('#0.join(#1)', list, string),
    ),
    list: sort(
      'names.dup ["b","a"]',
      form('#0.split(#1)', string, string),
      form('(#0 ~ #1)', list, fc.oneof(list, string)),
      form('#0.map!(s => s ~ #1).array', list, pick('"a" "é"')),
      form('#0.filter!(s => s.length > 1).array', list),
    ),
  };
});

withTool('ldc2')('a random expression gives what the compiler prints, or is unknown', () => {
  const numRuns = Number(process.env.FUZZ_RUNS ?? 400);
  const expressions = fc.sample(expression, { seed: 20, numRuns });
  const [ours, wanted] = [evaluatedTexts, compiledTexts].map((texts) => texts(DECLARATIONS, expressions));
  const rows = expressions
    .map((expression, index) => ({ expression, ours: ours[index], wanted: wanted[index] }))
    .filter(({ wanted }) => wanted !== undefined);
  expect(rows.filter(({ ours, wanted }) => ours !== undefined && ours !== wanted)).toEqual([]);
  expect(rows.filter(({ ours }) => ours !== undefined).length).toBeGreaterThan(0.7 * numRuns);
});
