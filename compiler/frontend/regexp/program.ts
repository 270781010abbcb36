// The form of a compiled regular expression: 16-bit units, which std/regexp-matcher.ts reads by the same numbers and
// describes. A header comes first, then the instructions, then the tables that they point to, then the groups' names.

export const Header = { Flags: 0, Groups: 1, Registers: 2, FirstUnits: 3, IsAnchored: 4, Names: 5, Size: 6 } as const;

/** Each has the bit of its position here. */
export const FLAGS = "gimsuy";

export const Op = {
  Accept: 0,
  Fail: 1,
  Unit: 2,
  OneOf: 3,
  Greedy: 4,
  Lazy: 5,
  Jump: 6,
  Fork: 7,
  ForkAway: 8,
  Save: 9,
  Clear: 10,
  Progress: 11,
  Mark: 12,
  Cut: 13,
  Back: 14,
  Start: 15,
  End: 16,
  Boundary: 17,
  Again: 18,
  CodePoint: 19,
} as const;

/** As a count it means "no limit", and no address reaches it. */
export const LARGEST_UNIT = 0xffff;

/** Ends a compilation with an error for the user. */
export class Refusal extends Error {
  readonly remedy: string;

  constructor(message: string, remedy: string) {
    super(message);
    this.remedy = remedy;
  }
}
