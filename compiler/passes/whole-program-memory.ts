// Uses what every value may point to: finds the targets of indirect calls, the data that is never written, the zones
// of memory that cannot overlap, and the memory that is shared with interrupt handlers.
import { fail } from "../../support/diagnostic.ts";
import { AliasClass, interruptsGame, Runtime } from "../abi.ts";
import { CallGraph } from "../analysis/call-graph.ts";
import { type Access, Effects, isBlockMove } from "../analysis/memory-access.ts";
import { accepts, type Place, PointsTo } from "../analysis/points-to.ts";
import { classIdOf } from "../ir/data.ts";
import { callsIn, isCallOf } from "../ir/inspect.ts";
import type { Call, IrFunction, Module } from "../ir/ir.ts";

/** One instruction's reading or writing of memory. A copy makes two. */
interface Touch {
  fn: IrFunction;
  instruction: Access | Call;
  alias: number;
  writes: boolean;
  places: readonly Place[];
}

export interface MemoryOptions {
  leafClasses: ReadonlySet<number>;
  /** Needed once, before any pass has moved or merged an access. */
  findShared: boolean;
}

export function analyseMemory(
  module: Module,
  { leafClasses, findShared }: MemoryOptions,
): { effects: Effects; handlersMovePointers: boolean } {
  const pointsTo = new PointsTo(module);
  findCallTargets(module, pointsTo);
  const graph = new CallGraph(module.functions);
  const touches = module.functions.flatMap((fn) => touchesOf(fn, pointsTo));
  markConstants(pointsTo, touches);
  markRoots(pointsTo, leafClasses);
  const inHandlers = graph.reachableFrom(module.functions.filter(interruptsGame));
  if (findShared && inHandlers.size > 0) {
    const from = (root: string): Set<IrFunction> =>
      graph.reachableFrom(module.functions.filter(({ name }) => name === root));
    const inMain = graph.reachableFrom([module.functions[0]]);
    markShared(inMain, inHandlers, inMain, pointsTo, touches);
    markShared(from(Runtime.lateWork), from(Runtime.interrupt), inMain, pointsTo, touches);
  }
  assignZones(pointsTo, touches);
  dropUnreadStores(module, pointsTo, touches);
  const handlersMovePointers = touches.some((touch) => inHandlers.has(touch.fn) && storesHeapPointer(touch, pointsTo));
  return { effects: new Effects(graph), handlersMovePointers };
}

function reachesHeap(places: readonly Place[], pointsTo: PointsTo): boolean {
  return places.some((place) => place.allocatedIn || place === pointsTo.unknown);
}

function isHardware({ alias, places }: Touch, pointsTo: PointsTo): boolean {
  return alias < AliasClass.Header && places.every((place) => place === pointsTo.unknown);
}

function storesHeapPointer(touch: Touch, pointsTo: PointsTo): boolean {
  const { instruction, writes, places } = touch;
  if (!writes || isHardware(touch, pointsTo)) return false;
  if (instruction.op === "call") return places.some(({ contents }) => reachesHeap(contents.places, pointsTo));
  return instruction.width === 4 && reachesHeap(pointsTo.of(instruction.args[1]), pointsTo);
}

function findCallTargets(module: Module, pointsTo: PointsTo): void {
  const escaped = pointsTo.escapedCode;
  for (const call of module.functions.flatMap(callsIn)) {
    if (call.callee.kind !== "indirect") continue;
    const places = pointsTo.of(call.args[call.args.length - 1]);
    const found = new Set(places.flatMap((place) => (place === pointsTo.unknown ? escaped : (place.code ?? []))));
    const known = call.callee.targets && new Set(call.callee.targets);
    const targets = [...found].filter(
      (code) => (code.kind === "external" || accepts(code, call)) && (!known || known.has(code)),
    );
    const [only] = targets;
    if (targets.length === 1 && only.kind === "function") {
      call.callee = only;
      call.results = only.results;
      call.args.length = only.parameters.length;
    } else {
      call.callee = { kind: "indirect", targets };
    }
  }
}

function touchesOf(fn: IrFunction, pointsTo: PointsTo): Touch[] {
  const touches: Touch[] = [];
  const note = (instruction: Access | Call, argument: number, alias: number, writes: boolean): void => {
    const places = pointsTo.of(instruction.args[argument]);
    if (alias !== AliasClass.Header)
      touches.push({ fn, instruction, alias, writes, places: places.length > 0 ? places : [pointsTo.unknown] });
  };
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) {
      if (instruction.op === "load" || instruction.op === "store") {
        note(instruction, 0, instruction.alias, instruction.op === "store");
      } else if (instruction.op === "call" && isBlockMove(instruction)) {
        note(instruction, 0, AliasClass.Any, true);
        if (isCallOf(instruction, Runtime.copy)) note(instruction, 1, AliasClass.Any, false);
      }
    }
  }
  return touches;
}

function isConstant(place: Place): boolean {
  return place.data.length > 0 && place.data.every((data) => data.constant);
}

function markConstants(pointsTo: PointsTo, touches: Touch[]): void {
  const written = new Set<Place>();
  for (const { instruction, writes, places } of touches) {
    if (!writes) continue;
    for (const place of places) written.add(place);
    if (places.every(({ data }) => data.length > 0 && data.every(({ region }) => region === "rom"))) {
      fail(
        "this writes to an object that `rom(…)` put in ROM",
        "Drop the `rom(…)`, or write to a copy.",
        instruction.location,
      );
    }
  }
  for (const place of pointsTo.places) {
    const untouched = !place.escaped && !written.has(place);
    for (const data of place.data) if (!data.constant && (untouched || data.region === "rom")) data.constant = true;
  }
}

function markRoots(pointsTo: PointsTo, leafClasses: ReadonlySet<number>): void {
  for (const place of pointsTo.places) {
    const isRoot = reachesHeap(place.contents.places, pointsTo);
    for (const data of place.data) {
      data.holdsHeapPointers = isRoot && !data.constant && !leafClasses.has(classIdOf(data) ?? -1);
    }
  }
}

/** Makes volatile each load of what a handler may write, and each store to what a handler may read or write. */
function markShared(
  interrupted: Set<IrFunction>,
  inHandlers: Set<IrFunction>,
  inMain: Set<IrFunction>,
  pointsTo: PointsTo,
  touches: Touch[],
): void {
  // What a handler allocates it must not keep, or the build fails later. A constructor may serve the main code too.
  const sharedPlaces = ({ places }: Touch): Place[] =>
    places
      .filter((place) => !isConstant(place) && (!place.allocatedIn || inMain.has(place.allocatedIn)))
      .map((place) => (place.escaped ? pointsTo.unknown : place));
  const written = new Map<Place, Set<number>>();
  const touched = new Map<Place, Set<number>>();
  for (const touch of touches) {
    if (!inHandlers.has(touch.fn) || isHardware(touch, pointsTo)) continue;
    const alias = touch.alias === AliasClass.Volatile ? AliasClass.Any : touch.alias;
    for (const place of sharedPlaces(touch)) {
      for (const map of touch.writes ? [written, touched] : [touched])
        map.set(place, (map.get(place) ?? new Set<number>()).add(alias));
    }
  }
  for (const touch of touches) {
    const { instruction, alias } = touch;
    if (instruction.op === "call" || !interrupted.has(touch.fn)) continue;
    const conflicts = sharedPlaces(touch).some((place) => {
      const classes = (touch.writes ? touched : written).get(place);
      return classes && (alias === AliasClass.Any || classes.has(alias) || classes.has(AliasClass.Any));
    });
    if (conflicts) instruction.alias = AliasClass.Volatile;
  }
}

/** Places that one instruction may touch share a zone. Whatever the outside world can reach is zone 0. */
function assignZones(pointsTo: PointsTo, touches: Touch[]): void {
  const leaders = new Map<Place | Touch["instruction"], Place | Touch["instruction"]>();
  const find = (member: Place | Touch["instruction"]): typeof member => {
    let leader = member;
    for (let next = leaders.get(leader); next; next = leaders.get(leader)) leader = next;
    if (leader !== member) leaders.set(member, leader);
    return leader;
  };
  const merge = (member: Place | Touch["instruction"], into: Place): void => {
    if (find(member) !== find(into)) leaders.set(find(member), find(into));
  };
  for (const place of pointsTo.places)
    if ((place.escaped || place.lent) && !isConstant(place)) merge(place, pointsTo.unknown);
  for (const { instruction, places } of touches)
    for (const place of places) if (!isConstant(place)) merge(instruction, place);
  const zones = new Map([[find(pointsTo.unknown), 0]]);
  for (const { instruction } of touches) {
    const leader = find(instruction);
    if (!zones.has(leader)) zones.set(leader, zones.size);
    instruction.zone = zones.get(leader);
  }
  for (const place of pointsTo.places) for (const data of place.data) data.zone = zones.get(find(place));
}

/** A variable that is never read need not be written, unless it keeps alive an object that the hardware uses. */
function dropUnreadStores(module: Module, pointsTo: PointsTo, touches: Touch[]): void {
  const read = new Set(touches.flatMap(({ writes, places }) => (writes ? [] : places)));
  const isUnreadVariable = (place: Place): boolean =>
    !read.has(place) &&
    !place.escaped &&
    !place.lent &&
    place.data.length === 1 &&
    !place.data[0].managed &&
    !place.data[0].region &&
    !reachesHeap(place.contents.places, pointsTo);
  const dead = new Set<object>();
  for (const { instruction, alias, places } of touches) {
    if (instruction.op === "store" && alias !== AliasClass.Volatile && places.every(isUnreadVariable))
      dead.add(instruction);
  }
  if (dead.size === 0) return;
  for (const { blocks } of module.functions) {
    for (const block of blocks) block.instructions = block.instructions.filter((instruction) => !dead.has(instruction));
  }
}
