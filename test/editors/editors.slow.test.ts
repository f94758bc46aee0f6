import fs from 'node:fs';
import { writeSar } from '../../server/archive/sar';
import { GEO, unpackSar } from '../archive/samples';
import { standInForDfmt } from '../features/formatting/stand-in';
import { ldcLibrary } from '../support/tools';
import { writeTree } from '../support/tree';
import { documentedConfiguration, edit, outputOf, pluginConfiguration, withClient } from './session';

const PLUGINS = [
  ['nvim', 'file'],
  ['nvim', 'virtual'],
  ['eglot', 'file'],
  ['eglot', 'virtual'],
  ['lsp-mode', 'file'],
];

const SETTINGS = '{ "importPaths": [".", "my lib é"] }';
const sar = (files) => writeSar(Object.entries(files).map(([name, text]) => ({ name, contents: Buffer.from(text) })));

/** A member on show, with the project's one server attached. */
function member(form, name, line) {
  const start = form === 'file' ? '/dmodls/members/' : '^(sar://archive|/dmodls-archive)/';
  return { name: expect.stringMatching(`${start}.*\\.sar/${name}$`), line, readOnly: true, servers: 1 };
}

let phobosProject;
function withPackedPhobos() {
  if (phobosProject) return phobosProject;
  phobosProject = writeTree({
    'dmodls.json': SETTINGS,
    'main.d': 'static import left;\nstatic import right;\nvoid main() {}\n',
    'left.d': 'module right;\n',
    'right.d': 'module left;\n',
    'hello.d': 'module hello;\nimport std.stdio;\n',
    'my lib é/.keep': '',
  });
  outputOf('archive', 'create', `${ldcLibrary()}/std`, '-o', `${phobosProject}/my lib é/std.sar`);
  return phobosProject;
}

const MAIN_JOB = [
  ['open', 'main.d'],
  ['diagnostics'],
  ['open', 'left.d'],
  ['diagnostics'],
  ['open', 'right.d'],
  ['diagnostics'],
  ['open', 'hello.d'],
  ['definition', 'import std.stdio'],
  ['place'],
  ['definition', 'import std.traits'],
  ['place'],
];
const SWAPPED_NAMES = [expect.arrayContaining([expect.stringMatching(/error/)]), ['1 warning'], ['1 warning']];

describe.each(PLUGINS)('%s with the plugin and %s URIs', (client, form) => {
  const run = (folder, steps) => edit(client, pluginConfiguration(client, form), folder, steps);

  withClient(client, 'ldc2')('flags swapped names, and jumps into a packed Phobos and on from there', () => {
    expect(run(withPackedPhobos(), MAIN_JOB)).toEqual([
      ...SWAPPED_NAMES,
      member(form, 'std/stdio.d', 'module std.stdio;'),
      member(form, 'std/traits.d', 'module std.traits;'),
    ]);
  });

  withClient(client)('browses an archive, picks a module, and says why an archive is bad', () => {
    const folder = writeTree({
      'dmodls.json': SETTINGS,
      'my lib é/geo.sar': GEO,
      'bad/cut.sar': GEO.subarray(0, 200),
    });
    const steps = [
      ['open', 'my lib é/geo.sar'],
      ['text'],
      ['enter', 'geo/shapes/circle.d'],
      ['place'],
      ['reload'],
      ['definition', 'import geo.point'],
      ['place'],
      ['pick', 'geo.fast'],
      ['place'],
      ['refused', 'bad/cut.sar'],
    ];
    expect(run(folder, steps)).toEqual([
      expect.stringMatching(
        /^geo.blank.d.*\ngeo.fast.di.*\ngeo.native.c.*\ngeo.package.d.*\ngeo.point.d.*\n.*circle.d.*$/,
      ),
      member(form, 'geo/shapes/circle.d', '/// Circles; this file has CRLF line ends.'),
      member(form, 'geo/point.d', 'module geo.point;'),
      member(form, 'geo/fast.di', 'module geo.fast;'),
      expect.stringMatching(/cut\.sar.*cut short/),
    ]);
  });

  withClient(client)('searches archives, and names a member shortly in lists and on its window', () => {
    const folder = writeTree({
      'dmodls.json': SETTINGS,
      'main.d': 'import pkg.a;\nint x = one;\n',
      'my lib é/pkg.sar': sar({ 'pkg/a.d': 'module pkg.a;\nenum one = 1;\nenum two = one + one;\n' }),
    });
    const steps = [['open', 'main.d'], ['grep', 'tw. ='], ['place'], ['title'], ['references', 'two = one']];
    expect(run(folder, steps)).toEqual([
      expect.stringMatching(/^pkg\.sar\/pkg\/a\.d\W+3.*enum two/),
      member(form, 'pkg/a.d', 'enum two = one + one;'),
      expect.stringMatching(/^pkg\.sar\/pkg\/a\.d\b/),
      expect.stringMatching(/^pkg\.sar\/pkg\/a\.d\W+[23]/m),
    ]);
  });

  withClient(client)('shows the new member after its archive is replaced', () => {
    const folder = writeTree({
      'dmodls.json': SETTINGS,
      'main.d': 'import pkg.a;\n',
      'my lib é/pkg.sar': sar({ 'pkg/a.d': 'module pkg.a; // first\n' }),
      next: sar({ 'pkg/a.d': 'module pkg.a; // second\n' }),
    });
    const jump = [['open', 'main.d'], ['definition', 'pkg.a'], ['place']];
    const update =
      form === 'virtual'
        ? [['awaitText', 'second'], ['place']]
        : [['open', 'my lib é/pkg.sar'], ['enter', 'pkg/a.d'], ...jump];
    expect(run(folder, [...jump, ['rename', 'next', 'my lib é/pkg.sar'], ...update])).toEqual([
      member(form, 'pkg/a.d', 'module pkg.a; // first'),
      member(form, 'pkg/a.d', 'module pkg.a; // second'),
    ]);
  });

  withClient(client)('jumps from the text that a member shows after its archive is replaced', () => {
    const others = { 'pkg/b.d': 'module pkg.b;\n', 'pkg/c.d': 'module pkg.c;\n' };
    const folder = writeTree({
      'dmodls.json': SETTINGS,
      'main.d': 'import pkg.a;\n',
      'my lib é/pkg.sar': sar({ 'pkg/a.d': 'module pkg.a;\nimport pkg.b;\n', ...others }),
      next: sar({ 'pkg/a.d': 'module pkg.a;\nimport pkg.c;\nimport pkg.b;\n', ...others }),
    });
    const steps = [
      ['open', 'main.d'],
      ['definition', 'pkg.a'],
      ['place'],
      ['rename', 'next', 'my lib é/pkg.sar'],
      ...(form === 'virtual' ? [['awaitText', 'pkg.c']] : []),
      ['definition', 'pkg.b'],
      ['place'],
    ];
    expect(run(folder, steps)[1]).toEqual(member(form, 'pkg/b.d', 'module pkg.b;'));
  });
});

describe.each([
  ['nvim', 'Neovim without the plugin'],
  ['eglot', 'eglot without the package'],
  ['lsp-mode', 'lsp-mode without the package'],
])('%s', (client, heading) => {
  const run = (folder, steps) => edit(client, pluginConfiguration(client), folder, steps);

  withClient(client, 'ldc2')('does the main job with the documented lines and no plugin', () => {
    expect(edit(client, documentedConfiguration(heading), withPackedPhobos(), MAIN_JOB)).toMatchObject([
      ...SWAPPED_NAMES,
      { name: expect.stringMatching('std.sar/std/stdio.d$'), line: 'module std.stdio;', servers: 1 },
      { name: expect.stringMatching('std.sar/std/traits.d$'), line: 'module std.traits;', servers: 1 },
    ]);
  });

  withClient(client)('serves .di, .har and library files from one server, and leaves HTTP Archives alone', () => {
    const library = writeTree({ 'far/away.d': 'module far.away;\n' });
    const folder = writeTree({
      'dmodls.json': JSON.stringify({ importPaths: ['.', library] }),
      'api.di': 'module wrong;\nimport far.away;\n',
      'post.har': '--- main.d\nimport util;\nvoid main() {}\n--- util.d\nmodule helpers;\n',
      'http.har': '{ "log": {} }\n',
    });
    const steps = [
      ['open', 'api.di'],
      ['diagnostics'],
      ['definition', 'far.away'],
      ['place'],
      ['open', 'post.har'],
      ['diagnostics'],
      ['open', 'http.har'],
      ['mode'],
    ];
    expect(run(folder, steps)).toEqual([
      ['1 warning'],
      { name: `${library}/far/away.d`, line: 'module far.away;', readOnly: false, servers: 1 },
      expect.arrayContaining(['5 warning']),
      expect.stringMatching(/^js/),
    ]);
  });

  withClient(client)('applies the quick fix for a wrong declaration', () => {
    const folder = writeTree({ 'dub.json': '{ "name": "app" }', 'source/net/http.d': '/* é */ module web.client;\n' });
    const steps = [['open', 'source/net/http.d'], ['quickFix', 'net.http'], ['text']];
    expect(run(folder, steps)).toEqual(['/* é */ module net.http;']);
  });

  withClient(client)('rebuilds a stale archive from its code action', () => {
    const folder = writeTree({
      'dub.sdl': 'name "app"\n',
      'source/pkg.sar': sar({ 'pkg/a.d': 'module pkg.a; int first;\n' }),
      'source/pkg/a.d': 'module pkg.a; int second;\n',
    });
    run(folder, [
      ['open', 'source/pkg/a.d'],
      ['quickFix', 'Rebuild'],
    ]);
    expect(unpackSar(fs.readFileSync(`${folder}/source/pkg.sar`))['pkg/a.d'].toString()).toContain('second');
  });

  withClient(client)('stays in step through a save straight after an edit', () => {
    const folder = writeTree({ 'dmodls.json': SETTINGS, 'main.d': 'import a;\n', 'a.d': 'module a;\n', 'b.d': '' });
    const steps = [['open', 'main.d'], ['prependAndSave', 'import b;'], ['definition', 'import a'], ['place']];
    expect(run(folder, steps)).toMatchObject([{ line: 'module a;' }]);
  });

  withClient(client, 'ldc2')("shows the compiler's error after a save", () => {
    const folder = writeTree({ 'dmodls.json': '{}', 'main.d': 'void main() {}\n' });
    const steps = [['open', 'main.d'], ['prependAndSave', 'int x = "a";'], ['diagnostics']];
    expect(run(folder, steps)).toEqual([['1 error']]);
  });

  withClient(client)('completes the name of a module in an archive', () => {
    const folder = writeTree({ 'dmodls.json': SETTINGS, 'my lib é/geo.sar': GEO, 'main.d': 'import geo.poi\n' });
    expect(run(folder, [['open', 'main.d'], ['complete', 'geo.poi'], ['text']])).toEqual(['import geo.point']);
  });

  withClient(client)('formats through the dfmt that the settings name', () => {
    const folder = writeTree({ 'dmodls.json': '{}', 'main.d': 'int  é;\nint   b;\n' });
    const [name, dfmt] = [client === 'nvim' ? 'compilerCheck = ' : ':compilerCheck ', standInForDfmt()];
    const configuration = pluginConfiguration(client).replace(
      `${name}"save"`,
      `${name.replace(/\w+/, 'dfmt')}"${dfmt}"`,
    );
    expect(edit(client, configuration, folder, [['open', 'main.d'], ['format'], ['text']])).toEqual(['int é;\nint b;']);
  });

  withClient(client)('gives an unmarked folder one server, and another project its own', () => {
    const folder = writeTree({
      'é/main.d': 'import net.http;\nvoid main() {}\n',
      'é/net/http.d': 'module net.http;\n',
      'other/dub.sdl': 'name "other"\n',
      'other/source/lib.d': 'module lib;\n',
    });
    const steps = [
      ['open', 'é/main.d'],
      ['definition', 'net.http'],
      ['place'],
      ['open', 'other/source/lib.d'],
      ['place'],
    ];
    expect(run(folder, steps)).toMatchObject([{ line: 'module net.http;', servers: 1 }, { servers: 2 }]);
  });
});

withClient('nvim')('Neovim starts from lsp/dmodls.lua', () => {
  // Before 0.11, which reads that file itself, its fields are passed to the client by hand.
  const configuration = `${outputOf('setup', 'nvim').replace(/require.*/s, '')}
    if vim.lsp.enable then return vim.lsp.enable("dmodls") end
    local config = dofile(vim.api.nvim_get_runtime_file("lsp/dmodls.lua", false)[1])
    vim.api.nvim_create_autocmd("FileType", { pattern = config.filetypes, callback = function(event)
      config.root_dir(event.buf, function(root)
        vim.lsp.buf_attach_client(event.buf, vim.lsp.start_client(vim.tbl_extend("force", config, { root_dir = root })))
      end)
    end })`;
  const folder = writeTree({ 'dub.sdl': 'name "app"\n', 'source/api.di': 'module wrong;\n' });
  expect(edit('nvim', configuration, folder, [['open', 'source/api.di'], ['diagnostics']])).toEqual([['1 warning']]);
});

withClient('eglot', 'ldc2')("a project's .dir-locals.el has no say in the compiler check", () => {
  const folder = writeTree({
    '.dir-locals.el': '((nil (eglot-workspace-configuration :dmodls (:compilerCheck "off"))))',
    'dmodls.json': '{}',
    'main.d': 'void main() {}\n',
  });
  const steps = [['open', 'main.d'], ['prependAndSave', 'int x = "a";'], ['diagnostics']];
  expect(edit('eglot', pluginConfiguration('eglot'), folder, steps)).toEqual([['1 error']]);
});

for (const client of ['eglot', 'lsp-mode']) {
  withClient(client)(`${client} shows the mismatch as soon as the visited file is renamed`, () => {
    const folder = writeTree({ 'dub.sdl': 'name "app"\n', 'source/old.d': 'module old;\n' });
    const steps = [['open', 'source/old.d'], ['renameVisited', 'source/fresh.d'], ['diagnostics']];
    expect(edit(client, pluginConfiguration(client), folder, steps)).toEqual([['1 warning']]);
  });
}

withClient('eglot')('the plain mode indents as dfmt does', () => {
  const code = `/**
 * Text.
 */
@safe
class Shape
{
private:
    int area(int width,
        int height) {
        if (width < 0) // {
            return 0;
        else
            width++;
        switch (width)
        {
        case 1:
            return [
                1, 2
            ].map!((a) {
                return a;
            })
                .sum;
        default:
            break;
        }
        auto folder = r"C:\\";
        auto text = "a
b";
    }
}`;
  const folder = writeTree({ 'dmodls.json': '{}', 'a.d': code.replace(/^ +/gm, '') });
  expect(edit('eglot', pluginConfiguration('eglot'), folder, [['open', 'a.d'], ['indent'], ['text']])).toEqual([code]);
});

// lsp-mode leaves the last step of a completion to a front end such as company.
for (const client of ['nvim', 'eglot']) {
  withClient(client)(`${client} adds the import of an accepted completion, once`, () => {
    const folder = writeTree({
      'dmodls.json': '{}',
      'main.d': 'module main;\n\nint x = faraw;\n',
      'lib.d': 'module lib;\nenum faraway = 1;\n',
    });
    const [text] = edit(client, pluginConfiguration(client), folder, [
      ['open', 'main.d'],
      ['diagnostics'],
      ['complete', 'faraw'],
      ['text'],
    ]).slice(1);
    expect(text).toMatch(/^module main;\s+import lib[^;]*;\s+int x = faraway;$/);
  });
}
