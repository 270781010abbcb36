// Makes the game see what interrupt handlers and DMA write, whole, and lets them see what it writes.
import { AliasClass, interruptsGame, Runtime } from "../abi.ts";
import type { CallGraph } from "../analysis/call-graph.ts";
import { type Access, isBlockMove, rootOf } from "../analysis/memory-access.ts";
import type { Place, PointsTo } from "../analysis/points-to.ts";
import { isConstantPlace, isHardware, type Touch } from "../analysis/touches.ts";
import { Builder } from "../ir/build.ts";
import { asHelper } from "../ir/helpers.ts";
import type { Block, Call, Instruction, IrFunction, Module, Value } from "../ir/ir.ts";

const IME = 0x4000208;
const IO_START = 0x4000000;
/** Each of the four channels has a source, a destination and a control word. */
const DMA_START = 0x40000b0;
const DMA_END = 0x40000e0;
const DMA3_DESTINATION = 0x40000d8;
/** Of the BIOS's calls that write to an address that they are given, the argument that holds it. */
const BIOS_DESTINATIONS = new Map([
  ...[0x0b, 0x0c, 0x0e, 0x0f, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18].map((call) => [call, 1] as const),
  ...[0x1a, 0x25, 0x2a].map((call) => [call, 0] as const),
]);

/** Must run before any pass has moved or merged an access. */
export function markShared(module: Module, graph: CallGraph, pointsTo: PointsTo, touches: Touch[]): void {
  const from = (isRoot: (fn: IrFunction) => boolean): Set<IrFunction> =>
    graph.reachableFrom(module.functions.filter(isRoot));
  const game = graph.reachableFrom([module.functions[0]]);
  const aboveGame = from(interruptsGame);
  const levels = [
    [game, aboveGame],
    [from(({ name }) => name === Runtime.lateWork), from(({ name }) => name === Runtime.interrupt)],
  ];
  const byDma = placesThatDmaWrites(pointsTo, touches, aboveGame);
  const shared = new Set<Access>();
  for (const [interrupted, above] of levels) {
    if (above.size === 0 && byDma.length === 0) continue;
    // What a handler allocates it must not keep, or the build fails later. A constructor may serve the game too.
    const mayBeShared = (place: Place): boolean =>
      !isConstantPlace(place) && (!place.allocatedIn || game.has(place.allocatedIn));
    const [written, touched] = [new Reach(pointsTo), new Reach(pointsTo)];
    const note = (places: readonly Place[], alias: number, writes: boolean): void => {
      for (const reach of writes ? [written, touched] : [touched]) reach.add(places.filter(mayBeShared), alias);
    };
    note(byDma, AliasClass.Any, true);
    for (const touch of touches)
      if (above.has(touch.fn) && !isHardware(touch, pointsTo)) note(touch.places, touch.alias, touch.writes);
    for (const instruction of [...above].flatMap(({ blocks }) => blocks.flatMap((block) => block.instructions))) {
      if (instruction.op === "call") note(placesWrittenOutside(instruction, pointsTo), AliasClass.Any, true);
      if (instruction.op === "directive" && instruction.name === "readOnly")
        note(objectsOf(instruction.args[0], pointsTo), AliasClass.Any, false);
    }
    for (const { fn, instruction, alias, writes, places } of touches) {
      if (instruction.op === "call" || !interrupted.has(fn)) continue;
      const others = writes ? touched : written;
      if (places.some((place) => mayBeShared(place) && others.has(place, alias))) shared.add(instruction);
    }
  }
  for (const access of shared) access.alias = AliasClass.Volatile;
  const split = [...shared].filter(({ whole }) => whole);
  if (aboveGame.size === 0 || split.length === 0) return;
  const wholes = new Set(split);
  for (const fn of module.functions) for (const block of fn.blocks) keepWhole(fn, block, wholes);
}

/** Alias classes within places. An access through `unknown` may reach any place that has escaped. */
class Reach {
  private readonly classes = new Map<Place, Set<number>>();
  private readonly ofEscaped = new Set<number>();
  private readonly ofSymbols = new Set<number>();
  private readonly unknown: Place;

  constructor({ unknown }: PointsTo) {
    this.unknown = unknown;
  }

  add(places: Place[], alias: number): void {
    const key = alias === AliasClass.Volatile ? AliasClass.Any : alias;
    // The address of an assembly symbol comes with `unknown`, but leads to no object.
    if (places.some(isSymbol) && places.every((place) => isSymbol(place) || place === this.unknown)) {
      this.ofSymbols.add(key);
      return;
    }
    for (const place of places) {
      this.classes.set(place, (this.classes.get(place) ?? new Set<number>()).add(key));
      if (place.escaped) this.ofEscaped.add(key);
    }
  }

  has(place: Place, alias: number): boolean {
    const overlaps = (classes: ReadonlySet<number> | undefined): boolean =>
      !!classes?.size && (alias < AliasClass.Header || classes.has(alias) || classes.has(AliasClass.Any));
    if (isSymbol(place) && overlaps(this.ofSymbols)) return true;
    if (place === this.unknown && (this.ofSymbols.has(alias) || (alias < AliasClass.Header && this.ofSymbols.size > 0)))
      return true;
    if (place === this.unknown) return overlaps(this.ofEscaped);
    return overlaps(this.classes.get(place)) || (place.escaped && overlaps(this.classes.get(this.unknown)));
  }
}

function isSymbol({ code }: Place): boolean {
  return code?.kind === "external";
}

function objectsOf(address: Value, pointsTo: PointsTo): Place[] {
  return pointsTo.of(address).filter((place) => place !== pointsTo.unknown);
}

/** Where a write through this address may go, unless that is plainly a register or video memory. */
function destinationsOf(address: Value, pointsTo: PointsTo): readonly Place[] {
  const root = rootOf(address);
  return root?.op === "constant" && root.value >= IO_START ? [] : pointsTo.of(address);
}

/** The runtime's own assembly touches no object but those it is given; the game's may have kept an address. */
function placesWrittenOutside(call: Call, pointsTo: PointsTo): readonly Place[] {
  const { callee, args } = call;
  if (callee.kind === "bios") {
    const destination = args.at(BIOS_DESTINATIONS.get(callee.number) ?? args.length);
    return destination ? destinationsOf(destination, pointsTo) : [];
  }
  const routines = (callee.kind === "indirect" ? (callee.targets ?? []) : [callee]).filter(
    ({ kind }) => kind === "external",
  );
  if (routines.length === 0 || asHelper(callee) || isBlockMove(call)) return [];
  const isOurs = routines.every(({ name }) => name.startsWith("__gbats_"));
  return isOurs ? args.flatMap((arg) => objectsOf(arg, pointsTo)) : [pointsTo.unknown];
}

/**
 * The destinations of DMA that may run between any two of the game's instructions. Its own use of channel 3 is taken to
 * be over at once, unless handlers start that channel without giving it a destination.
 */
function placesThatDmaWrites(pointsTo: PointsTo, touches: Touch[], inHandlers: ReadonlySet<IrFunction>): Place[] {
  const stores = touches.flatMap((touch) => {
    const { fn, instruction: store } = touch;
    if (store.op !== "store" || touch.alias !== AliasClass.Volatile || !isHardware(touch, pointsTo)) return [];
    const root = rootOf(store.args[0]);
    const register = root?.op === "constant" ? root.value : undefined;
    return [{ store, register, inHandler: inHandlers.has(fn) }];
  });
  const ofHandlers = stores.flatMap(({ register, inHandler }) => (inHandler && register ? [register] : []));
  const handlersStart3 =
    !ofHandlers.includes(DMA3_DESTINATION) && ofHandlers.some((at) => at > DMA3_DESTINATION && at < DMA_END);
  return stores.flatMap(({ store, register, inHandler }) => {
    if (store.width !== 4) return [];
    // The register may be a constant that has yet to be folded, so any object that is plainly given away counts.
    const isPlain = !pointsTo.of(store.args[1]).includes(pointsTo.unknown);
    if (register === undefined) return inHandler || isPlain ? objectsOf(store.args[1], pointsTo) : [];
    if (register < DMA_START || register >= DMA_END || (register - DMA_START) % 12 !== 4) return [];
    if (inHandler) return destinationsOf(store.args[1], pointsTo);
    return register !== DMA3_DESTINATION || handlersStart3 ? objectsOf(store.args[1], pointsTo) : [];
  });
}

/** Holds interrupts from the first piece of each value in `wholes` to its last. */
function keepWhole(fn: IrFunction, block: Block, wholes: ReadonlySet<Instruction>): void {
  const accesses = block.instructions.filter((each) => each.op === "load" || each.op === "store");
  const joins = (a: Access | undefined, b: Access | undefined): boolean =>
    !!a && !!b && a.whole === b.whole && wholes.has(a) && wholes.has(b);
  const firsts = new Set<Instruction>();
  const lasts = new Set<Instruction>();
  accesses.forEach((access, index) => {
    const [before, after] = [joins(accesses[index - 1], access), joins(access, accesses[index + 1])];
    if (before !== after) (after ? firsts : lasts).add(access);
  });
  if (firsts.size === 0) return;
  const builder = new Builder(fn, block);
  const enable = builder.value(IME);
  let held: Value = enable;
  for (const instruction of block.instructions.splice(0)) {
    builder.location = instruction.location;
    if (firsts.has(instruction)) {
      held = builder.load(enable, 2, false, AliasClass.Volatile);
      builder.store(enable, 0, 2, AliasClass.Volatile);
      // An interrupt that is already on its way is still taken, an instruction later.
      builder.load(enable, 2, false, AliasClass.Volatile);
    }
    builder.append(instruction);
    if (lasts.has(instruction)) builder.store(enable, held, 2, AliasClass.Volatile);
  }
}
