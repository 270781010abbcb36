// Loads the compiler, for many builds or for just one.
import { on } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Compiled, CompileOptions } from "../compiler/compile.ts";
import { InputError } from "../support/diagnostic.ts";
import { packageRoot } from "../support/package-root.ts";
import type { Messages, Request } from "./translate-worker.ts";

/** AssemblyScript replaces the `sort` of all arrays as it loads, which is undone here. */
async function keepingSort<T>(load: () => Promise<T>): Promise<T> {
  const sort = Object.getOwnPropertyDescriptor(Array.prototype, "sort")!;
  try {
    return await load();
  } finally {
    Object.defineProperty(Array.prototype, "sort", sort);
  }
}

/** What this loads and keeps makes later builds in the process quicker. */
export async function compileHere(options: CompileOptions): Promise<Compiled> {
  return (await keepingSort(() => import("../compiler/compile.ts"))).compile(options);
}

/**
 * For a process that builds once. A thread reads the game while this one loads AssemblyScript and Binaryen, and checks
 * its types while this one compiles it. Then it ends, and its memory is free.
 */
export async function compileOnTwoThreads(options: CompileOptions, prints: Request["prints"]): Promise<Compiled> {
  const { entry, unchecked, numbers, sources } = options;
  const workerData: Request = { options: { entry, unchecked, numbers, sources }, prints };
  const worker = new Worker(join(packageRoot, "dist", "translate-worker.js"), { workerData });
  const messages = on(worker, "message");
  const receive = async <Index extends 0 | 1>(): Promise<Messages[Index]> => {
    const [message] = (await messages.next()).value as [Messages[Index] | Pick<InputError, "diagnostics">];
    if ("diagnostics" in message) throw new InputError(message.diagnostics);
    return message;
  };
  try {
    const { complete, prepare } = await keepingSort(() => import("../compiler/complete.ts"));
    prepare();
    const { warnings, emit, ...rest } = complete(await receive<0>(), options);
    const { typeWarnings, texts } = await receive<1>();
    return {
      ...rest,
      warnings: [...warnings, ...typeWarnings],
      emit: (kind) => (kind === "flow" || kind === "typed" ? texts.get(kind)! : emit(kind)),
    };
  } finally {
    void worker.terminate();
  }
}
