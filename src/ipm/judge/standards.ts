/** How strictly an iterate is judged. */
export interface Standard {
  /** The factor on the user's tolerances. */
  readonly widening: number;
  /**
   * Whether the method has nothing more to gain. Three things that only more steps or new variables
   * could mend are then excused:
   *
   * - an objective whose terms all vanish is taken for zero sooner;
   * - a row with huge terms may be missed in their last digits;
   * - multipliers may lie just outside a curved cone, at a price. Where the dual has no interior,
   *   they have no room to be corrected in.
   */
  readonly isLastResort: boolean;
}

export const STRICT: Standard = { widening: 1, isLastResort: false };
export const FINAL: Standard = { widening: 1, isLastResort: true };
export const NEARLY: Standard = { widening: 100, isLastResort: true };
