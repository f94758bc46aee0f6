import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient';
import { pathOf } from './member-uris';
import { plainLabel, plainMessage } from './plain-text';
import { activeDocument, type Server } from './server';

/** Offers every module that the active document can import. */
export async function openModule(server: Server): Promise<void> {
  const document = activeDocument();
  const modules = await server.execute<{ name: string; path: string }[]>('listModules', document);
  const items = modules.map(({ name, path }) => ({ name, label: plainLabel(name), description: plainLabel(path) }));
  const picked = await vscode.window.showQuickPick(items, { placeHolder: 'Open a D module' });
  if (!picked) return;
  const location = await server.execute<Location | null>('locateModule', picked.name, document);
  if (!location) throw new Error(`No module is named ${picked.name}.`);
  await visit(server, location);
}

/** Searches one archive, given by its file or its top folder, or else those of the active document's build. */
export async function searchArchives(server: Server, archive: vscode.Uri | undefined): Promise<void> {
  const place = archive?.scheme === 'sar' ? vscode.Uri.file(pathOf(archive)) : (archive ?? activeDocument());
  const pattern = await vscode.window.showInputBox({
    title: 'Search in archives',
    prompt: 'A regular expression. Start it with (?i) to ignore case.',
  });
  if (!pattern) return;
  const matches = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Searching archives' },
    () => server.execute<(Location & { label: string; text: string })[]>('grep', pattern, place),
  );
  if (matches.length === 0)
    return void vscode.window.showInformationMessage(plainMessage(`No member matches ${pattern}`));
  const items = matches.map((match) => ({
    match,
    label: plainLabel(match.text.trim()),
    detail: plainLabel(`${match.label}:${match.range.start.line + 1}`),
  }));
  const placeHolder = `${matches.length} ${matches.length === 1 ? 'match' : 'matches'}. Type to narrow them.`;
  const picked = await vscode.window.showQuickPick(items, { placeHolder, matchOnDetail: true });
  if (picked) await visit(server, picked.match);
}

async function visit(server: Server, location: Location): Promise<void> {
  const { uri, range } = server.protocol2CodeConverter.asLocation(location);
  await vscode.window.showTextDocument(uri, { selection: range });
}
