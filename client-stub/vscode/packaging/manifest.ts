import { description, keywords, license, name, version } from '../../../package.json';
import { restrictedSettings, settingProperties } from './setting-properties';

const COMMANDS = {
  openModule: 'Open Module…',
  browseArchive: 'Browse Archive',
  searchArchives: 'Search in Archives…',
  switchBuild: 'Switch dub Configuration or Compiler…',
  showDoctorReport: "Show the Doctor's Report",
  restartServer: 'Restart the Server',
};

export type CommandName = keyof typeof COMMANDS;

const PROJECT_FILES = ['dub.json', 'dub.sdl', 'dmodls.json'];
const ON_ARCHIVE_FILE = 'resourceExtname =~ /^\\.[sh]ar$/ && resourceScheme != sar && !explorerResourceIsFolder';
const MAX_FOLDERS_IN_TAB = 6;

/** The extension's package.json. */
export const MANIFEST = {
  name,
  publisher: name,
  displayName: 'D (dmodls)',
  description,
  version,
  license,
  keywords,
  categories: ['Programming Languages'],
  engines: { vscode: '^1.91.0' },
  main: './extension.js',
  extensionKind: ['workspace'],
  activationEvents: ['onFileSystem:sar', ...PROJECT_FILES.map((file) => `workspaceContains:${file}`)],
  capabilities: {
    virtualWorkspaces: { supported: 'limited', description: 'Only files on disk are served; others are highlighted.' },
    untrustedWorkspaces: {
      supported: 'limited',
      description: 'The compiler check runs only in a trusted workspace.',
      restrictedConfigurations: restrictedSettings(),
    },
  },
  contributes: {
    languages: [
      {
        id: 'd',
        aliases: ['D'],
        extensions: ['.d', '.di'],
        firstLine: '^#!.*\\b(?:rdmd|dub|dmd|ldc2)\\b',
        configuration: './language-configuration.json',
      },
      {
        id: 'har',
        aliases: ['HAR source archive'],
        extensions: ['.har'],
        configuration: './language-configuration.json',
      },
      { id: 'jsonc', filenames: ['dmodls.json'] },
    ],
    grammars: [
      {
        language: 'd',
        scopeName: 'source.d',
        path: './d.tmLanguage.json',
        unbalancedBracketScopes: ['punctuation.definition.string.d'],
      },
      { language: 'har', scopeName: 'text.har', path: './har.tmLanguage.json' },
    ],
    jsonValidation: [{ fileMatch: 'dmodls.json', url: './dmodls.schema.json' }],
    configuration: { title: 'D (dmodls)', properties: settingProperties() },
    configurationDefaults: {
      'workbench.editor.customLabels.patterns': memberTabLabels(),
      'editor.semanticTokenColorCustomizations': {
        rules: Object.fromEntries(
          ['d', 'har'].flatMap((language) => [
            [`*.deprecated:${language}`, { strikethrough: true }],
            // This grey is faint on light and dark backgrounds alike.
            [`comment.inactive:${language}`, { foreground: '#858585' }],
          ]),
        ),
      },
    },
    semanticTokenModifiers: [{ id: 'inactive', description: 'Code in a branch that is not compiled.' }],
    resourceLabelFormatters: [
      { scheme: 'sar', formatting: { label: '${path}', separator: '/', stripPathStartingSeparator: true } },
    ],
    customEditors: [{ viewType: 'dmodls.archive', displayName: 'D archive', selector: [{ filenamePattern: '*.sar' }] }],
    views: {
      explorer: [{ id: 'dmodls.archives', name: 'D Archives', icon: '$(package)', when: 'dmodls.hasArchives' }],
    },
    commands: Object.entries(COMMANDS).map(([command, title]) => ({
      command: `dmodls.${command}`,
      category: 'D',
      title,
    })),
    menus: {
      'explorer/context': ['dmodls.browseArchive', 'dmodls.searchArchives'].map((command) => ({
        command,
        when: ON_ARCHIVE_FILE,
        group: 'navigation@90',
      })),
      'view/item/context': [
        { command: 'dmodls.searchArchives', when: 'view == dmodls.archives && viewItem == archive' },
      ],
    },
  },
};

/** A tab reads `std.sar/std/stdio.d`. A label can name a folder only by its distance, so each depth has a pattern. */
function memberTabLabels(): Record<string, string> {
  const labels: Record<string, string> = {};
  for (let depth = 0, folders = ''; depth <= MAX_FOLDERS_IN_TAB; depth++) {
    folders = `\${dirname(${depth})}/${folders}`;
    labels[`/*.{sar,har}/${'*/'.repeat(depth)}*.*`] = `${folders}\${filename}.\${extname}`;
  }
  return labels;
}
