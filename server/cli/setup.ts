import fs from 'node:fs';
import path from 'node:path';
import { Argument, type Command } from 'commander';
import { print } from './output';

export function addSetupCommand(program: Command): void {
  program
    .command('setup')
    .description('print the configuration for an editor, with the paths of this installation')
    .addArgument(new Argument('<editor>').choices(Object.keys(CONFIGURATIONS)))
    .action((editor: keyof typeof CONFIGURATIONS) => {
      print(`${CONFIGURATIONS[editor](thisInstallation()).join('\n')}\n`);
    });
}

/** Each value but `vsix` is a string literal that Lua, Emacs Lisp and TOML all read alike. */
interface Installation {
  readonly node: string;
  readonly script: string;
  plugin(editor: string): string;
  /** Quoted for a shell. */
  readonly vsix: string;
}

const COMPILER_CHECK = 'Each save runs your D compiler, without output, and shows its errors. "off" never does.';

const CONFIGURATIONS = {
  vscode: ({ vsix }: Installation) => [
    '# dmodls: run this, or choose that file in VS Code under "Extensions: Install from VSIX..."',
    `code --install-extension ${vsix} --force`,
  ],
  nvim: ({ node, script, plugin }: Installation) => [
    '-- dmodls: add to ~/.config/nvim/init.lua',
    `vim.opt.runtimepath:append(${plugin('nvim')})`,
    'require("dmodls").setup({',
    `  cmd = { ${node}, ${script}, "--stdio" },`,
    `  -- ${COMPILER_CHECK}`,
    '  settings = { dmodls = { compilerCheck = "save" } },',
    '})',
  ],
  emacs: ({ node, script, plugin }: Installation) => [
    ';; dmodls: add to ~/.emacs.d/init.el',
    `(add-to-list 'load-path ${plugin('emacs')})`,
    "(require 'dmodls)",
    `(setq dmodls-command '(${node} ${script} "--stdio"))`,
    `;; ${COMPILER_CHECK}`,
    '(setq dmodls-settings \'(:compilerCheck "save"))',
    "(dmodls-setup) ; eglot if it is installed; (dmodls-setup 'lsp-mode) picks lsp-mode",
  ],
  helix: ({ node, script }: Installation) => [
    '# dmodls: add to ~/.config/helix/languages.toml',
    '[language-server.dmodls]',
    `command = ${node}`,
    `args = [${script}, "--stdio"]`,
    `# ${COMPILER_CHECK}`,
    'config = { compilerCheck = "save" }',
    '',
    '[[language]]',
    'name = "d"',
    'file-types = ["d", "di", "dd"]',
    'roots = ["dmodls.json", "dub.json", "dub.sdl", "compile_commands.json"]',
    'language-servers = ["dmodls"]',
  ],
};

/** Node is named by its path because an editor started from a desktop may not have the shell's PATH. */
function thisInstallation(): Installation {
  const script = fs.realpathSync(process.argv[1]);
  return {
    node: literal(process.execPath),
    script: literal(script),
    plugin: (editor) => literal(path.join(script, '..', '..', 'client-stub', editor)),
    vsix: shellWord(path.join(script, '..', 'dmodls.vsix')),
  };
}

function literal(file: string): string {
  return JSON.stringify(file.replaceAll(path.sep, '/'));
}

function shellWord(file: string): string {
  if (process.platform === 'win32') return `"${file}"`;
  return /^[\w/.@+-]+$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`;
}
