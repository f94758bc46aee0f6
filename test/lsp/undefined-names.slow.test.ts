import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { applyWorkspaceEdit } from '../support/editing';
import { serve } from '../support/product';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';

const PROGRAM = 'void main()\n{\n    writeln(1.to!string);\n}\n';

for (const [name, text, line] of [
  ['main.d', PROGRAM, 2],
  ['program.har', `--- main.d\n${PROGRAM}`, 3],
]) {
  withTool('ldc2')(`the missing imports of ${name} are shown, and one action adds them`, async () => {
    const root = writeTree({ [name]: text });
    const uri = uriOf(path.join(root, name));
    const codeActionLiteralSupport = { codeActionKind: { valueSet: ['quickfix', 'source'] } };
    const client = await serve(root, { capabilities: { textDocument: { codeAction: { codeActionLiteralSupport } } } });
    await client.open(uri);
    await client.until(() => client.diagnostics.get(uri)?.length > 0);
    const diagnostics = client.diagnostics.get(uri);
    expect(diagnostics.map(({ code, range }) => [code, range.start.line])).toEqual([
      ['name-undefined', line],
      ['member-undefined', line],
    ]);

    const { range } = diagnostics[0];
    const actions = await client.request('textDocument/codeAction', {
      textDocument: { uri },
      range,
      context: { diagnostics },
    });
    const titles = actions.map(({ title }) => title);
    expect(titles.filter((title) => title === 'Import writeln from std.stdio')).toHaveLength(1);
    applyWorkspaceEdit(actions[titles.indexOf('Add all missing imports')].edit);
    await client.close(uri);
    expect(await client.open(uri)).toMatch(/import std\.conv\b[^]*import std\.stdio\b/);
    await client.until(() => client.diagnostics.get(uri).length === 0);
  });
}
