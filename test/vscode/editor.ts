import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { installCodeServer, programNamed } from './install';
import { write } from './project';

const TIMEOUT_MS = 60_000;

/** Selectors for the parts of the window. */
export const TAB = '.editor-group-container.active .tab.active';
export const CODE = '.editor-group-container.active .view-line';
export const STATUS = '.statusbar-item';
export const CHOICE = '.quick-input-list .monaco-list-row';
export const SIDE_BAR = '.part.sidebar .monaco-list-row';
export const PROBLEM = '.markers-panel .monaco-list-row';
export const HOVER = '.monaco-hover';
export const SUGGESTION = '.suggest-widget .monaco-list-row';
export const NOTICE = '.notification-list-item-message';

export const USER_SETTINGS = {
  // The flag --disable-telemetry does not reach the built-in extensions.
  'telemetry.telemetryLevel': 'off',
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'security.workspace.trust.startupPrompt': 'never',
  'window.commandCenter': false,
  'chat.commandCenter.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.hover.above': false,
  'editor.scrollBeyondLastLine': false,
  'editor.minimap.enabled': false,
  'editor.fontFamily': 'DejaVu Sans Mono',
  'editor.quickSuggestions': { other: 'off' },
  'files.autoSave': 'off',
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'extensions.autoCheckUpdates': false,
};

const QUIET_BROWSER = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** VS Code in a headless browser, used through keys and the mouse and judged by what its page shows. */
export class Editor {
  page;
  private browser;
  private server;

  /** `home` takes all that the editor writes. The workspace starts untrusted. */
  async start({ home, folder, vsix }) {
    const require = createRequire(`${installCodeServer()}/`);
    for (const kind of ['User', 'Machine']) write(`${home}/data/${kind}/settings.json`, JSON.stringify(USER_SETTINGS));
    const env = { ...process.env, DC: '', EXTENSIONS_GALLERY: '{}' };
    for (const kind of ['CONFIG', 'DATA', 'CACHE']) env[`XDG_${kind}_HOME`] = `${home}/${kind.toLowerCase()}`;
    const entry = [require.resolve('code-server/out/node/entry.js'), '--user-data-dir', `${home}/data`];
    execFileSync(process.execPath, [...entry, '--install-extension', vsix, '--force'], { env });

    const local = ['--bind-addr', '127.0.0.1:0', '--auth', 'none'];
    const quiet = ['--disable-telemetry', '--disable-update-check', '--disable-proxy'];
    const log = `${home}/code-server.log`;
    const output = fs.openSync(log, 'w');
    const options = { env, detached: true, stdio: ['ignore', output, output] };
    this.server = spawn(process.execPath, [...entry, ...local, ...quiet], options);
    const [address] = await until('code-server', () => /http:\/\/127\.0\.0\.1:\d+/.exec(fs.readFileSync(log, 'utf8')));

    this.browser = await require('puppeteer-core').launch({
      executablePath: process.env.CHROMIUM || programNamed('chromium', 'chromium-browser', 'google-chrome'),
      args: [...QUIET_BROWSER, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
      userDataDir: `${home}/browser`,
      defaultViewport: { width: 1200, height: 700 },
      pipe: true,
      handleSIGINT: false,
      handleSIGTERM: false,
      timeout: TIMEOUT_MS,
    });
    this.page = await this.browser.newPage();
    this.page.setDefaultTimeout(TIMEOUT_MS);
    await this.page.goto(`${address}/?folder=${encodeURIComponent(folder)}`, { timeout: 3 * TIMEOUT_MS });
    await this.sees('.explorer-folders-view .monaco-list-row', /./, 3 * TIMEOUT_MS);
    await this.open('source/app.d');
    await this.sees(STATUS, '(D 2.');
    await this.tidy();
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode !== null || this.server.signalCode) return;
    process.kill(-this.server.pid, 'SIGKILL');
    await once(this.server, 'exit');
  }

  /** Each is a chord such as `Control+Shift+P`. */
  async press(...chords) {
    for (const keys of chords.map((chord) => chord.split('+'))) {
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
    }
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** The text of each visible element that the selector finds, on one line. */
  texts(selector) {
    return this.page.$$eval(selector, (all) =>
      all.filter((each) => each.checkVisibility()).map((each) => each.innerText.replace(/\s+/g, ' ').trim()),
    );
  }

  /** Waits until one of those elements holds the string or matches the pattern. */
  sees(selector, wanted, timeoutMs = TIMEOUT_MS) {
    return this.untilTexts(selector, wanted, true, timeoutMs);
  }

  lacks(selector, unwanted) {
    return this.untilTexts(selector, unwanted, false, TIMEOUT_MS);
  }

  /** The innermost of those elements that shows the text. */
  element(selector, wanted) {
    return until(`${wanted} in ${selector}`, async () => {
      for (const each of (await this.page.$$(selector)).reverse()) {
        const text = await each.evaluate(
          (node) => node.checkVisibility() && node.innerText.replace(/\s+/g, ' ').trim(),
        );
        if (text && shows(text, wanted)) return each;
      }
    });
  }

  /** A list may draw its rows anew at any moment. */
  click(selector, wanted, options = {}) {
    const attempt = async () => (await this.element(selector, wanted)).click(options);
    return attempt().catch(attempt);
  }

  /** Types into the open pick list, and takes the row that shows `wanted`. */
  async pick(typed, wanted = typed) {
    await this.page.waitForSelector('.quick-input-widget input:focus');
    await this.page.keyboard.sendCharacter(typed);
    await this.sees(`${CHOICE}.focused`, wanted);
    await this.press('Enter');
  }

  async command(title) {
    await this.press('F1');
    await this.pick(title);
  }

  async open(file) {
    const name = file.split('/').at(-1);
    await this.press('Control+KeyP');
    await this.pick(file, name);
    await this.sees(TAB, name);
  }

  async goTo(line, column) {
    await this.press('Control+KeyG');
    await this.pick(`${line}:${column}`, `line ${line}`);
    await this.sees('#status\\.editor\\.selection', `Ln ${line}, Col ${column}`);
  }

  /** Waits until a CSS property of the piece of code that reads exactly so has that value. */
  styles(code, property, value) {
    const selector = `${CODE} span span`;
    const holds = () =>
      this.page.$$eval(
        selector,
        (all, code, property, value) =>
          all.some((each) => each.innerText.trim() === code && getComputedStyle(each)[property] === value),
        code,
        property,
        value,
      );
    return until(`${code} with ${property}: ${value}`, holds);
  }

  async screenshot(path) {
    await this.page.evaluate(() => document.getAnimations().forEach((fade) => fade.cancel()));
    await this.page.screenshot({ path });
  }

  /** Leaves no list, panel, message or editor open, and drops unsaved edits. */
  async tidy() {
    await this.press('Escape', 'Escape');
    if ((await this.texts(NOTICE)).length > 0) await this.command('Notifications: Clear All Notifications');
    if ((await this.texts('.part.panel')).length > 0) await this.press('Control+KeyJ');
    for (let open; (open = (await this.texts('.tab')).length) > 0;) {
      if ((await this.texts(`${TAB}.dirty`)).length > 0) await this.command('View: Revert and Close Editor');
      else await this.page.click(`${TAB} .tab-actions .action-label`);
      await until('a tab to close', async () => (await this.texts('.tab')).length < open);
    }
    await this.page.mouse.move(0, 0);
  }

  private async untilTexts(selector, wanted, isPresent, timeoutMs) {
    let texts = [];
    const holds = async () => (texts = await this.texts(selector)).some((text) => shows(text, wanted)) === isPresent;
    await until(
      () => `${isPresent ? '' : 'no '}${wanted} in ${selector}, which shows ${JSON.stringify(texts)}`,
      holds,
      timeoutMs,
    );
  }
}

/** Gives the first truthy result. `what` is a description, or a function that gives one. */
export async function until(what, attempt, timeoutMs = TIMEOUT_MS) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(150)) {
    const result = await attempt();
    if (result) return result;
  }
  throw new Error(`Waited in vain for ${typeof what === 'function' ? what() : what}`);
}

function shows(text, wanted) {
  return typeof wanted === 'function'
    ? wanted(text)
    : wanted instanceof RegExp
      ? wanted.test(text)
      : text.includes(wanted);
}
