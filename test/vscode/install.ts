// code-server is VS Code for a browser. It compiles native modules, so it is installed once, outside the repository.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cacheFolder } from '../../server/files/cache-folder';

const VERSION = '4.100.3';

/** Gives the folder whose node_modules holds code-server and puppeteer-core. */
export function installCodeServer() {
  const folder =
    process.env.DMODLS_CODE_SERVER || `${path.dirname(cacheFolder(''))}/dmodls-test/code-server-${VERSION}`;
  const editor = `${folder}/node_modules/code-server/lib/vscode`;
  const lastStep = `${editor}/node_modules/@vscode/ripgrep/bin/rg`;
  if (fs.existsSync(lastStep)) return folder;

  const [ripgrep] = ['rg', 'g++', 'make', 'python3'].map((name) => programNamed(name));
  console.log(`Installing code-server ${VERSION} into ${folder}. This takes several minutes, once.`);
  const env = {
    // What `npm run` exports would point npm back at this project.
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|_local_prefix$/.test(name)),
    ),
    npm_config_nodedir: path.resolve(fs.realpathSync(process.execPath), '../..'),
    npm_config_build_from_source: 'true',
  };
  const npm = (cwd, ...words) => execFileSync('npm', words, { cwd, env, stdio: 'inherit' });
  const install = ['install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${folder}/package.json`, '{ "private": true }\n');
  npm(folder, ...install, `code-server@${VERSION}`, 'puppeteer-core@23');
  npm(folder, 'rebuild', 'argon2');
  npm(editor, ...install);
  npm(`${editor}/extensions`, ...install);
  npm(editor, 'rebuild', '@vscode/spdlog', 'native-watchdog', '@parcel/watcher');
  link('node_modules', `${editor}/node_modules.asar`);
  link(ripgrep, lastStep);
  return folder;
}

/** The path of the first of these programs that is on PATH. */
export function programNamed(...names) {
  const folders = process.env.PATH.split(path.delimiter);
  const found = names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH. docs/vscode.md lists what this test needs.`);
  return found;
}

function link(target, place) {
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.rmSync(place, { force: true });
  fs.symlinkSync(target, place);
}
