import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of server/ may import from the rows before its own. See docs/architecture.md. */
const LAYERS = [
  ['text'],
  ['archive'],
  ['conditions'],
  ['syntax'],
  ['files'],
  ['project'],
  ['modules'],
  ['workspace'],
  ['semantic'],
  ['features'],
  ['lsp', 'cli'],
];

const layerRules = LAYERS.flatMap((row, depth) =>
  row.map((folder) => {
    const closed = LAYERS.slice(depth)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [{ regex: `^(\\.\\./)+(${closed.join('|')})/`, message: `${folder}/ may not know that layer.` }];
    patterns.push({ regex: '^(\\.\\./)+semantic/', message: 'Import the semantic layer through its index.' });
    if (folder !== 'lsp') patterns.push({ regex: '^vscode-', message: 'Only lsp/ sees the protocol and URIs.' });
    return { files: [`server/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

export default typescript.config(
  { ignores: ['dist', 'fixtures'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['server/**', 'client-stub/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-console': 'error',
      'no-restricted-syntax': [
        'error',
        { selector: "Property[key.name=/^(start|end)$/][value.name='Infinity']", message: 'Use PAST_THE_END.' },
      ],
    },
  },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  layerRules,
);
