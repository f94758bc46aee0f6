import { declarationEdit } from '../../../server/features/edits/declaration-edit';
import { applyEdits } from '../../../server/features/edits/edit';
import { importEdit } from '../../../server/features/edits/import-edit';
import { SourceFile } from '../../../server/files/source-file';

/** `«…»` is what the edit must insert. */
function check(marked, makeEdit) {
  const text = marked.replace(/«[^»]*»/, '');
  const edit = makeEdit(new SourceFile('/a.d', text));
  expect(edit ? applyEdits(text, [edit]) : text).toBe(marked.replace(/[«»]/g, ''));
}

test.each([
  '«import b.m;\n»',
  '«import b.m;\n\n»/// Documents f.\nvoid f();\n',
  'module a; // why\r\n«\r\nimport b.m;\r\n»\r\nvoid f();\r\n',
  'module a;«\n\nimport b.m;\n»',
  '#!/usr/bin/env rdmd\n«import b.m;\n\n»void main() {}\n',
  'import a;«\nimport b.m;»\nimport c;\n',
  '\timport b.a; /* x\n */«\n\timport b.m;»\n',
  'import c;\n\n«import b.m;\n»import b.z;\n',
  '// dmodls: ignore\nimport z;«\nimport b.m;»\n',
  'import a;« import b.m;» void f();\n',
  'module a;\n«\nimport b.m;\n\n»public:\nimport z;\n',
  'module a;\n«\nimport b.m;\n\n»version (X) import b.m;\nstatic import b.m;\n',
  'import b.m : f;«\nimport b.m;»\n',
  'import a, b.m;\n',
])('a whole import in %j', (marked) => check(marked, (source) => importEdit(source, 'b.m')));

test.each([
  'import b.m : a, «m, »z;\n',
  'import b.m : z, a«, m»;\n',
  'import b.m :\r\n\ta,\r\n\tb«,\r\n\tm»;\r\n',
  'import b.m : «m, »other = m;\n',
  'import b.m : m;\n',
  'import b.m;\n',
  '«import b.m : m;\n\n»public import b.m : a;\n',
  'void f() { import b.m : a«, m»; USE; }\n',
  '«import b.m : m;\n\n»void g() { import b.m : a; }\nvoid f() { USE; }\n',
  'import b.m : a;\nversion (X):\nimport a;«\nimport b.m : m;»\nUSE x;\n',
  'version (X) void f()\r\n{ // why«\r\n\timport b.m : m;»\r\n\tUSE;\r\n}\r\n',
  'void f() { version (X) {} else {« import b.m : m;» USE; } }\n',
  'void f() { version (X) { import b.m : a«, m»; USE; } }\n',
  'void g() { import c; m(); }\nvoid f() {« import b.m : m;» USE; }\n',
  '«import b.m : m;\n\n»void g() { import c : d; m(); }\nvoid f() { USE; }\n',
])('a selective import in %j', (marked) =>
  check(marked, (source) => importEdit(source, 'b.m', 'm', source.text.indexOf('USE'))),
);

test("a system's module is imported whole for a use in a version that has no place for an import", () =>
  check('«import core.sys.x;\n\n»version (X) USE a;', (source) => importEdit(source, 'core.sys.x', 'USE', 12)));

test.each([
  '«module a.b;\n»',
  '«module a.b;\r\n\r\n»import c;\r\n',
  '#!/usr/bin/env dub\n/+ dub.sdl:\n  name "x"\n+/\n«module a.b;\n\n»void main() {}\n',
  '/+ dub.json: {} +/«\nmodule a.b;\n» void main() {}\n',
  '#!/bin/rdmd«\nmodule a.b;\n»',
  '// Copyright\n«module a.b;\n»\n/// Documents f.\nvoid f();\n',
  '«module a.b;\n\n»/** Documents f. */\n\nvoid f();\n',
  '/** About the module. */\n«module a.b;\n»\nimport c;\n',
  'module« a.b»;\n',
])('a declaration in %j', (marked) => check(marked, (source) => declarationEdit(source, 'a.b')));
