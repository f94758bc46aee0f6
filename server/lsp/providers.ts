import { provideArchives } from './handlers/archives';
import { provideCodeActions } from './handlers/code-actions/code-actions';
import { provideCompletion } from './handlers/completion';
import { provideDiagnostics } from './handlers/diagnostics';
import { provideNavigation } from './handlers/navigation';
import { provideReferences } from './handlers/references';
import { provideStructure } from './handlers/structure';
import type { Provider } from './session';

export const PROVIDERS: readonly Provider[] = [
  provideDiagnostics,
  provideNavigation,
  provideCompletion,
  provideReferences,
  provideStructure,
  provideArchives,
  provideCodeActions,
];
