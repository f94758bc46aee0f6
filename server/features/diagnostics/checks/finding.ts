import { displayPath, isDSource } from '../../../files/paths';
import type { ImportSite, ModuleNode } from '../../../modules/graph/import-graph';
import type { Analysis } from '../../../modules/loader/analysis';
import type { Binding } from '../../../modules/loader/registry';
import type { Severity } from '../../../project/build';
import type { DiagnosticCode } from '../../../project/diagnostic-codes';
import type { Span } from '../../../text/span';

/** A fault, tied to its place in a way that survives edits which only move text. */
export interface Finding {
  readonly code: DiagnosticCode;
  readonly severity: Severity;
  readonly place: Place;
  readonly message: string;
  readonly related?: readonly Note[];
  readonly remedies?: readonly Remedy[];
}

export interface Note {
  readonly place: Place;
  readonly message: string;
}

export type Place =
  | { readonly kind: 'declaration'; readonly path: string }
  /** By position in the file's scan. */
  | {
      readonly kind: 'imports' | 'quotedImports' | 'constructors' | 'mixins' | 'importPathPragmas';
      readonly path: string;
      readonly index: number;
    }
  | { readonly kind: 'span'; readonly path: string; readonly span: Span };

/**
 * A way out, best first. `isSure` means that no other way is as likely, so it may be taken unasked; `isLikely`, that an
 * editor may take it when it is asked for a fix.
 */
export type Remedy = { readonly isSure: boolean; readonly isLikely?: boolean } & (
  | { readonly kind: 'declare'; readonly path: string; readonly name: string }
  | { readonly kind: 'move'; readonly path: string; readonly to: string }
  /** Changes the name in the import that the finding stands at. */
  | { readonly kind: 'import'; readonly name: string }
  /** Adds the `package.d` that a folder lacks. */
  | { readonly kind: 'package'; readonly folder: string; readonly name: string }
  /** Imports the module, or only that name from it. */
  | { readonly kind: 'add-import'; readonly module: string; readonly name: string | undefined }
  /** Removes the import, or the part of one, that the finding stands at. */
  | { readonly kind: 'remove-import' }
  /** Replaces the word that the finding stands at. */
  | { readonly kind: 'respell'; readonly name: string }
  | { readonly kind: 'rebuild'; readonly archive: string }
);

/** The most imports that one finding points to. */
export const MAX_RELATED = 5;

export function declarationPlace({ path }: { readonly path: string }): Place {
  return { kind: 'declaration', path };
}

export function importPlace({ file, list, index }: ImportSite): Place {
  return index < 0 ? declarationPlace(file) : { kind: list, path: file.path, index };
}

export function startPlace(path: string): Place {
  return { kind: 'span', path, span: { start: 0, end: 0 } };
}

/** Libraries are not nagged: a fault in one shows at the project's import that leads there, if there is one. */
export function ownImportBefore(binding: Binding): ImportSite {
  for (let step: Binding | undefined = binding; step; step = step.importer.via) {
    if (step.site.file.owner === 'project') return step.site;
  }
  return ownImportOf(binding.site.file) ?? binding.site;
}

export function ownImportOf(node: ModuleNode): ImportSite | undefined {
  const reached = new Set([node]);
  for (const { importers } of reached) {
    for (const site of importers) {
      if (site.file.owner === 'project') return site;
      reached.add(site.file);
    }
  }
  return undefined;
}

/** Such a file may have any name, since no import has to find it. */
export function isUnimportedProgram({ hasMain, importers }: ModuleNode): boolean {
  return hasMain && importers.length === 0;
}

/** A file as messages name it. */
export function shown({ graph }: Analysis, file: string | { readonly path: string }): string {
  return displayPath(graph.table.build.workingFolder, typeof file === 'string' ? file : file.path);
}

export function declarationNote(analysis: Analysis, node: ModuleNode): Note {
  const undeclared = isDSource(node.path) ? 'has no module declaration' : 'is a C file';
  const what = node.declared === undefined ? undeclared : `declares \`${node.declared}\``;
  return { place: declarationPlace(node), message: `${shown(analysis, node)} ${what}` };
}

export function importNote(site: ImportSite): Note {
  return { place: importPlace(site), message: `\`${site.name}\` is imported here` };
}
