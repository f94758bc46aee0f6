import { provideCodeActions } from './handlers/code-actions/code-actions';
import { provideCommands } from './handlers/commands';
import { provideCompilerCheck } from './handlers/compiler-check';
import { provideCompletion } from './handlers/completion';
import { provideDiagnostics } from './handlers/diagnostics';
import { provideFolding } from './handlers/folding';
import { provideFormatting } from './handlers/formatting';
import { provideHierarchies } from './handlers/hierarchies';
import { provideHover } from './handlers/hover';
import { provideInlayHints } from './handlers/inlay-hints';
import { provideMemberText } from './handlers/member-text';
import { provideFileMoves } from './handlers/move-modules';
import { provideNavigation } from './handlers/navigation';
import { provideReferences } from './handlers/references';
import { provideRename } from './handlers/rename';
import { provideSelectionRanges } from './handlers/selection-ranges';
import { provideSemanticTokens } from './handlers/semantic-tokens';
import { provideSignatureHelp } from './handlers/signature-help';
import { provideSymbols } from './handlers/symbols';
import type { Provider } from './session';

export const PROVIDERS: readonly Provider[] = [
  provideDiagnostics,
  provideCompilerCheck,
  provideNavigation,
  provideHover,
  provideCompletion,
  provideSignatureHelp,
  provideReferences,
  provideHierarchies,
  provideRename,
  provideSymbols,
  provideFolding,
  provideSelectionRanges,
  provideSemanticTokens,
  provideInlayHints,
  provideFormatting,
  provideCodeActions,
  provideFileMoves,
  provideMemberText,
  provideCommands,
];
