// The thread that builds or profiles for `gbats dev`, so that the server's own thread is always free.
import { parentPort } from "node:worker_threads";
import { KeptCode } from "../../compiler/codegen/kept.ts";
import { parsePlay } from "../../emulator/play.ts";
import { type Diagnostic, InputError } from "../../support/diagnostic.ts";
import { type Build, buildProject } from "../build.ts";
import type { Project, ProjectOptions } from "../project.ts";
import { limitGarbage, tuneForManyBuilds } from "../v8-flags.ts";

type BuildResult = Omit<Build, "debugInfo"> & { debugJson: string };

/** V8 has optimised most of the compiler after this much work, or this many builds of a small game. */
const WARMING = { milliseconds: 8000, builds: 5 };

const kept = new KeptCode();
const rehearsed = { milliseconds: 0, builds: 0 };
limitGarbage();

const JOBS = {
  /** Gives nothing if `isStale[0]` is set meanwhile. `debugInfo` is large, and is turned into text here. */
  async build(project: Project, quick: boolean, isStale: Uint8Array): Promise<BuildResult | undefined> {
    const checkpoint = () => {
      if (Atomics.load(isStale, 0)) throw new Error("a newer edit is waiting");
    };
    try {
      const { debugInfo, ...build } = await buildProject(project, { write: false, quick, kept, checkpoint });
      tuneForManyBuilds();
      return { ...build, debugJson: JSON.stringify(debugInfo) };
    } catch (error) {
      if (!Atomics.load(isStale, 0)) throw error;
      return undefined;
    }
  },

  /**
   * Makes quick builds that nobody waits for, so that V8 has optimised their code before the next edit. It forgets some
   * of that code during each full build.
   */
  async rehearse(project: Project, isStale: Uint8Array): Promise<void> {
    do {
      const start = performance.now();
      if (!(await JOBS.build(project, true, isStale))) return;
      rehearsed.milliseconds += performance.now() - start;
    } while (++rehearsed.builds < WARMING.builds && rehearsed.milliseconds < WARMING.milliseconds);
  },

  async profile({ entry, ...options }: ProjectOptions, play: string): Promise<string | undefined> {
    return (await import("../commands/profile.ts")).writeProfile(entry, options, parsePlay(play));
  },
};

export type Jobs = typeof JOBS;

export type Reply = { result: unknown } | { diagnostics: readonly Diagnostic[] };

parentPort!.on("message", async (request?: { job: keyof Jobs; args: never[] }) => {
  if (!request) return parentPort!.close();
  const { job, args } = request;
  let reply: Reply;
  try {
    reply = { result: await (JOBS[job] as (...args: never[]) => unknown)(...args) };
  } catch (error) {
    // Anything else ends the thread, and with it whatever the compiler had kept.
    if (!(error instanceof InputError)) throw error;
    reply = { diagnostics: error.diagnostics };
  }
  parentPort!.postMessage(reply);
});
