import { draftFixes } from '../../../server/cli/fix';
import { writeDraft } from '../../../server/cli/fix-output';
import { diagnose } from '../../../server/features/diagnostics/diagnostics';
import { finish } from '../../../server/files/work';
import { compilerErrors, textsIn } from '../../support/editing';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';

const FROM = 'template from(string name) { mixin("import from = " ~ name ~ ";"); }';

/** The texts after `check --fix`, which must compile. */
function fixed(files) {
  const { workspace, root, nameOf } = openProject({ 'dub.json': '{ "name": "demo" }', ...files });
  const inputs = { workspace, workingFolder: root, folders: [root], roots: [], show: nameOf };
  writeDraft(draftFixes(inputs, [], (each) => finish(diagnose(each.workspace))).draft, inputs);
  expect(compilerErrors(root)).toBe('');
  return textsIn(root);
}

for (const use of [
  `${FROM} auto x = &from!"old".f;`,
  'auto x = &imported!"old".f;',
  'mixin("import old;");',
  'static foreach (name; ["old"]) mixin("import " ~ name ~ ";");',
  'static foreach (name; ["ld"]) mixin("import o" ~ name ~ ";");',
]) {
  withTool('ldc2')(`a misnamed file stays within reach of ${use}`, () => {
    const texts = fixed({ 'source/lib/util.d': 'module old;\nint f();\n', 'source/app.d': use });
    expect(texts['source/lib/util.d'].includes('module old;')).toBe(texts['source/app.d'] === use);
  });
}

withTool('ldc2')('a corrected import is followed into the mixins of its file', () => {
  const code = 'static import lib.Util;\nint g() { return mixin("lib.Util.f()") + imported!"lib.Util".f(); }\n';
  const texts = fixed({ 'source/lib/util.d': 'module lib.util;\nint f();\n', 'source/app.d': code });
  expect(texts['source/app.d']).toBe(code.replaceAll('Util', 'util'));
});
