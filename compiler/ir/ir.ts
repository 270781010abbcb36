// The SSA form that every pass works on.
//
// Every value is one 32-bit word. The wasm reader splits 64-bit integers and doubles into two words and turns
// floating-point operations into calls of pure helpers, so nothing after it knows about types.
//
// Invariants, which `verifyFunction` checks:
// - Constants and addresses belong to no block and are interned, so equal ones are the same object.
// - A phi has one argument for each predecessor, in the same order. Two blocks share at most one edge.
// - The entry block is `blocks[0]` and has no predecessors.
import type { InstructionSet, Region } from "../../linker/chunk.ts";
import type { SourceLocation } from "../../support/diagnostic.ts";
import type { FunctionHints } from "../program.ts";
import { Dominators } from "./dominators.ts";

export interface Module {
  functions: IrFunction[];
  data: DataObject[];
  /** The instructions that a profile saw in all. */
  measuredWork?: number;
  interruption?: Interruption;
  /** The allocating calls whose objects deserve IWRAM have been marked, and there are some. */
  hasLastingObjects?: boolean;
  /** Handlers tell the collector of the pointers that they store. */
  hasBarriers?: boolean;
}

/** Why and where build-time evaluation stopped before the end of the top-level code. */
export interface Interruption {
  /** Completes "because it …". */
  reason: string;
  location: SourceLocation | undefined;
}

/** Something with an address. */
export type Global = IrFunction | DataObject | External;

export interface IrFunction {
  kind: "function";
  name: string;
  /** One for each word. */
  parameters: Parameter[];
  /** Words returned: 0, 1 or 2. */
  results: number;
  blocks: Block[];
  hints: FunctionHints;
  /** Assembly may call it, so it keeps r4–r11 and returns with `bx`. */
  exported: boolean;
  /** Thumb in ROM until placement decides otherwise. */
  placement: Placement;
  /** Every value's `id` is below this, so ids can index arrays. */
  valueCount: number;
  /** Every block's `id` is below this. */
  blockCount: number;
  /** The share of the whole program's time that one instruction of its entry block takes; see `estimateHeat`. */
  heat: number;
  /** Set if a game is not likely to call it in every frame; see `markEvents`. */
  occasion?: "event" | "loading";
  /** How often it is guessed to be called in a frame; absent if the program has no frame loop. */
  callsInFrame?: number;
  /** What a profile saw: its calls, its share of all instructions if it was not inlined then, and a bound on that. */
  measured?: { calls: number; share?: number; most: number };
  /** What the first word of its result always is. */
  resultRange?: Range;
  /** For `Dominators.of`. */
  dominators: Dominators | undefined;
  constants: Map<number, Constant>;
  addresses: Map<Global, Map<number, Address>>;
}

export interface Placement {
  region: Region;
  instructionSet: InstructionSet;
  /** The share of the program's time that an instruction added here must save. */
  worth: number;
  reason?: string;
}

export interface DataObject {
  kind: "data";
  /** Names its first byte, so a managed object's own address is `HEADER_SIZE` further on. */
  name: string;
  bytes: Uint8Array;
  alignment: number;
  /** The words of `bytes` that hold addresses, by offset. */
  pointers: Map<number, StoredPointer>;
  /** Starts with an object header. */
  managed: boolean;
  /** Never written while the game runs. */
  constant: boolean;
  holdsHeapPointers: boolean;
  /** The zone of the accesses that reach it. */
  zone?: number;
  /** The alias classes of the fields by which code may reach it. */
  fields?: Set<number>;
  /** The objects that were merged into this one. */
  members?: { name: string; offset: number }[];
  /** Set by the user, or else by placement. */
  region?: Region;
  reason?: string;
  /** Where the user made it. */
  location?: SourceLocation;
}

/** A symbol that assembly or the linker defines. */
export interface External {
  kind: "external";
  name: string;
  /** The compiled functions that it may call. */
  callbacks?: IrFunction[];
}

export interface Pointer {
  readonly target: Global;
  readonly offset: number;
}

export interface StoredPointer extends Pointer {
  /** The class of the store that put it there, if one did. */
  readonly alias?: number;
}

/** What is known of a word: its signed bounds, and the bits that are 0. */
export interface Range {
  readonly min: number;
  readonly max: number;
  readonly zeros: number;
}

export interface Block {
  id: number;
  phis: Phi[];
  instructions: Instruction[];
  terminator: Terminator;
  predecessors: Block[];
  successors: Block[];
  /** Expected runs for each run of the entry block; valid after `estimateFrequencies`. */
  frequency: number;
}

export type Condition = "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "ltu" | "leu" | "gtu" | "geu";

/**
 * Shifts are the CPU's: the count is the low byte of the second argument, and 32 or more shifts everything out.
 * `mulhs` and `mulhu` give the high word of the 64-bit product. Division by zero gives 0.
 */
export type BinaryOp =
  | "add"
  | "sub"
  | "mul"
  | "mulhs"
  | "mulhu"
  | "and"
  | "or"
  | "xor"
  | "shl"
  | "shr"
  | "sar"
  | "ror"
  | "divs"
  | "divu"
  | "rems"
  | "remu";

/** The high word of a 64-bit operation on `[aLow, aHigh, bLow, bHigh]`. The low word is a plain add, sub or mul. */
export type WideOp = "addHigh" | "subHigh" | "mulHigh";

interface Node<Op extends string> {
  readonly op: Op;
  readonly id: number;
  args: Value[];
  /** Absent for constants, addresses and parameters, which are available everywhere. */
  block: Block | undefined;
  /** The user's line; absent in library code that has not been inlined into the user's. */
  location: SourceLocation | undefined;
  /** Set while a pass runs: the value that is to stand in for this one. */
  replacement: Value | undefined;
}

export interface Constant extends Node<"constant"> {
  /** As a signed integer. */
  readonly value: number;
}

export interface Address extends Node<"address">, Pointer {}

export interface Parameter extends Node<"parameter"> {
  index: number;
  /** What every caller passes. */
  range?: Range;
}

export type Phi = Node<"phi">;

/**
 * A constant operand of a commutative operation comes second. Negation is `sub 0, x`, complement `xor x, -1`,
 * zero extension an `and`, and sign extension `shl` then `sar`.
 */
export type Binary = Node<BinaryOp>;

export type Wide = Node<WideOp>;

/** 1 if `args[0] condition args[1]`, else 0. */
export interface Compare extends Node<"compare"> {
  condition: Condition;
}

/** `args[2]` if `args[0] condition args[1]`, else `args[3]`. */
export interface Select extends Node<"select"> {
  condition: Condition;
}

export type Width = 1 | 2 | 4;

/** Accesses in different zones never overlap. Without a zone, an access is in zone 0 with the hardware and assembly. */
interface Zoned {
  zone?: number;
}

interface Piece {
  /** The same for all the accesses that one wider or unaligned access was split into. */
  whole?: object;
}

/** What a write to memory means for the collector. */
interface PointerWrite {
  /** It may replace a pointer into the heap, and so let an object be freed. */
  overPointer?: boolean;
  /** It may store such a pointer from an interrupt handler. */
  movesPointer?: boolean;
}

/** Reads at `args[0]`, which is aligned to `width`. */
export interface Load extends Node<"load">, Zoned, Piece {
  width: Width;
  signed: boolean;
  /** See `AliasClass`. */
  alias: number;
  /** What that memory always holds. */
  range?: Range;
}

/** Writes the low `width` bytes of `args[1]` at `args[0]`. */
export interface Store extends Node<"store">, Zoned, Piece, PointerWrite {
  width: Width;
  alias: number;
}

/** Its value is the first word of the result. Only a call of the copy or fill routines has a zone. */
export interface Call extends Node<"call">, Zoned, PointerWrite {
  callee: Callee;
  results: number;
  /** Of a copy that reads from another zone than it writes to. */
  sourceZone?: number;
  /** Of an allocation: see `markLastingObjects`. */
  isLasting?: boolean;
}

export type Callee =
  | IrFunction
  | External
  /** The code address is the last argument. `targets` lists all that it may be, once that is known. */
  | { kind: "indirect"; targets?: (IrFunction | External)[] }
  /** `swi number`, with the arguments in r0–r3 and the results in r0 and r1. */
  | { kind: "bios"; number: number };

/** The second word of the result of the call `args[0]`. */
export type Second = Node<"second">;

/** Panics with `message` unless `args[0] condition args[1]`. */
export interface Check extends Node<"check"> {
  condition: Condition;
  message: Pointer;
}

export type StackPointer = Node<"stackPointer">;

/**
 * A request to the compiler. None is left by the time code is generated. `pin` returns its argument, and keeps what is
 * computed from it from moving up; the others are the intrinsics of docs/architecture.md.
 */
export interface Directive extends Node<"directive"> {
  name: "step" | "place" | "readOnly" | "pin" | "constantCheck" | "staticAssert";
}

export type Instruction =
  Binary | Wide | Compare | Select | Load | Store | Call | Second | Check | StackPointer | Directive;

export type Value = Constant | Address | Parameter | Phi | Instruction;

interface Exit<Op extends string> {
  readonly op: Op;
  args: Value[];
  location: SourceLocation | undefined;
}

export type Jump = Exit<"jump">;

/** Goes to `successors[0]` if `args[0] condition args[1]`, else to `successors[1]`. */
export interface Branch extends Exit<"branch"> {
  condition: Condition;
  /** How often the condition holds, from 0 to 1, where a pass knows better than the estimate. */
  probability?: number;
}

/** Goes to `successors[cases[args[0]]]`, or to `successors[fallback]` when `args[0]`, unsigned, is past `cases`. */
export interface Switch extends Exit<"switch"> {
  cases: number[];
  /** Absent when `args[0]` is known to be within `cases`. */
  fallback: number | undefined;
}

export type Return = Exit<"return">;

/** Panics with the string `args[0]`. */
export type Panic = Exit<"panic">;

/** Control never gets here. */
export type Unreachable = Exit<"unreachable">;

export type Terminator = Jump | Branch | Switch | Return | Panic | Unreachable;
