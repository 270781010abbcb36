// The host's side of sdk/test/host.ts.
import type { Emulator, LogLine } from "../../emulator/emulator.ts";

const MAILBOX = 0x03007fe0;
const FIRST_REQUEST = 0x54534554;
const REQUESTS = ["declare", "choose", "begin", "end", "holdKeys", "screenshot", "expectPanic", "playKeys"] as const;

/** A handler for each request. A number that it returns is the answer. */
export type Host = Record<(typeof REQUESTS)[number], (text: string, value: number) => number | void>;

/** Answers the request that `line` announces, or returns false if it is an ordinary line. */
export function serveRequest(emulator: Emulator, line: LogLine, host: Host): boolean {
  const request = REQUESTS[emulator.read32(MAILBOX) - FIRST_REQUEST];
  if (line.level !== "debug" || line.text !== "" || request === undefined) return false;
  const string = emulator.read32(MAILBOX + 4);
  const text = Buffer.from(emulator.read(string, emulator.read32(string - 4))).toString("utf16le");
  const answer = host[request](text, emulator.read32(MAILBOX + 8) | 0) ?? 0;
  emulator.write(MAILBOX, new Uint8Array(Int32Array.of(0, 0, answer).buffer));
  return true;
}
