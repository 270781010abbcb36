// Drops the functions and data that the game cannot reach, following references through assembly too.
import { interruptsGame } from "../abi.ts";
import { forEachUser } from "../ir/inspect.ts";
import type { Call, Global, IrFunction, Module } from "../ir/ir.ts";

/** The names that an assembly symbol refers to, directly or through other assembly, and that assembly does not define. */
export type AssemblyReferences = (symbol: string) => readonly string[];

export function removeUnreachable(module: Module, references: AssemblyReferences): void {
  const exports = new Map(module.functions.filter((fn) => fn.exported).map((fn) => [fn.name, fn]));
  const calledByAssembly = new Set<IrFunction>();
  const reached = new Set<Global>();
  const indirect: Call[] = [];
  const reachAssembly = (symbol: string): IrFunction[] => {
    const callbacks = references(symbol).flatMap((name) => exports.get(name) ?? []);
    for (const fn of callbacks) {
      reached.add(fn);
      calledByAssembly.add(fn);
    }
    return callbacks;
  };
  reached.add(module.functions[0]);
  for (const global of reached) {
    if (global.kind === "data") {
      for (const { target } of global.pointers.values()) reached.add(target);
    } else if (global.kind === "external") {
      // An interrupt is entered by the hardware, not by the routine that installs its entry.
      const callbacks = reachAssembly(global.name).filter((fn) => !interruptsGame(fn));
      if (callbacks.length > 0) global.callbacks = callbacks;
    } else {
      forEachUser(global, (user) => {
        for (const arg of user.args) if (arg.op === "address") reached.add(arg.target);
        if (user.op === "call" && user.callee.kind === "indirect") indirect.push(user);
        else if (user.op === "call" && "name" in user.callee) reached.add(user.callee);
        if (user.op === "check") reached.add(user.message.target);
      });
    }
  }
  module.functions = module.functions.filter((fn) => reached.has(fn));
  module.data = module.data.filter((data) => reached.has(data));
  for (const fn of module.functions.slice(1)) fn.exported = calledByAssembly.has(fn);
  for (const call of indirect) {
    if (call.callee.kind !== "indirect" || !call.callee.targets) continue;
    call.callee = { kind: "indirect", targets: call.callee.targets.filter((target) => reached.has(target)) };
  }
}

/** The functions that may be entered other than by a direct call. */
export function enteredIndirectly(module: Module): Set<IrFunction> {
  const found = new Set(module.functions.filter((fn) => fn.exported));
  const note = (target: Global): unknown => target.kind === "function" && found.add(target);
  for (const data of module.data) for (const { target } of data.pointers.values()) note(target);
  for (const fn of module.functions) {
    forEachUser(fn, (user) => {
      for (const arg of user.args) if (arg.op === "address") note(arg.target);
    });
  }
  return found;
}
