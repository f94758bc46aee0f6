import fs from 'node:fs';
import path from 'node:path';
import { parseModule } from '../../server/syntax/parser/module';
import { childrenOf, pathAt, walk } from '../../server/syntax/tree/traversal';

/** The node as `kind(children)`, with names, literals and keywords as written. */
export function shapeOf(text, node) {
  const children = childrenOf(node);
  if (node.kind === 'missing' || node.text === '') return '?';
  if (children.length === 0 && node.kind !== 'block') return text.slice(node.start, node.end);
  return `${node.operator ?? node.kind}(${children.map((child) => shapeOf(text, child)).join(' ')})`;
}

export function nodesOf(tree, kind?) {
  const nodes = [];
  walk(tree, (node) => {
    if (kind === undefined || node.kind === kind) nodes.push(node);
  });
  return nodes;
}

/** The text with its tree, and the innermost declaration of that name. */
export function declared(text, name) {
  const tree = parseModule(text);
  return { tree, node: nodesOf(tree).findLast((node) => node.modifiers && node.name?.text === name) };
}

/** The nodes at the `|` of the text. */
export function pathAtCursor(marked) {
  return pathAt(parseModule(marked.replace('|', '')), marked.indexOf('|'));
}

/** Each D file below the folder, as its relative path and its text. */
export function* sourcesIn(folder) {
  for (const name of fs.readdirSync(folder, { recursive: true })) {
    if (/\.di?$/.test(name)) yield [name, fs.readFileSync(path.join(folder, name), 'utf8')];
  }
}
