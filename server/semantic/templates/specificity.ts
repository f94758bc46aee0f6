/**
 * How few other uses an overload would take, which stands in for the compiler's partial ordering. The counts are listed
 * by weight: a later one only breaks a tie.
 */
export interface Specificity {
  /** One for each specialization, `ref`, or parameter type with a shape such as `T[]`; two for each fixed type. */
  readonly demands: number;
  readonly specializations: number;
  readonly sequences: number;
  readonly itemsInSequences: number;
  /** Of value arguments to the types of their template parameters. */
  readonly conversions: number;
  readonly aliases: number;
  /** The template parameters that take their default. */
  readonly defaults: number;
}

export const UNSPECIFIC: Specificity = {
  demands: 0,
  specializations: 0,
  sequences: 0,
  itemsInSequences: 0,
  conversions: 0,
  aliases: 0,
  defaults: 0,
};

/** Positive if the first is more specific. */
export function compareSpecificity(one: Specificity, other: Specificity): number {
  return (
    one.demands - other.demands ||
    one.specializations - other.specializations ||
    other.sequences - one.sequences ||
    other.itemsInSequences - one.itemsInSequences ||
    other.conversions - one.conversions ||
    other.aliases - one.aliases ||
    other.defaults - one.defaults
  );
}

/** Of a function inside a template. */
export function combined(one: Specificity, other: Specificity): Specificity {
  return {
    demands: one.demands + other.demands,
    specializations: one.specializations + other.specializations,
    sequences: one.sequences + other.sequences,
    itemsInSequences: one.itemsInSequences + other.itemsInSequences,
    conversions: one.conversions + other.conversions,
    aliases: one.aliases + other.aliases,
    defaults: one.defaults + other.defaults,
  };
}
