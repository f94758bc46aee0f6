import fs from 'node:fs';
import path from 'node:path';
import { conditionsAround } from '../../server/conditions/condition';
import { parseModule } from '../../server/syntax/parser/module';
import { scanOf } from '../../server/syntax/scan/scan';
import { walk } from '../../server/syntax/tree/traversal';
import { ldcLibrary, withTool } from '../support/tools';
import { sourcesIn } from './trees';

/** A `static if` has no name that both sides know. */
const spell = (kind, name, holds) => `${holds ? '' : '!'}${kind.startsWith('static') ? 'if' : `${kind}(${name})`}`;

function scanned(text) {
  const { declaration, imports, constructors } = scanOf({ text });
  const under = ({ condition }) =>
    conditionsAround(condition)
      .reverse()
      .map(({ kind, name, holds }) => spell(kind, name, holds));
  return {
    declaration: declaration && [declaration.name, declaration.start, declaration.end],
    imports: imports.map(({ name, start, end, context }) => [name, start, end, ...under(context)].join(' ')),
    constructors: constructors.map(({ end, isShared, context }) => [end, isShared, ...under(context)].join(' ')),
  };
}

function parsed(text) {
  const tree = parseModule(text);
  const name = tree.declaration?.name;
  const found = { declaration: name && [name.text, name.start, name.end], imports: [], constructors: [] };
  walk(tree, (node, ancestors) => {
    if (node.kind === 'importedModule') {
      found.imports.push([node.name.text, node.name.start, node.name.end, ...conditionsOf(ancestors)].join(' '));
    } else if (node.kind === 'function' && /structor$/.test(node.role)) {
      const keywords = node.attributes.map(({ keyword }) => keyword);
      if (!keywords.includes('static')) return;
      found.constructors.push([node.name.end, keywords.includes('shared'), ...conditionsOf(ancestors)].join(' '));
    }
  });
  return found;
}

function conditionsOf(ancestors) {
  return ancestors.flatMap((node, depth) => {
    if (node.kind === 'specialBlock' && node.keyword === 'unittest') return spell('unittest', 'unittest', true);
    if (node.kind !== 'conditionalBranch') return [];
    const { branches } = ancestors[depth - 1];
    const isInside = node.keyword !== 'else' && !(node.condition && ancestors[depth + 1] === node.condition);
    return branches
      .slice(0, branches.indexOf(node) + Number(isInside))
      .map((branch) => spell(branch.keyword, branch.name?.text ?? '1', branch === node));
  });
}

test('the scan agrees with the parser on the grammar fixture', () => {
  const text = fs.readFileSync(path.join(__dirname, '../../fixtures/syntax/grammar.d'), 'utf8');
  expect(scanned(text)).toEqual(parsed(text));
  expect(scanned(text).imports.length).toBeGreaterThan(3);
});

withTool('ldc2')("the scan agrees with the parser on LDC's library", () => {
  let imports = 0;
  for (const [name, text] of sourcesIn(ldcLibrary())) {
    const found = scanned(text);
    expect({ name, ...found }).toEqual({ name, ...parsed(text) });
    imports += found.imports.length;
  }
  expect(imports).toBeGreaterThan(5000);
});
