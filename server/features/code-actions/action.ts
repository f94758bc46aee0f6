import type { Diagnostic } from '../diagnostics/diagnostics';
import type { Change, Refusal } from '../edits/edit';

/** Something that the user may choose to have done. */
export interface Action {
  readonly title: string;
  readonly effect: Change | Refusal | { readonly kind: 'rebuild'; readonly archive: string };
  /** The diagnostic that it answers. */
  readonly diagnostic?: Diagnostic;
  /** An editor may apply it without showing the alternatives. */
  readonly isPreferred?: boolean;
}
