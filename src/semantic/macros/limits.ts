/** Bounds on expansion. A step is one token that is matched, parsed or written. */

/** rustc's own default for `recursion_limit`. */
export const MAX_DEPTH = 128;
export const MAX_STEPS_PER_USE = 2_000_000;
/** All uses together may take this many steps, and one more for each character of the source. */
const STEPS_IN_ANY_CODEBASE = 5_000_000;
/** The text that one macro gives is kept, at about the cost of this many tokens. */
export const STEPS_PER_APPLICATION = 50;
/** A further round is needed where one use defines the macro of another. */
export const MAX_ROUNDS = 4;
/** How many definitions of one macro `cfg` may choose among. */
export const MAX_VERSIONS = 8;

/** Why a use stays as it is written. The message is a clause. */
export class ExpansionFailure extends Error {}

export class Budget {
  spent = 0;
  private readonly total: number;
  private useEndsAt = MAX_STEPS_PER_USE;

  constructor(sourceLength: number) {
    this.total = STEPS_IN_ANY_CODEBASE + sourceLength;
  }

  startUse(): void {
    this.useEndsAt = this.spent + MAX_STEPS_PER_USE;
    this.spend(0);
  }

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent > this.total) throw new ExpansionFailure("the project's macros together take too many steps");
    if (this.spent > this.useEndsAt) throw new ExpansionFailure(`it takes more than ${MAX_STEPS_PER_USE} steps`);
  }
}
