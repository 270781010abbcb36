// Tunes V8 for the compiler's work. V8 complains of a flag that it lacks, so only Node 20 gets the one that is its own.
import { setFlagsFromString } from "node:v8";

/** How many bytes of its bytecode a function runs between the times that V8 thinks of optimising it. */
function setBudget(bytes: number): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(`--interrupt-budget=${bytes}`);
}

/** A build is over before V8's heavier optimisations repay their cost. */
export function tuneForOneBuild(): void {
  setFlagsFromString("--liftoff-only");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  setBudget(270_000);
}

/** Here they do, and what V8 has learnt must outlast the pauses. */
export function tuneForManyBuilds(): void {
  setFlagsFromString("--no-flush-bytecode");
  setFlagsFromString("--retain-maps-for-n-gc=1000");
  setBudget(25_000);
}

/** Left alone, the heap would grow fourfold between collections. */
export function limitGarbage(): void {
  setFlagsFromString("--heap-growing-percent=65");
}
