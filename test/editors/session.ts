import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BIN, dmodls } from '../support/product';
import { hasTool, withTool } from '../support/tools';
import { writeTree } from '../support/tree';

/** What a command that must succeed prints. */
export function outputOf(...args) {
  const { status, stdout, stderr } = dmodls(args);
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

/** `withTool` for a client, and for the Emacs package that it is. */
export function withClient(client, ...tools) {
  if (client === 'nvim') return withTool('nvim', ...tools);
  if (!hasTool('emacs')) return withTool('emacs', ...tools);
  installed[client] ??=
    spawnSync('emacs', [
      '--batch',
      '-f',
      'package-initialize',
      '--eval',
      `(or (locate-library "${client}") (kill-emacs 1))`,
    ]).status === 0;
  return installed[client] ? withTool(...tools) : (title, body) => test.skip(`${title} (needs ${client})`, body);
}
const installed = {};

/** What `dmodls setup` prints, changed only as docs/editors.md says. */
export function pluginConfiguration(client, archiveUris = 'file') {
  if (client === 'nvim') {
    return setupOf('nvim').replace('dmodls = { ', `$&archiveUris = "${archiveUris}", `);
  }
  const printed = setupOf('emacs').replace('(dmodls-setup)', `(dmodls-setup '${client})`);
  return printed.replace(':compilerCheck', `:archiveUris "${archiveUris}" $&`);
}

function setupOf(editor) {
  return (setups[editor] ??= outputOf('setup', editor));
}
const setups = {};

/** The first code block below a heading of docs/editors.md. */
export function documentedConfiguration(heading) {
  const page = fs.readFileSync(path.join(__dirname, '../../docs/editors.md'), 'utf8');
  return /```\w+\n(.*?)```/s.exec(page.split(`# ${heading}\n`)[1])[1];
}

/**
 * Runs the steps in a real editor that starts in `folder` with an empty home, and returns what the reporting steps
 * saw. driver.lua and driver.el define the same steps.
 */
export function edit(client, configuration, folder, steps) {
  const home = writeTree({
    'init.lua': configuration,
    'init.el': configuration,
    'steps.json': JSON.stringify(steps),
    'bin/dmodls': `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
  });
  fs.chmodSync(`${home}/bin/dmodls`, 0o755);
  const [program, ...args] =
    client === 'nvim'
      ? ['nvim', '--headless', '-n', '-u', `${home}/init.lua`, '-S', `${__dirname}/driver.lua`]
      : [...EMACS, '-l', `${home}/init.el`, '-l', `${__dirname}/driver.el`];
  const { status, stderr } = spawnSync(program, args, {
    cwd: folder,
    env: {
      HOME: home,
      PATH: `${home}/bin:${process.env.PATH}`,
      LANG: 'C.UTF-8',
      CLIENT: client,
      EMACSNATIVELOADPATH: (nativeCode ??= writeTree({})),
    },
    encoding: 'utf8',
    timeout: 100_000,
    killSignal: 'SIGKILL',
  });
  if (status !== 0) throw new Error(`${client} ended with status ${status}:\n${stderr}`);
  return JSON.parse(fs.readFileSync(`${home}/seen.json`, 'utf8'));
}

/** Collecting garbage would take a third of a session. */
const EMACS = ['emacs', '--batch', '--eval', '(setq gc-cons-threshold 200000000)', '-f', 'package-initialize'];
/** The sessions share what Emacs compiles on first use. */
let nativeCode;
