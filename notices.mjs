// Part of the build: the licence notices of the packages whose code is in the bundles.
import fs from 'node:fs';
import path from 'node:path';

/** `outputs` are from esbuild's metafiles. Throws if a package has no licence text to ship. */
export function noticesFor(outputs) {
  const folders = outputs
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([input]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const notices = [...new Set([...new Set(folders)].map(noticeOf))].sort();
  return `${['The bundles of dmodls hold code from these packages.', ...notices].join(`\n\n${'='.repeat(80)}\n`)}\n`;
}

function noticeOf(folder) {
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8').replaceAll('\r\n', '\n').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const files = fs
    .readdirSync(folder)
    .filter((file) => /^(?:licen[cs]e|copying|(?:third-?party-?)?notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but ${folder} holds no licence text`);
  return [`${name} ${version} (${license})`, ...files.sort().map(read)].join('\n\n');
}
