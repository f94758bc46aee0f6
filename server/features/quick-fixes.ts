import type { Workspace } from '../modules/workspace';
import type { Diagnostic } from './diagnostics';
import type { Action } from './edits/action';
import { declarationEdit } from './edits/declaration-edit';
import { changeOf } from './edits/edit';

/** The ways out of a diagnostic, best first. */
export function quickFixes({ files }: Workspace, diagnostic: Diagnostic): Action[] {
  return diagnostic.remedies.flatMap((remedy): Action[] => {
    if (remedy.kind === 'rebuild') return [{ title: 'Rebuild the archive', effect: remedy, diagnostic }];
    const source = remedy.kind === 'declare' ? files.source(remedy.path) : undefined;
    if (remedy.kind !== 'declare' || !source) return [];
    const effect = changeOf([declarationEdit(source, remedy.name)]);
    return [{ title: `Declare \`module ${remedy.name};\``, effect, diagnostic, isPreferred: remedy.isSure }];
  });
}
