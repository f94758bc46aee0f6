import type { Dependencies } from '../features/dependencies/dependencies';
import type { Diagnostic } from '../features/diagnostics/diagnostics';
import type { Severity } from '../project/build';
import { addTo } from '../text/lists';
import { printable } from '../text/markup';
import { keyOfLocation } from '../workspace/location';
import type { Inputs } from './inputs';

/** The import graph outside the standard library, with each fault on the module or import where it shows. */
export interface Graph {
  readonly nodes: readonly (Marked & { readonly id: string; readonly lines: readonly string[] })[];
  readonly edges: readonly (Marked & { readonly from: string; readonly to: string; readonly isCertain: boolean })[];
}

interface Marked {
  readonly faults: readonly Diagnostic[];
}

export function graphOf(
  { imports, modules }: Dependencies,
  diagnostics: readonly Diagnostic[],
  { show }: Inputs,
): Graph {
  const importPlaces = new Set(imports.map(({ location }) => keyOfLocation(location)));
  const faults = new Map<string, Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    const key = keyOfLocation(diagnostic.location);
    addTo(faults, importPlaces.has(key) ? key : diagnostic.location.path, diagnostic);
  }
  const nodes = new Map(
    modules.map(({ name, path }, index) => [
      path,
      { id: `m${index}`, lines: [name, show(path)], faults: faults.get(path) ?? [] },
    ]),
  );
  const edges = new Map<string, Graph['edges'][number]>();
  for (const { location, name, target, isCertain } of imports) {
    if (target === undefined && !nodes.has(name))
      nodes.set(name, { id: `m${nodes.size}`, lines: [name, '(not found)'], faults: [] });
    const [from, to] = [nodes.get(location.path)?.id, nodes.get(target ?? name)?.id];
    if (!from || !to) continue;
    const known = edges.get(`${from} ${to}`);
    const own = faults.get(keyOfLocation(location)) ?? [];
    edges.set(`${from} ${to}`, {
      from,
      to,
      isCertain: isCertain || known?.isCertain === true,
      faults: [...(known?.faults ?? []), ...own],
    });
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
}

export function asDot({ nodes, edges }: Graph): string {
  const label = (lines: readonly string[]): string =>
    `label="${lines.map((line) => printable(line).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')).join('\\n')}"`;
  const marks = (item: Marked): string[] =>
    colourOf(item) ? [`color="${colourOf(item)}"`, `fontcolor="${colourOf(item)}"`] : [];
  const lines = [
    ...nodes.map((node) => `${node.id} [${[label([...node.lines, ...codesOf(node)]), ...marks(node)].join(', ')}];`),
    ...edges.map((edge) => {
      const attributes = [
        ...(edge.faults.length > 0 ? [label(codesOf(edge))] : []),
        ...marks(edge),
        ...(edge.isCertain ? [] : ['style=dashed']),
      ];
      return `${edge.from} -> ${edge.to}${attributes.length > 0 ? ` [${attributes.join(', ')}]` : ''};`;
    }),
  ];
  return `digraph imports {\n  node [shape=box];\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}

export function asMermaid({ nodes, edges }: Graph): string {
  const escaped = (line: string): string =>
    printable(line).replace(/[^\p{L}\d ./_()-]/gu, (character) => `#${character.codePointAt(0)};`);
  const label = (lines: readonly string[]): string => `"${lines.map(escaped).join('<br/>')}"`;
  const lines = [
    ...nodes.map((node) => `${node.id}[${label([...node.lines, ...codesOf(node)])}]`),
    ...edges.map(
      (edge) =>
        `${edge.from} ${edge.isCertain ? '-->' : '-.->'}${edge.faults.length > 0 ? `|${label(codesOf(edge))}|` : ''} ${edge.to}`,
    ),
    ...nodes.flatMap((node) => (colourOf(node) ? [`style ${node.id} stroke:${colourOf(node)},stroke-width:3px`] : [])),
    ...edges.flatMap((edge, index) =>
      colourOf(edge) ? [`linkStyle ${index} stroke:${colourOf(edge)},stroke-width:3px`] : [],
    ),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

const COLOURS: readonly (readonly [Severity, string])[] = [
  ['error', 'red'],
  ['warning', 'darkorange'],
];

function colourOf({ faults }: Marked): string | undefined {
  return COLOURS.find(([severity]) => faults.some((fault) => fault.severity === severity))?.[1];
}

function codesOf({ faults }: Marked): string[] {
  return [...new Set(faults.map(({ code }) => code))];
}
