import { implementations } from '../../../server/features/implementations/implementations';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';

function placesIn(har) {
  const { workspace, cursors, lineOf } = openProject(har);
  return cursors.map(({ path, offset }) =>
    finish(implementations(workspace, path, offset))
      .map(lineOf)
      .sort()
      .join(' '),
  );
}

test('a method leads to its implementations and overrides, and a type to all that derive from it', () => {
  expect(
    placesIn(`--- shapes.d
interface $0Shape { double $1area(); double area(int scale); }
interface Solid : Shape { double area(); }
--- app.d
import shapes : Form = Shape, Solid;
class Circle : Form { double $2area() { return 3; }
  double area(int scale) { return 0; } }
class Ring : Circle { override double area() { return 1; } }
class Square : Solid { double area() { return 2; } }
class Other { double area() { return 0; } }
void f(Circle c, Form s) { c.$3area(); s.$4area(1); $5f(c, s);
  auto local = new class Form { double area() { return 0; } }; }
// class Ghost : Form`),
  ).toEqual([
    'app.d:2 app.d:4 app.d:5 app.d:8 shapes.d:2',
    'app.d:2 app.d:4 app.d:5 app.d:8',
    'app.d:4',
    'app.d:2 app.d:4',
    'app.d:3',
    'app.d:7',
  ]);
});

test('templates, mixins, other branches and inherited methods count', () => {
  expect(
    placesIn(`--- app.d
interface Sink(T) { void $0put(T value); }
class Ints : Sink!int { void put(int n) {}
  void put(bool b) {} }
class Any(U) : Sink!(U[]) { void put(U[] all) {} }
mixin template Puts() { void put(long n) {} }
class Mixed : Sink!long { mixin Puts; }
class Quoted : Sink!char { mixin(q{ void put(char c) {} }); }
version (none) class Off : Sink!byte { void put(byte b) {} }
class Plain { void put(short n) {} }
interface Shorts : Sink!short {}
class Late : Plain, Shorts {}
class Typing : Sink!real { void put(real r) { r.`),
  ).toEqual(['app.d:12 app.d:2 app.d:4 app.d:5 app.d:7 app.d:8 app.d:9']);
});

test('cyclic bases end', () => {
  expect(placesIn('--- app.d\nclass $0A : B { void $1f(); }\nclass B : A { override void f() {} }')).toEqual([
    'app.d:2',
    'app.d:2',
  ]);
});
