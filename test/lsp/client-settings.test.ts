import { ClientSettings } from '../../server/lsp/client-settings';

test.each([
  ['separate ones add up', { a: 1 }, [{ dmodls: { b: 2 } }], { a: 1, b: 2 }],
  ['removing a separate one leaves the initial', { a: 1 }, [{ dmodls: { b: 2 } }, { dmodls: {} }], { a: 1 }],
  ['an override replaces one setting', { a: 1, b: 2 }, [{ dmodls: { a: 3 } }], { a: 3, b: 2 }],
  ['an override that is removed is gone', { a: 1, b: 2 }, [{ dmodls: { a: 3 } }, { dmodls: {} }], { b: 2 }],
  ['a section that repeats the initial replaces them', { a: 1, b: 2 }, [{ dmodls: { a: 1 } }], { a: 1 }],
  ['an empty first section removes all', { dmodls: { a: 1 } }, [{ dmodls: {} }], {}],
  ['settings may come without their section', { a: 1, b: 2 }, [{ a: 1, b: 2 }, { a: 5 }], { a: 5 }],
  ["another server's settings change nothing", { a: 1 }, [{ other: {} }, null, { dmodls: [] }], { a: 1 }],
])('%s', (_, initial, pushes, expected) => {
  const settings = new ClientSettings(initial);
  for (const pushed of pushes) settings.takePushed(pushed);
  expect(settings.values).toEqual(expected);
});

test.each([
  ['the initial options fix it', { fixedSettings: ['compilerCheck'] }, undefined, undefined],
  ['eglot gave none', {}, 'Eglot', undefined],
  ['eglot gave its own', { compilerCheck: 'off' }, 'Eglot', 'off'],
  ['nothing fixes it', { compilerCheck: 'off' }, 'Neovim', 'save'],
])('a section that turns the compiler check on, where %s', (_, initial, client, expected) => {
  const settings = new ClientSettings(initial, client);
  settings.takeSection({ compilerCheck: 'save', fixedSettings: [] });
  expect(settings.values.compilerCheck).toBe(expected);
});
