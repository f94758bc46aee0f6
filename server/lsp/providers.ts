import { provideArchives } from './handlers/archives';
import { provideCodeActions } from './handlers/code-actions/code-actions';
import { provideCompletion } from './handlers/completion';
import { provideDiagnostics } from './handlers/diagnostics';
import { provideNavigation } from './handlers/navigation';
import { provideReferences } from './handlers/references';
import type { Provider } from './session';
import { provideStructure } from './handlers/structure';

export const PROVIDERS: readonly Provider[] = [
  provideDiagnostics,
  provideNavigation,
  provideCompletion,
  provideReferences,
  provideStructure,
  provideArchives,
  provideCodeActions,
];
