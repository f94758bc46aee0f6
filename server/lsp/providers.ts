import { provideArchives } from './archives';
import { provideCodeActions } from './code-actions';
import { provideDiagnostics } from './diagnostics';
import { provideNavigation } from './navigation';
import type { Provider } from './session';
import { provideStructure } from './structure';

export const PROVIDERS: readonly Provider[] = [
  provideDiagnostics,
  provideNavigation,
  provideStructure,
  provideArchives,
  provideCodeActions,
];
