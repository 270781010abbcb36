// The thread that builds or profiles for `gbats dev`, so that the server's own thread is always free.
import { parentPort } from "node:worker_threads";
import { KeptCode } from "../../compiler/codegen/kept.ts";
import { parsePlay } from "../../emulator/play.ts";
import { type Diagnostic, InputError } from "../../support/diagnostic.ts";
import { type Build, buildProject } from "../build.ts";
import type { Project, ProjectOptions } from "../project.ts";
import { tuneForManyBuilds } from "../v8-flags.ts";

type BuildResult = Omit<Build, "debugInfo"> & { debugJson: string };

const ABANDONED = new Error("a newer edit is waiting");
const kept = new KeptCode();

const JOBS = {
  /** Gives nothing if `isStale[0]` is set meanwhile. `debugInfo` is large, and is turned into text here. */
  async build(project: Project, quick: boolean, isStale: Uint8Array): Promise<BuildResult | undefined> {
    const checkpoint = () => {
      if (Atomics.load(isStale, 0)) throw ABANDONED;
    };
    try {
      const { debugInfo, ...build } = await buildProject(project, { write: false, quick, kept, checkpoint });
      tuneForManyBuilds();
      return { ...build, debugJson: JSON.stringify(debugInfo) };
    } catch (error) {
      if (error !== ABANDONED) throw error;
      return undefined;
    }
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
