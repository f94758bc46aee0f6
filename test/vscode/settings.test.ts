import * as vscode from 'vscode';
import { chosenCompiler, serverSettings } from '../../client-stub/vscode/extension/settings';
import { MANIFEST } from '../../client-stub/vscode/packaging/manifest';

jest.mock('vscode', () => ({ workspace: {} }), { virtual: true });

/** The editor passes on all that a workspace writes as `"dmodls": { … }`, whatever the manifest restricts. */
function settingsWith(isTrusted, user, project) {
  const inspect = (key) => ({
    defaultValue: MANIFEST.contributes.configuration.properties[key].default,
    globalValue: user[key.replace('dmodls.', '')],
    workspaceValue: project[key.replace('dmodls.', '')],
  });
  const get = (key) => inspect(key).workspaceValue ?? inspect(key).globalValue;
  Object.assign(vscode.workspace, { isTrusted, getConfiguration: () => ({ inspect, get }) });
  return serverSettings(MANIFEST);
}

const PROJECT = { compilerCheck: 'save', compiler: './dmd', dfmt: './dfmt', flags: ['-J/'], versions: ['A'] };

test('a trusted workspace names no program, and does not turn the check back on', () => {
  const settings = settingsWith(true, { compilerCheck: 'off' }, PROJECT);
  expect(settings).toEqual({ archiveUris: 'virtual', compilerCheck: 'off', flags: ['-J/'], versions: ['A'] });
  expect(chosenCompiler()).toBe('');
});

test("in Restricted Mode the check is off, and the flags are the user's", () => {
  const settings = settingsWith(false, { compilerCheck: 'save', flags: ['-debug'] }, PROJECT);
  expect(settings).toEqual({ archiveUris: 'virtual', compilerCheck: 'off', flags: ['-debug'], versions: ['A'] });
});
