import { provideArchives } from './archives';
import { provideCodeActions } from './code-actions';
import { provideCompletion } from './completion';
import { provideDiagnostics } from './diagnostics';
import { provideNavigation } from './navigation';
import { provideReferences } from './references';
import type { Provider } from './session';
import { provideStructure } from './structure';

export const PROVIDERS: readonly Provider[] = [
  provideDiagnostics,
  provideNavigation,
  provideCompletion,
  provideReferences,
  provideStructure,
  provideArchives,
  provideCodeActions,
];
