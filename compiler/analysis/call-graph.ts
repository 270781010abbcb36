// Who calls whom.
import { callsIn } from "../ir/inspect.ts";
import type { Call, IrFunction } from "../ir/ir.ts";

/** The compiled functions that a call may enter. An indirect call has none until its targets have been found. */
export function calleesOf({ callee }: Call): readonly IrFunction[] {
  switch (callee.kind) {
    case "function":
      return [callee];
    case "external":
      return callee.callbacks ?? [];
    case "indirect":
      return (callee.targets ?? []).flatMap((target) =>
        target.kind === "function" ? target : (target.callbacks ?? []),
      );
    case "bios":
      return [];
  }
}

export class CallGraph {
  /** Sets of functions that call each other, or single functions; callees come before their callers. */
  readonly components: IrFunction[][] = [];
  private readonly edges = new Map<IrFunction, IrFunction[]>();
  private readonly componentOf = new Map<IrFunction, IrFunction[]>();

  constructor(functions: readonly IrFunction[], follow: (call: Call) => readonly IrFunction[] = calleesOf) {
    const present = new Set(functions);
    for (const fn of functions) {
      const callees = new Set<IrFunction>();
      for (const call of callsIn(fn)) for (const callee of follow(call)) if (present.has(callee)) callees.add(callee);
      this.edges.set(fn, [...callees]);
    }
    const numbers = new Map<IrFunction, number>();
    for (const fn of functions) if (!numbers.has(fn)) this.search(fn, numbers);
  }

  /** Gabow's path-based search, without recursion. */
  private search(root: IrFunction, numbers: Map<IrFunction, number>): void {
    const open: IrFunction[] = [];
    const boundaries: number[] = [];
    const path: { fn: IrFunction; next: number }[] = [];
    const enter = (fn: IrFunction): void => {
      numbers.set(fn, open.length);
      boundaries.push(open.length);
      open.push(fn);
      path.push({ fn, next: 0 });
    };
    enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const callee = this.callees(top.fn).at(top.next++);
      if (callee) {
        const number = numbers.get(callee);
        if (number === undefined) enter(callee);
        else if (!this.componentOf.has(callee)) while (boundaries[boundaries.length - 1] > number) boundaries.pop();
        continue;
      }
      path.pop();
      if (boundaries.at(-1) !== numbers.get(top.fn)) continue;
      const component = open.splice(boundaries.pop() ?? 0);
      for (const member of component) this.componentOf.set(member, component);
      this.components.push(component);
    }
  }

  callees(fn: IrFunction): readonly IrFunction[] {
    return this.edges.get(fn) ?? [];
  }

  get bottomUp(): IrFunction[] {
    return this.components.flat();
  }

  /** Whether each may lead to the other. */
  inSameCycle(caller: IrFunction, callee: IrFunction): boolean {
    return this.componentOf.get(caller) === this.componentOf.get(callee);
  }

  isRecursive(fn: IrFunction): boolean {
    return this.callees(fn).some((callee) => this.inSameCycle(fn, callee));
  }

  reachableFrom(roots: readonly IrFunction[]): Set<IrFunction> {
    const reached = new Set(roots);
    for (const fn of reached) for (const callee of this.callees(fn)) reached.add(callee);
    return reached;
  }
}
