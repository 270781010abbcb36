import { __check, __constantCheck } from "../intrinsics";

/** A constant outside the range is a build error, and any other value outside it panics. */
export function checkRange(value: i32, least: i32, most: i32, message: string): void {
  "use inline";
  __constantCheck(value >= least && value <= most, message);
  __check(value >= least && value <= most, message);
}
