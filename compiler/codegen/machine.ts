// Machine code, from selection until it is encoded. Both instruction sets share ARM's three-address shape: selection
// only makes Thumb operations that Thumb can express once a destination has been tied to a source.
//
// Until allocation the code is in SSA form over virtual registers, and the flags never live from one operation to the
// next, because a comparison carries whatever consumes it. Moves can therefore go anywhere, although Thumb's set flags.
import type { ArmDataOp, ShiftType } from "../asm/arm.ts";
import type { Condition } from "../asm/operands.ts";
import type { TransferOp } from "../asm/thumb.ts";
import type { SourceLocation } from "../../support/diagnostic.ts";
import type { Target } from "./target.ts";

export type Test = Exclude<Condition, "al">;

export type Opcode =
  /** The last operand is `immediate`, or else a register that `shift` may apply to. Shifts are `mov`. */
  | ArmDataOp
  /** Uses: the base, after the value if it is a store; then the offset as a data operation's last operand. */
  | TransferOp
  /** The second factor sets the time. A third use is added to the product. */
  | "mul"
  /** Defines the low word, then the high word. */
  | "smull"
  | "umull"
  /** `[low, high] = [uses[0], uses[2]] ± [uses[1], uses[3]]`. Gone after allocation. */
  | "addWide"
  | "subWide"
  /** Thumb only: 1 if the use is zero, else 0; and -1 if the first use is below the second, else 0. */
  | "isZero"
  | "borrow"
  | "literal"
  | "stackPointer"
  /** Defines the parameters. */
  | "entry"
  | "call"
  // Only after allocation:
  /** Between a register and the stack slot numbered `immediate`. */
  | "reload"
  | "spill"
  /** Consecutive words from `uses[0]`, with `immediate` the offset of the first. */
  | "ldm"
  | "stm"
  /** Copies that happen all at once. */
  | "moves"
  /** Reports `message` if `condition` holds. */
  | "trap"
  // Each block ends with one of these, or before allocation with a comparison that has a `branch` consumer.
  | "jump"
  /** To the first successor if `condition` holds, else to the second. */
  | "branch"
  | "switch"
  | "return"
  | "panic"
  | "unreachable";

/** A number, or a symbol's address plus a number. */
export interface Literal {
  readonly symbol?: string;
  readonly addend: number;
}

/** What a comparison is for. A `select` adds two uses, the values if true and if false, and a last definition. */
export type Consumer = { kind: "branch" | "trap"; test: Test } | { kind: "select"; test: Test; probability: number };

export interface CallTarget {
  /** `near` is a `bl` to `symbol`. `far` takes the address as its last use. */
  kind: "near" | "far" | "bios";
  symbol?: string;
  /** One bit for each register that may change. */
  clobbers: number;
}

export interface Move {
  to: Location;
  from: Location | Literal;
}

/** A register, or from `FIRST_SLOT` on a stack slot. */
export type Location = number;
export const FIRST_SLOT = 16;

export class Operation {
  op: Opcode;
  defs: number[];
  uses: number[];
  immediate: number | undefined;
  shift: ShiftType | undefined = undefined;
  /** Of `shift`; 0 means that one more use holds the count. */
  amount = 0;
  /** After allocation: it runs only if this holds. */
  condition: Condition = "al";
  /** After allocation: the flags that it sets are read. */
  setsFlags = false;
  /** Of `mul`: the factors may change places at no cost. */
  commutes = false;
  /** Of a transfer: its `AliasClass`. */
  alias = 0;
  /** Of a transfer, which then also defines its base. */
  indexing: "pre" | "post" | undefined = undefined;
  consumer: Consumer | undefined = undefined;
  /** The value of a `literal`, or the message of a failed check. */
  literal: Literal | undefined = undefined;
  callee: CallTarget | undefined = undefined;
  moves: Move[] | undefined = undefined;
  /** Of a `switch`: for each value, an index into the successors. */
  cases: number[] | undefined = undefined;
  location: SourceLocation | undefined = undefined;

  constructor(op: Opcode, defs: number[], uses: number[], immediate?: number) {
    this.op = op;
    this.defs = defs;
    this.uses = uses;
    this.immediate = immediate;
  }

  with(fields: Partial<Operation>): this {
    return Object.assign(this, fields);
  }

  clone(): Operation {
    return new Operation(this.op, [], []).with(this).with({ defs: [...this.defs], uses: [...this.uses] });
  }
}

export interface MachineLoop {
  parent: MachineLoop | undefined;
  depth: number;
  /** The block that dominates the loop from outside. Absent for the whole function, which is the loop of depth 0. */
  before: MachineBlock | undefined;
}

export interface MachineBlock {
  id: number;
  phis: { def: number; args: number[] }[];
  operations: Operation[];
  /** Valid until allocation, and after `linkPredecessors`. */
  predecessors: MachineBlock[];
  successors: MachineBlock[];
  /** The share of this block's runs that goes to each successor. */
  shares: number[];
  frequency: number;
  loop: MachineLoop;
  /** Valid until allocation. */
  dominator: MachineBlock | undefined;
}

export interface MachineFunction {
  name: string;
  target: Target;
  /** Until allocation, each comes after its dominator. */
  blocks: MachineBlock[];
  blockCount: number;
  /** By virtual register: its value if that is a constant. A constant with no definition is made where it is used. */
  literals: (Literal | undefined)[];
  /** Jumps may be too far for Thumb's `b`, and so take `bl` and lose lr. */
  large: boolean;
  /** The share of the whole program's time that one instruction takes at frequency 1. */
  heat: number;
  /** The frequency at which running an instruction costs as much as having it. */
  sizeCost: number;
}

export function newRegister(fn: MachineFunction, literal?: Literal): number {
  return fn.literals.push(literal) - 1;
}

/** The caller puts it in `fn.blocks`. */
export function newBlock(fn: MachineFunction, frequency: number, loop: MachineLoop): MachineBlock {
  return {
    id: fn.blockCount++,
    phis: [],
    operations: [],
    predecessors: [],
    successors: [],
    shares: [],
    frequency,
    loop,
    dominator: undefined,
  };
}

export function exitOf(block: MachineBlock): Operation {
  return block.operations[block.operations.length - 1];
}

export function endWithJump(block: MachineBlock, target: MachineBlock): void {
  block.operations.push(new Operation("jump", [], []));
  block.successors = [target];
  block.shares = [1];
}

export function edgeFrequency(from: MachineBlock, to: MachineBlock): number {
  return from.frequency * from.shares[from.successors.indexOf(to)];
}

export function commonLoop(a: MachineLoop, b: MachineLoop): MachineLoop {
  while (a !== b) {
    if (a.depth >= b.depth) a = a.parent!;
    else b = b.parent!;
  }
  return a;
}

export function sameLiteral(a: Literal, b: Literal): boolean {
  return a.addend === b.addend && a.symbol === b.symbol;
}

export function literalKey({ symbol, addend }: Literal): string | number {
  return symbol === undefined ? addend : `${addend} ${symbol}`;
}

const TRANSFER_WIDTHS: Partial<Record<Opcode, number>> = {
  ldr: 4,
  ldrh: 2,
  ldrsh: 2,
  ldrb: 1,
  ldrsb: 1,
  str: 4,
  strh: 2,
  strb: 1,
};

/** In bytes, or 0 for anything but a single load or store. */
export function transferWidth(op: Opcode): number {
  return TRANSFER_WIDTHS[op] ?? 0;
}

export function isStore(op: Opcode): boolean {
  return op === "str" || op === "strh" || op === "strb";
}

export function isLoad(op: Opcode): boolean {
  return op === "ldr" || op === "ldrh" || op === "ldrb" || op === "ldrsh" || op === "ldrsb";
}

export function isComparison(op: Opcode): boolean {
  return op === "cmp" || op === "cmn" || op === "tst" || op === "teq";
}

const ARITHMETIC: ReadonlySet<Opcode> = new Set([
  "and",
  "eor",
  "sub",
  "rsb",
  "add",
  "orr",
  "mov",
  "bic",
  "mvn",
  "mul",
  "smull",
  "umull",
  "addWide",
  "subWide",
  "isZero",
  "borrow",
  "literal",
  "stackPointer",
]);

/** Its results depend on its operands alone, and it has no other effect. */
export function isPure(operation: Operation): boolean {
  if (operation.consumer) return operation.consumer.kind === "select";
  return ARITHMETIC.has(operation.op) && !operation.setsFlags;
}

export function isCopy({ op, shift, immediate, consumer }: Operation): boolean {
  return op === "mov" && shift === undefined && immediate === undefined && consumer === undefined;
}

/** Of an `ldm` or `stm`. */
export function transferredRegisters({ op, defs, uses, indexing }: Operation): number[] {
  return op === "stm" ? uses.slice(1) : indexing ? defs.slice(0, -1) : defs;
}
