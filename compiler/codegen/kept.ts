// Keeps generated code from one build to the next, filed under all that it was made from, so that finding it gives the
// very bytes that generating it again would.
import type { SourceLocation } from "../../support/diagnostic.ts";
import { edgeProbabilities } from "../analysis/frequencies.ts";
import type { Loops } from "../analysis/loops.ts";
import type { User } from "../ir/inspect.ts";
import type { IrFunction, Value } from "../ir/ir.ts";
import type { FunctionCode } from "./index.ts";

/** The builds of the last two edits: for each a quick one, a full one and a rehearsal. */
const BUILDS_KEPT = 6;

/** For `compile`'s `kept` option. */
export class KeptCode {
  private readonly entries = new Map<string, { code: FunctionCode; usedIn: number }>();
  private builds = 0;

  startBuild(): void {
    this.builds++;
    for (const [key, { usedIn }] of this.entries) if (usedIn < this.builds - BUILDS_KEPT) this.entries.delete(key);
  }

  get(key: string, generate: () => FunctionCode): FunctionCode {
    const code = this.entries.get(key)?.code ?? generate();
    this.entries.set(key, { code, usedIn: this.builds });
    return code;
  }
}

/** Everything about a function that code generation looks at. Requires frequencies. */
export function describeFunction(fn: IrFunction, loops: Loops): string {
  const places = new Map<SourceLocation, number>();
  const place = (location: SourceLocation | undefined): string | number => {
    if (!location) return "";
    const number = places.get(location);
    if (number !== undefined) return number;
    places.set(location, places.size);
    return JSON.stringify(location);
  };
  const operand = (value: Value): string | number =>
    value.op === "constant"
      ? `${value.id}#${value.value}`
      : value.op === "address"
        ? `${value.id}@${value.offset}:${value.target.name.length}:${value.target.name}`
        : value.id;
  const parts = [
    fn.name,
    fn.heat,
    fn.placement.worth,
    fn.results,
    place(fn.hints.location),
    fn.parameters.map(operand),
  ];
  const note = (id: number, user: User): void => {
    let text = `${id} ${user.op} ${place(user.location)} ${detailsOf(user)}`;
    for (const arg of user.args) text += ` ${operand(arg)}`;
    parts.push(text);
  };
  for (const block of fn.blocks) {
    const { id, frequency, predecessors, successors } = block;
    const edges = [predecessors, successors].map((blocks) => blocks.map((each) => each.id)).join(">");
    parts.push(`${id} ${frequency} ${edges} ${edgeProbabilities(block, loops)}`);
    for (const phi of block.phis) note(phi.id, phi);
    for (const instruction of block.instructions) note(instruction.id, instruction);
    note(-1, block.terminator);
  }
  return parts.join("\n");
}

function detailsOf(user: User): string {
  switch (user.op) {
    case "compare":
    case "select":
    case "branch":
      return user.condition;
    case "check":
      return `${user.condition} ${user.message.offset} ${user.message.target.name}`;
    case "load":
      return `${user.width} ${user.signed} ${user.alias}`;
    case "store":
      return `${user.width} ${user.alias}`;
    case "call": {
      const { callee } = user;
      return `${user.results} ${callee.kind} ${callee.kind === "bios" ? callee.number : callee.kind === "indirect" ? "" : callee.name}`;
    }
    case "switch":
      return `${user.cases} ${user.fallback}`;
    default:
      return "";
  }
}
