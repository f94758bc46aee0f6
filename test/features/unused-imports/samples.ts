const LIBRARY = {
  'a.d': 'module a; int one; void both(int) {} int size(int) { return 0; } struct Box {} enum Tag; private int secret;',
  'b.d': 'module b; int two; void both(string) {}',
  'wide.d': 'module wide; public import a; int three;',
  'narrow.d': 'module narrow; public import a : one;',
  'maybe.d': 'module maybe; version (Windows) public import a; version (OSX) int onMac;',
};

/** Each `main.d` compiles, and the lines that end in `// unused` are those to report. */
export const SAMPLES = Object.entries({
  'whole imports, names, and renamed and static ones': `
import a; // unused
import b : two, both; // unused
import w = wide; // unused
static import narrow; // unused
static import maybe;
import m = maybe;
int f() { version (OSX) return maybe.onMac + m.onMac; else return two; }`,
  'declarations, members and private names are no uses': `
import a; // unused
struct S { int size; int secret; }
class Base { int one; }
class Derived : Base { int f() { return one; } }
int g(S s, int both) { version (Windows) int Box; else long Box; return cast(int) (s.size + both + Box); }`,
  'a declaration in another branch hides nothing': `
import a;
version (Posix) int one;
int f() { return one; }`,
  'a member that another version lacks': `
import a;
struct S { int size; }
version (Windows) alias Handle = int; else alias Handle = S;
int f(Handle handle) { return handle.size; }`,
  'UFCS on a dependent value, and past a local variable': `
import a;
import b : both;
auto f(T)(T value) { return value.size; }
void g(int both) { "".both; }`,
  'attributes and speculative code': `
import a : Tag, Box;
import b;
@Tag int x;
enum has = is(Box) && __traits(compiles, two) && __traits(compiles, { import wide; });`,
  'a name that only another version offers': `
import maybe;
version (Windows) int f() { return one; }`,
  'string mixins': `
import a;
import b; // unused
enum code = "int f() { return o" ~ "ne; }";
mixin(code);
struct V { int x; int opBinary(string op)(V other) { return mixin("x" ~ op ~ "other.x"); } }`,
  'a string mixin whose text depends on the version': `
import a;
import b;
version (Windows) enum code = "one"; else enum code = "two";
int f() { return mixin(code); }`,
  'a generator that tests the version': `
import a;
import b;
string code() { version (Windows) return "one"; else return "two"; }
int f() { return mixin(code()); }`,
  'a string mixin that is not known keeps what it sees': `
import a;
int f(string code)() { return mixin(code); }
void g() { import b; } // unused`,
  "a template from elsewhere that needs its host's import": `
import a;
import b;
import narrow; // unused
import parts;
struct S { mixin Outer!"two"; }
--- parts.d
mixin template Inner() { Box box; }
mixin template Outer(string name) { mixin Inner; int f() { return mixin(name); } }`,
  'imports of a mixin template serve its host': `
mixin template Imports() { import a : one; }
mixin Imports;
import b;
mixin template Far() { int f() { import b; return two; } }
int g() { return one + two; }`,
  'names that a mixin of the module declares': `
import made;
import other; // unused
int f() { return generated; }
--- made.d
mixin("int gene" ~ "rated;");
--- other.d
mixin template Part() { int unwanted; }
mixin Part;`,
  'foreach finds popFront through UFCS': `
import steps;
import std.range; // unused
import counter;
void f() { foreach (each; Counter()) {} }
--- counter.d
struct Counter { int front; bool empty; }
--- steps.d
import counter;
void popFront(ref Counter) {}`,
  'redundant imports': `
import wide;
import a; // unused
import b;
import b; // unused
int f() { return one + two + three; }
int g() { import a : one; return one; } // unused`,
  'the direct import stays': `
import narrow; // unused
import wide; // unused
import a;
int f() { return one; }`,
  'a selective name leaves a whole import without use': `
import a; // unused
int f() { import a : one; return one; }`,
  'a conditional import stands in only under its condition': `
import maybe;
version (Windows) import b; // unused
import a;
import b;
version (OSX) int g() { return onMac; }
int f() { return one + two; }`,
  'overloads from two modules, and a local import that settles a clash': `
import a;
import b;
import rival;
void f() { both(1); both(""); }
int g() { import a : one; return one + other; }
--- rival.d
int one, other;`,
  'a selective name that joins overloads or is a member': `
import a : both;
void both(long) {}
template size() { import a : size; }
class Base { import b : two; }
class Derived : Base { int f() { return two; } }`,
  'inner imports that repeat an outer one': `
import a;
int f() { return one; }
///
unittest { import a; assert(one == 0); } // unused
int g() { import a; return a.one; } // unused
struct S { import a; int f() { return one; } } // unused
struct T { import a : Box; Box box; } // unused`,
  'inner imports that hide a declaration, or give a member': `
import a;
int f() { return one + a.one + T.one; }
struct S { int a; int f() { import a; return a.one; } }
struct T { import a : one; }
class Base { alias Box = int; }
class Derived : Base { import a : Box; static assert(is(Box == struct)); }`,
  'a name that one import passes on along two ways': `
import narrow; // unused
import twice;
int f() { return one + own; }
--- twice.d
public import a, narrow;
int own;`,
  'module constructors': `
import a; // unused
import leads;
import mixes;
import used;
import second; // unused
int f() { return value; }
--- leads.d
import first;
--- first.d
static this() {}
--- used.d
import second, registry;
int value;
--- second.d
shared static ~this() {}
--- registry.d
mixin template Register() { static this() {} }
--- mixes.d
import registry;
mixin Register;`,
  'a cycle is no other way to a constructor': `
import first;
import peer;
int mine() { return theirs; }
--- peer.d
import first;
import main;
int theirs() { return mine; }
--- first.d
static this() {}`,
  'code that -i links': `
import defines;
import declares; // unused
import asks;
int own;
--- defines.d
extern (C) int hook() { return 1; }
--- declares.d
extern (C) int hook();
--- asks.d
pragma(lib, "m");`,
  'an import that loads a misnamed file': `
import util;
int own;
--- util.d
module helpers;`,
  'statements that must stay valid': `
version (Windows) import a; else import b; // unused
debug import wide; // unused
private import narrow; // unused
static if (true) import maybe; // unused
void f(bool c) { if (c) import a; else f(c); } // unused
void g() { for (import b; ; ) {} } // unused
version (Posix): import a : one; // unused`,
}).map(([name, text]) => ({
  name,
  har: `${Object.entries(LIBRARY)
    .map(([file, code]) => `--- ${file}\n${code}\n`)
    .join('')}--- main.d${text}\n`,
  lines: text.split('\n').flatMap((line, index) => (line.endsWith('// unused') ? `main.d:${index}` : [])),
}));
