// The server's side of worker.ts.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { InputError } from "../../support/diagnostic.ts";
import { packageRoot } from "../../support/package-root.ts";
import type { Jobs, Reply } from "./worker.ts";

/** Much of what a build makes lives through several collections of a smaller young generation. */
const resourceLimits = { maxYoungGenerationSizeMb: 96 };

/** Lives from job to job, so that the compiler stays warm and keeps what an edit has not touched. */
export class Thread {
  private worker: Worker | undefined;

  /** One job at a time. Throws what the job throws. */
  async run<Job extends keyof Jobs>(job: Job, ...args: Parameters<Jobs[Job]>): Promise<Awaited<ReturnType<Jobs[Job]>>> {
    this.worker ??= new Worker(join(packageRoot, "dist", "dev-worker.js"), { resourceLimits }).on(
      "error",
      () => (this.worker = undefined),
    );
    this.worker.postMessage({ job, args });
    const [reply] = (await once(this.worker, "message")) as [Reply];
    if ("diagnostics" in reply) throw new InputError(reply.diagnostics);
    return reply.result as Awaited<ReturnType<Jobs[Job]>>;
  }

  /** Lets the thread write out what it has printed, and end. */
  close(): void {
    this.worker?.postMessage(undefined);
    this.worker = undefined;
  }
}
