import * as vscode from 'vscode';
import type { MANIFEST } from '../packaging/manifest';

/** What the server is told. A default of the editor is not sent, since it would replace the value in `dmodls.json`. */
export function serverSettings({ contributes, capabilities }: typeof MANIFEST): Record<string, unknown> {
  const configuration = vscode.workspace.getConfiguration();
  const restricted = vscode.workspace.isTrusted ? [] : capabilities.untrustedWorkspaces.restrictedConfigurations;
  const settings: Record<string, unknown> = { archiveUris: 'virtual' };
  for (const [key, { scope }] of Object.entries(contributes.configuration.properties)) {
    const { globalValue, workspaceValue } = configuration.inspect(key) ?? {};
    const isSet = (workspaceValue ?? globalValue) !== undefined;
    const value =
      scope === 'machine' || restricted.includes(key) ? usersOwn(key) : isSet ? configuration.get(key) : undefined;
    if (value !== undefined && value !== '') settings[key.replace('dmodls.', '')] = value;
  }
  delete settings.compiler;
  if (!vscode.workspace.isTrusted) settings.compilerCheck = 'off';
  return settings;
}

/** The user's choice, which the server gets as the variable `DC`. Empty if there is none. */
export function chosenCompiler(): string {
  return String(usersOwn('dmodls.compiler'));
}

/** The editor keeps a workspace from writing `"dmodls.dfmt": …`, but not from `"dmodls": { "dfmt": … }`. */
function usersOwn(key: string): unknown {
  const { globalValue, defaultValue } = vscode.workspace.getConfiguration().inspect(key) ?? {};
  return globalValue ?? defaultValue;
}
