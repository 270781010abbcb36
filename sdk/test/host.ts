// How a test talks to `gbats test` (cli/test/protocol.ts): it puts a request in memory that the BIOS leaves unused and
// logs an empty line. The emulator answers before the next instruction.
import { __loadVolatile, __storeVolatile } from "../intrinsics";

const MAILBOX: usize = 0x03007fe0;

/** The first word of the mailbox. */
export enum Request {
  Declare = 0x54534554,
  Choose,
  Begin,
  End,
  HoldKeys,
  Screenshot,
  ExpectPanic,
  PlayKeys,
}

/** Returns the answer, which replaces `value`. */
export function ask(request: Request, text: string = "", value: i32 = 0): i32 {
  "use noinline";
  __storeVolatile<u32>(MAILBOX, request);
  __storeVolatile<usize>(MAILBOX + 4, changetype<usize>(text));
  __storeVolatile<i32>(MAILBOX + 8, value);
  console.debug("");
  return __loadVolatile<i32>(MAILBOX + 8);
}
