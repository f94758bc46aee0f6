import { completion } from '../../../server/features/completion/completion';
import { hover } from '../../../server/features/hover/hover';
import { definition } from '../../../server/features/navigation/definition';
import { signatureHelp } from '../../../server/features/signature-help/signature-help';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withoutPhobos } from '../completion/completion-library';

const C = `#include <stdint.h>
#define LIMIT 010 /* At most <b>this</b> $(B many). */
typedef struct node {
  struct node *next;
  uint8_t data[LIMIT];
  struct { float x; } points[LIMIT];
  union { int whole; };
  Object foreign;
} node_t, *list;
enum mode { OFF, ON };
/* Makes a list. */
list make(const char *name, unsigned n);
struct stat { int size; };
struct stat *stat(void);
node_t *(*factory)(void);
#ifdef WIDE
int wide(void);
#endif
int twice(unsigned short n);
`;

function open(body, name = 'lib.c') {
  const project = openProject(
    { 'app.d': `import lib;\nvoid f() { ${body} }`, [name]: C },
    { settings: { ...withoutPhobos(), frontend: '2.112' } },
  );
  const [{ path, offset }] = project.cursors;
  return { ...project, at: [project.workspace, path, offset] };
}

test.each([
  ['$0LIMIT;', 2],
  ['$0node n;', 3],
  ['make("", 1).next.$0data;', 5],
  ['node_t n; n.points[0].$0x;', 6],
  ['list l; l.$0whole;', 7],
  ['$0ON;', 10],
  ['mode.$0ON;', 10],
  ['$0stat();', 14],
  ['stat().$0size;', 13],
  ['factory().$0next;', 4],
  ['$0wide();', 17],
])('the definition in %s', (body, line) => {
  for (const name of ['lib.c', 'lib.i', 'lib.h']) {
    const { at, lineOf } = open(body, name);
    expect(definition(...at).map(lineOf)).toEqual([`${name}:${line}`]);
  }
});

test('a hover shows the C text and its comment, as text', () => {
  expect(hover(...open('$0make("", 1);').at, 'markdown').text).toMatch(
    /^```d\nlist make\(const char \*name, unsigned n\)\n```[^]*Makes a list[^]*lib\.c/,
  );
  const { at } = open('$0LIMIT;');
  expect(hover(...at, 'plaintext').text).toMatch(/^#define LIMIT 010\n[^]*At most <b>this<\/b> \$\(B many\)\.$/m);
  expect(hover(...at, 'markdown').text).not.toMatch(/(?<!\\)<b>/);
});

test.each([
  ['LIMIT', 'int v'],
  ['ON', 'mode v'],
  ['make("", 1).data[0]', 'ubyte v'],
  ['make("", 1).next', 'node* v'],
  // An included file declares it, so it is not the class of the runtime.
  ['make("", 1).foreign', 'auto v = make("", 1).foreign'],
])('the type of %s', (value, shown) => {
  expect(hover(...open(`auto $0v = ${value};`).at, 'plaintext').text).toBe(shown);
});

test('completion offers the names of the file, and fields', () => {
  const offered = (body) =>
    finish(completion(...open(body).at)).items.flatMap(({ name, origin }) =>
      origin?.path.endsWith('lib.c') ? name : [],
    );
  expect(offered('$0').sort().join(' ')).toBe('LIMIT OFF ON factory list make mode node node_t stat twice wide');
  expect(offered('list l; l.$0')).toEqual(expect.arrayContaining(['next', 'data', 'points', 'whole']));
  expect(offered('mode.$0')).toEqual(expect.arrayContaining(['OFF', 'ON']));
  expect(offered('ushort n; n.$0')).toEqual(['twice']);
});

test('signature help marks the parameters in the C text', () => {
  const [{ label, parameters }] = signatureHelp(...open('make("", $0').at, 'plaintext').signatures;
  expect(parameters.map(({ start, end }) => label.slice(start, end))).toEqual(['const char *name', 'unsigned n']);
});

test('what the preprocessor may declare is no error', () => {
  expect(open('$0included(); node n; n.other = 1; n.foreign.x = 1; auto m = mode.OTHER;').diagnostics()).toEqual([]);
});

test('an edit to the C file is seen', () => {
  const { at, files, pathOf, lineOf } = open('$0ON;');
  expect(definition(...at).map(lineOf)).toEqual(['lib.c:10']);
  files.setBuffer(pathOf('lib.c'), '\n#define ON 1');
  expect(definition(...at).map(lineOf)).toEqual(['lib.c:2']);
});
