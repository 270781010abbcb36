// What the whole program tells about each call: how far it goes, what it changes and who it returns to.
import type { InstructionSet, Region } from "../../linker/chunk.ts";
import { callsIn, forEachUser } from "../ir/inspect.ts";
import type { Callee, DataObject, IrFunction } from "../ir/ir.ts";
import type { CallTarget } from "./machine.ts";
import { SCRATCH_REGISTERS } from "./target.ts";

export interface CodePlace {
  region: Region;
  instructionSet: InstructionSet;
  /** Those of r0–r3 and r12 that it may change, if that is known. */
  changes?: number;
}

/** The linker may put a veneer, which changes r12, on any `bl`. */
const VENEER_REGISTERS = 1 << 12;
const BIOS_REGISTERS = 0b1111;

export class CallConventions {
  /** Callees before their callers, except in recursion. */
  readonly order: IrFunction[] = [];
  private readonly external: (name: string) => CodePlace | undefined;
  private readonly interworking = new Set<IrFunction>();
  private readonly clobbers = new Map<IrFunction, number>();

  constructor(functions: IrFunction[], data: DataObject[], external: (name: string) => CodePlace | undefined) {
    this.external = external;
    const callees = new Map(functions.map((fn) => [fn, this.scan(fn)]));
    for (const { pointers } of data) {
      for (const { target } of pointers.values()) if (target.kind === "function") this.interworking.add(target);
    }
    const seen = new Set<IrFunction>();
    for (const root of functions) {
      const path = seen.has(root) ? [] : [root];
      seen.add(root);
      while (path.length > 0) {
        const next = callees.get(path[path.length - 1])!.pop();
        if (!next) this.order.push(path.pop()!);
        else if (!seen.has(next) && callees.has(next)) path.push(next);
        if (next) seen.add(next);
      }
    }
  }

  private scan(fn: IrFunction): IrFunction[] {
    const callees: IrFunction[] = [];
    forEachUser(fn, (user) => {
      for (const arg of user.args)
        if (arg.op === "address" && arg.target.kind === "function") this.interworking.add(arg.target);
      if (user.op !== "call" || user.callee.kind !== "function") return;
      callees.push(user.callee);
      if (user.callee.placement.instructionSet !== fn.placement.instructionSet) this.interworking.add(user.callee);
    });
    return callees;
  }

  /** Whether it may return to code of the other instruction set. */
  interworks(fn: IrFunction): boolean {
    return fn.exported || this.interworking.has(fn);
  }

  /** Differs whenever the function's code would, given the same IR. */
  describe(fn: IrFunction): string {
    let text = `${fn.placement.region} ${fn.placement.instructionSet} ${this.interworks(fn)}`;
    for (const { callee } of callsIn(fn)) {
      const { kind, clobbers } = this.targetOf(fn, callee);
      text += ` ${kind} ${clobbers}`;
    }
    return text;
  }

  noteClobbers(fn: IrFunction, clobbers: number): void {
    this.clobbers.set(fn, clobbers);
  }

  targetOf(caller: IrFunction, callee: Callee): CallTarget {
    if (callee.kind === "bios") return { kind: "bios", clobbers: BIOS_REGISTERS };
    if (callee.kind === "indirect") return { kind: "far", clobbers: SCRATCH_REGISTERS };
    const place: CodePlace | undefined = callee.kind === "function" ? callee.placement : this.external(callee.name);
    const clobbers = (callee.kind === "function" ? this.clobbers.get(callee) : place?.changes) ?? SCRATCH_REGISTERS;
    const { region, instructionSet } = caller.placement;
    if (place && (place.region !== region || place.instructionSet !== instructionSet)) {
      return { kind: "far", symbol: callee.name, clobbers };
    }
    return { kind: "near", symbol: callee.name, clobbers: clobbers | VENEER_REGISTERS };
  }
}
