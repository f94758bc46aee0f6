import * as vscode from 'vscode';

/** The `properties` of the manifest's configuration. */
export type DeclaredSettings = Readonly<Record<string, { readonly scope: string }>>;

/** What the server is told. A default of the editor is not sent, since it would replace the value in `dmodls.json`. */
export function serverSettings(declared: DeclaredSettings): Record<string, unknown> {
  const configuration = vscode.workspace.getConfiguration();
  const settings: Record<string, unknown> = { archiveUris: 'virtual' };
  for (const [key, { scope }] of Object.entries(declared)) {
    const { globalValue, workspaceValue } = configuration.inspect(key) ?? {};
    const isSet = (workspaceValue ?? globalValue) !== undefined;
    const value = scope === 'machine' ? usersOwn(key) : isSet ? configuration.get(key) : undefined;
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

/** A setting's scope keeps a workspace from writing `"dmodls.dfmt": …`, but not from `"dmodls": { "dfmt": … }`. */
function usersOwn(key: string): unknown {
  const { globalValue, defaultValue } = vscode.workspace.getConfiguration().inspect(key) ?? {};
  return globalValue ?? defaultValue;
}
