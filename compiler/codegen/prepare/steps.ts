// A loop that uses `i + 1` early and `i` later would keep both alive, and then copy one to the other. Stepping again at
// the end of the turn costs the same as the copy, and takes one register less.
import { type MachineBlock, type MachineFunction, type Operation, exitOf, newRegister } from "../machine.ts";

interface Site {
  block: MachineBlock;
  operation: Operation;
  order: number;
}

export function stepLast(fn: MachineFunction): void {
  const definitions: (Site | undefined)[] = [];
  const uses: Site[][] = fn.literals.map(() => []);
  let order = 0;
  for (const block of fn.blocks) {
    for (const operation of block.operations) {
      const site = { block, operation, order: order++ };
      for (const def of operation.defs) definitions[def] = site;
      for (const use of operation.uses) uses[use].push(site);
    }
  }
  const inPhis = new Int32Array(fn.literals.length);
  for (const { phis } of fn.blocks) for (const { args } of phis) for (const arg of args) inPhis[arg]++;

  for (const header of fn.blocks) {
    for (const { def: counter, args } of header.phis) {
      header.predecessors.forEach((latch, index) => {
        const next = args[index];
        const site = definitions[next];
        if (!site || latch.loop !== header.loop || inPhis[next] !== 1 || inPhis[counter] > 0) return;
        const { op, immediate, uses: operands, consumer } = site.operation;
        if ((op !== "add" && op !== "sub") || immediate === undefined || operands[0] !== counter || consumer) return;
        const [lastOld, exit] = [uses[counter].at(-1)!, exitOf(latch)];
        if (lastOld.order <= site.order || lastOld.operation === exit || lastOld.block.loop.depth < header.loop.depth)
          return;
        if (uses[next].some((use) => use.order > lastOld.order && use.operation !== exit)) return;
        args[index] = newRegister(fn);
        exit.uses = exit.uses.map((use) => (use === next ? args[index] : use));
        latch.operations.splice(-1, 0, site.operation.clone().with({ defs: [args[index]] }));
      });
    }
  }
}
