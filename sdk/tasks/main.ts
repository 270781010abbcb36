// What the runtime does once `main` has returned.
import { runJobs } from "../../std/jobs";
import { isSettled, Promise } from "../../std/promise";
import { isWaiting } from "../../std/timers";
import { nextFrame } from "../graphics/frame";

/** Lets frames pass until `result` has settled, if it is a promise. */
export function finish(result: unknown): void {
  "use inline";
  runJobs();
  while (result instanceof Promise && !isSettled(result)) nextFrame();
}

/** Frames go on while an async `main` has not ended, and while anything waits for a later one. */
export function afterMain(result: unknown): void {
  "use inline";
  finish(result);
  while (isWaiting()) nextFrame();
}
