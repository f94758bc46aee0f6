import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const BIN = path.resolve(__dirname, '../../dist/dmodls.js');

const FILES = {
  'dub.sdl': `name "shop"
dflags "-Ilib"
configuration "cli" {
    targetType "executable"
}
configuration "web" {
    targetType "executable"
    versions "Web"
}
`,
  'source/app.d': `import std.algorithm : map, sum;
import std.stdio;
import shop.cart;

void main()
{
    auto cart = new Cart;
    cart.add("tea", 3);
    auto total = cart.items.map!(item => item.count).sum;
    version (Web)
        writefln("<b>%s</b>", total);
    else
        writeln(total, " items");
    cart.clear();
    cart.chekout();
}
`,
  'source/shop/cart.d': `module shop.cart;

import shop.order;

/// One line of a cart.
struct Item
{
    string name;
    int count;
}

class Cart : Order
{
    Item[] items;

    void add(string name, int count) { items ~= Item(name, count); }
    deprecated void clear() { items = null; }
    void checkout() { add("bag", 1); }
}
`,
  'source/shop/order.d': `module shop.order;

interface Order
{
    void checkout();
}

enum State { open, paid, sent }
`,
  'source/shop/price.d': `module shop.price;

int price() { return "free"; }
`,
  'source/shop/draft.d': 'module shop.draft;\n',
  'report.har': `--- main.d
import helper;
void main() { help(); } /* never closed
--- helper.d
module helper;
void help() { return; }
--- dub.json
{ "name": "report" }
`,
  'traffic.har': '{\n  "log": { "entries": [] }\n}\n',
};

/** A dub package whose Phobos is the installed compiler's, packed as lib/std.sar. */
export function writeProject(folder) {
  writeSources(folder);
  const { compiler } = JSON.parse(dmodls(folder, 'doctor', '--format=json'));
  const phobos = compiler?.library.map((each) => `${each.path}/std`).find(fs.existsSync);
  if (!phobos) throw new Error('No D compiler is installed. docs/vscode.md lists what this test needs.');
  fs.cpSync(phobos, `${folder}/../packing/std`, { recursive: true });
  pack(`${folder}/../packing/std`, `${folder}/lib`);
}

export function writeSources(folder) {
  for (const [name, text] of Object.entries(FILES)) write(`${folder}/${name}`, text);
}

/** Puts an archive of the folder into `destination`. */
export function pack(folder, destination) {
  dmodls(path.dirname(folder), 'archive', 'create', path.basename(folder));
  fs.mkdirSync(destination, { recursive: true });
  fs.renameSync(`${folder}.sar`, `${destination}/${path.basename(folder)}.sar`);
}

export function write(file, text, mode = 0o644) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode });
}

function dmodls(cwd, ...words) {
  return execFileSync(process.execPath, [BIN, ...words], { cwd, encoding: 'utf8', stdio: 'pipe' });
}
