import { extname } from 'node:path';
import { zipSync } from 'fflate';
import { D_GRAMMAR, HAR_GRAMMAR, LANGUAGE_CONFIGURATION } from './grammars';
import { MANIFEST } from './manifest';

/** The installable extension: the given files, by their names in it, and those that are generated. */
export function packVsix(given: Readonly<Record<string, Buffer | string>>): Uint8Array {
  const generated = {
    'package.json': MANIFEST,
    'd.tmLanguage.json': D_GRAMMAR,
    'har.tmLanguage.json': HAR_GRAMMAR,
    'language-configuration.json': LANGUAGE_CONFIGURATION,
  };
  const files: Record<string, Buffer | string> = { 'extension.vsixmanifest': packageManifest() };
  for (const [name, value] of Object.entries(generated)) files[`extension/${name}`] = JSON.stringify(value, null, 2);
  for (const [name, content] of Object.entries(given)) files[`extension/${name}`] = content;
  files['[Content_Types].xml'] = contentTypes(Object.keys(files));
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  // With a fixed time, equal sources give equal bytes.
  return zipSync(Object.fromEntries(entries), { level: 1, mtime: new Date(2000, 0, 1) });
}

const XML = '<?xml version="1.0" encoding="utf-8"?>';
const MEDIA_TYPES: Record<string, string> = {
  '.js': 'application/javascript',
  '.json': 'application/json',
  '.md': 'text/markdown',
  '.txt': 'text/plain',
  '.vsixmanifest': 'text/xml',
};

function packageManifest(): string {
  const { name, version, publisher, displayName, description, engines } = MANIFEST;
  return `${XML}
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description>${description}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/></Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
  </Assets>
</PackageManifest>
`;
}

function contentTypes(names: readonly string[]): string {
  const types = [...new Set(names.map(extname))].map(
    (ending) => `<Default Extension="${ending}" ContentType="${MEDIA_TYPES[ending]}"/>`,
  );
  return `${XML}\n<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join('')}</Types>\n`;
}
