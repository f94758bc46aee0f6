import { CODE, HOVER, PROBLEM, SIDE_BAR, STATUS, SUGGESTION, TAB, until } from './editor';
import { write } from './project';

const ACTION = '.action-widget .monaco-list-row';

/** The colours of the theme Dark Modern. */
export const COLOUR = {
  string: 'rgb(206, 145, 120)',
  control: 'rgb(197, 134, 192)',
  keyword: 'rgb(86, 156, 214)',
  number: 'rgb(181, 206, 168)',
  inactive: 'rgb(133, 133, 133)',
};

export const LANGUAGE_CHECKS = {
  async 'a misspelt member is an error, and its fix mends it'(editor) {
    await editor.open('source/app.d');
    await editor.command('View: Focus Problems');
    await editor.sees(PROBLEM, /chekout.*member-undefined/);
    await editor.open('source/app.d');
    await editor.goTo(15, 12);
    await act(editor, 'checkout');
    await editor.sees(CODE, 'cart.checkout();');
    await editor.lacks(PROBLEM, 'chekout');
  },

  async 'inactive code is dim, a deprecated name is struck, and hints show'(editor) {
    await editor.open('source/app.d');
    await editor.styles('clear', 'textDecorationLine', 'line-through');
    await editor.styles('writefln', 'color', COLOUR.inactive);
    await editor.sees(CODE, /total: int\b/);
    await editor.sees(CODE, /count:\W*3/);
  },

  async 'strings, comments and numbers end where the compiler ends them'(editor) {
    await draft(
      editor,
      `/+ a /+ nested +/ comment +/ int one = 0x1F;
auto two = q"(a(b)"c)", three = r"\\", four = '"', five = [1][0..1];
auto six = q"END
"raw
END";
enum seven = q{ while (true) {} };
@safe unittest { return; }`,
    );
    await editor.styles('0x1F', 'color', COLOUR.number);
    await editor.styles('"raw', 'color', COLOUR.string);
    await editor.styles('0', 'color', COLOUR.number);
    await editor.styles('while', 'color', COLOUR.control);
    await editor.styles('@safe', 'color', COLOUR.keyword);
  },

  async 'typing closes brackets and goes on with a comment'(editor) {
    await draft(editor, '');
    await editor.type('/**\nFirst\nSecond');
    await editor.press('Control+End');
    await editor.type('\nvoid run(');
    await editor.sees(CODE, /^\* Second$/);
    await editor.sees(CODE, 'void run()');
    await editor.press('Control+Slash');
    await editor.sees(CODE, '// void run()');
  },

  async 'each member of a HAR file is highlighted by itself, and an HTTP Archive is JSON'(editor) {
    await editor.open('traffic.har');
    await editor.sees(STATUS, /^JSON$/);
    await editor.open('report.har');
    await editor.styles('return', 'color', COLOUR.control);
    await editor.styles('"report"', 'color', COLOUR.string);
    await editor.goTo(3, 16);
    await editor.press('F12');
    await editor.sees(STATUS, 'Ln 6, Col 6');
  },

  async 'a hover shows fields and documentation'(editor) {
    await editor.open('source/shop/cart.d');
    await editor.goTo(14, 6);
    await editor.command('Show or Focus Hover');
    await editor.sees(HOVER, /struct Item.*int count.*One line of a cart/);
  },

  async 'completion adds the import, and signature help follows'(editor) {
    await draft(editor, 'void run() { auto text = toUppe');
    // The list lacks what the server has not indexed yet, and the editor does not ask again by itself.
    await until('a suggestion', async () => {
      await editor.press('Escape', 'Control+Space');
      await editor.sees('.suggest-widget', /toUpper|No suggestions/);
      return (await editor.texts(SUGGESTION)).some((text) => /^toUpper\b/.test(text));
    });
    await editor.sees(`${SUGGESTION}.focused`, /^toUpper\b/);
    await editor.press('Enter');
    await editor.sees(CODE, /^import std\./);
    await editor.type('(');
    await editor.sees('.parameter-hints-widget', 'toUpper');
  },

  async 'completion keeps the likely name first'(editor) {
    await draft(editor, 'import std.format;\nvoid run() { auto text = form');
    await editor.press('Control+Space');
    await editor.sees(`${SUGGESTION}.focused`, /^format\b/);
  },

  async "completion offers an enum's members after case"(editor) {
    await draft(editor, 'import shop.order;\nvoid run(State state) { switch (state) { case ');
    await editor.press('Control+Space');
    await editor.sees(`${SUGGESTION}.focused`, /^State\.\w/);
  },

  async 'an interface leads to its implementation'(editor) {
    await editor.open('source/shop/order.d');
    await editor.goTo(5, 12);
    await editor.command('Go to Implementations');
    await editor.sees(TAB, 'cart.d');
    await editor.sees(STATUS, 'Ln 18');
  },

  async 'the hierarchies show callers and subtypes'(editor) {
    await editor.open('source/shop/cart.d');
    await editor.goTo(16, 11);
    await editor.command('Calls: Show Call Hierarchy');
    await editor.sees(SIDE_BAR, /^main/);
    await editor.sees(SIDE_BAR, /^checkout/);
    await editor.open('source/shop/order.d');
    await editor.goTo(3, 12);
    await editor.command('Types: Show Type Hierarchy');
    await editor.sees(SIDE_BAR, /^Cart/);
  },

  async 'the selection grows by the syntax'(editor) {
    await editor.open('source/app.d');
    await editor.goTo(9, 48);
    await editor.press('Shift+Alt+ArrowRight');
    await editor.sees(STATUS, '(5 selected)');
    await editor.press('Shift+Alt+ArrowRight');
    await editor.sees(STATUS, `(${'item.count'.length} selected)`);
  },

  async 'actions implement an interface and fill a switch'(editor) {
    await draft(
      editor,
      'import shop.order;\nclass Gift : Order\n{\n}\nvoid run(State state)\n{\n    final switch (state)\n    {\n    }\n}\n',
    );
    await editor.goTo(8, 12);
    await act(editor, /case/i);
    await editor.sees(CODE, 'case State.paid:');
    await editor.goTo(3, 8);
    await act(editor, /implement/i);
    await editor.sees(CODE, 'void checkout()');
  },

  async 'an unused import is faded, and an action removes it'(editor) {
    await draft(editor, 'import shop.order;\nint answer;\n');
    await editor.sees(`${CODE} .squiggly-inline-unnecessary`, 'order');
    await editor.goTo(2, 10);
    await act(editor, /remove/i);
    await editor.lacks(CODE, 'shop.order');
  },

  async 'a rename reaches the other files'(editor) {
    await editor.open('source/shop/order.d');
    await editor.goTo(5, 12);
    await editor.press('F2');
    await editor.page.waitForSelector('.rename-input:focus');
    await editor.type('payUp\n');
    await editor.sees(CODE, 'void payUp();');
    await editor.open('source/shop/cart.d');
    await editor.sees(CODE, 'void payUp() {');
  },

  async 'renaming a file in the Explorer renames its module'(editor, { folder }) {
    write(`${folder}/source/shop/tax.d`, 'module shop.tax;\n');
    await editor.open('source/shop/tax.d');
    await editor.command('File: Reveal Active File in Explorer View');
    await editor.sees('.explorer-folders-view .monaco-list:focus .monaco-list-row.focused', 'tax.d');
    await editor.press('F2');
    await editor.page.waitForSelector('.explorer-item input:focus');
    await editor.type('duty\n');
    await editor.click('.monaco-dialog-box .monaco-button', 'OK');
    await editor.sees(TAB, 'duty.d');
    await editor.sees(CODE, 'module shop.duty;');
  },

  async 'a file with no name is served'(editor) {
    await editor.page.click('.editor-group-container', { count: 2 });
    await editor.sees(TAB, 'Untitled');
    await editor.command('Change Language Mode');
    await editor.pick('(d)');
    await editor.sees(STATUS, '(D 2.');
    await editor.type('import std.stdo;');
    await editor.command('View: Focus Problems');
    await editor.sees(PROBLEM, /std\.stdo.*import-unresolved/);
  },
};

/** Opens an empty module and pastes the text at its end, without saving. */
export async function draft(editor, text) {
  await editor.open('source/shop/draft.d');
  await editor.sees(STATUS, '(D 2.');
  await editor.press('Control+End');
  await editor.page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, text);
  if (text) await editor.sees(CODE, text.split(' ')[0]);
}

async function act(editor, title) {
  await editor.page.waitForSelector(
    '.lightBulbWidget, .codicon-gutter-lightbulb, [class*="codicon-gutter-lightbulb-"]',
    { visible: true },
  );
  await editor.press('Control+Period');
  await editor.sees(ACTION, title);
  for (let steps = 0; !(await editor.texts(`${ACTION}.focused`))[0]?.match(title) && steps < 20; steps++)
    await editor.press('ArrowDown');
  await editor.press('Enter');
}
