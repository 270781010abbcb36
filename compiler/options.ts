import type { HeaderFields } from "../linker/options.ts";
import type { KeptCode } from "./codegen/kept.ts";

export type CodeMode = "auto" | "rom" | "iwram";

/** What a run of the game measured. */
export interface Profile {
  lines: readonly { file: string; line: number; executions: number }[];
  /** Each function as it was compiled, library code included, with the number of its instructions that ran. */
  functions: readonly { name: string; calls: number; instructions: number }[];
}

export interface BackEndOptions {
  code?: CodeMode;
  /** Leaves out the bounds, null, division and stack checks. */
  unchecked?: boolean;
  /** Gives slower code, several times sooner. The game behaves the same but for its speed. */
  quick?: boolean;
  /** Given to several builds, it spares the later ones work. It never changes their result. */
  kept?: KeptCode;
  multiboot?: boolean;
  /** How fast the cartridge is read. `auto` is `fast` if a test at start-up passes. */
  waitStates?: "auto" | "fast" | "slow";
  header?: HeaderFields;
  profile?: Profile;
  /** The least IWRAM to keep for the stack, in bytes. */
  stackSize?: number;
  /** The most that the heap may take, in bytes. */
  heapSize?: number;
  /** Called often while the passes run. To abandon the build, it throws. */
  checkpoint?: () => void;
  /** Checks the IR after every pass. */
  verify?: boolean;
  /** Called with the IR after every pass. */
  trace?: (pass: string, functionName: string, text: string) => void;
  /** Makes every trade of size for speed, however small the gain, so that random programs reach those passes. */
  eager?: boolean;
}
