// Uses what every value may point to: finds the targets of indirect calls, the data that is never written, the zones
// of memory that cannot overlap, and the memory that is shared with interrupt handlers.
import { fail } from "../../support/diagnostic.ts";
import { AliasClass, interruptsGame } from "../abi.ts";
import { CallGraph } from "../analysis/call-graph.ts";
import { Effects } from "../analysis/memory-access.ts";
import { accepts, type Place, PointsTo } from "../analysis/points-to.ts";
import { isConstantPlace, isHardware, type Touch, touchesOf } from "../analysis/touches.ts";
import { classIdOf } from "../ir/data.ts";
import { callsIn } from "../ir/inspect.ts";
import type { IrFunction, Module } from "../ir/ir.ts";
import { markShared } from "./shared-memory.ts";

export interface MemoryOptions {
  leafClasses: ReadonlySet<number>;
  /** Needed once, before any pass has moved or merged an access. */
  findShared: boolean;
}

export function analyseMemory(module: Module, { leafClasses, findShared }: MemoryOptions): Effects {
  const pointsTo = new PointsTo(module);
  findCallTargets(module, pointsTo);
  const graph = new CallGraph(module.functions);
  const touches = module.functions.flatMap((fn) => touchesOf(fn, pointsTo));
  markConstants(pointsTo, touches);
  markRoots(pointsTo, leafClasses);
  notePointers(pointsTo, touches, graph.reachableFrom(module.functions.filter(interruptsGame)));
  if (findShared) markShared(module, graph, pointsTo, touches);
  assignZones(pointsTo, touches);
  noteFields(touches);
  dropUnreadStores(module, pointsTo, touches);
  return new Effects(graph);
}

function reachesHeap(places: readonly Place[], pointsTo: PointsTo): boolean {
  return places.some((place) => place.allocatedIn || place === pointsTo.unknown);
}

/** Finds the stores that matter to the collector. */
function notePointers(pointsTo: PointsTo, touches: Touch[], inHandlers: ReadonlySet<IrFunction>): void {
  const unknownMayBeHeap = pointsTo.places.some(({ allocatedIn, escaped }) => allocatedIn && escaped);
  const hasHeap = (places: readonly Place[] = []): boolean =>
    places.some((place) => (place === pointsTo.unknown ? unknownMayBeHeap : place.allocatedIn));
  for (const touch of touches) {
    const { fn, instruction, alias, writes, places } = touch;
    if (!writes || instruction.op === "load") continue;
    const mayHold = (place: Place): boolean =>
      place === pointsTo.unknown
        ? unknownMayBeHeap
        : alias < AliasClass.Header
          ? hasHeap(place.contents.places)
          : hasHeap(place.cells.get(alias)?.places) || hasHeap(place.cells.get(AliasClass.Any)?.places);
    const isWord = instruction.op === "call" || instruction.width === 4;
    // A field that has been made volatile looks like a register, but was noted before.
    const isRegister = alias === AliasClass.Volatile && isHardware(touch, pointsTo) && !instruction.overPointer;
    const overPointer = isWord && !isRegister && places.some(mayHold);
    instruction.overPointer = overPointer;
    instruction.movesPointer =
      overPointer && inHandlers.has(fn) && (instruction.op === "call" || hasHeap(pointsTo.of(instruction.args[1])));
  }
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
    if ((place.escaped || place.lent) && !isConstantPlace(place)) merge(place, pointsTo.unknown);
  for (const { instruction, places } of touches)
    for (const place of places) if (!isConstantPlace(place)) merge(instruction, place);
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

/** For placement, which cannot otherwise tell how busy an object is that code reaches through pointers. */
function noteFields(touches: Touch[]): void {
  const fields = new Map<Place, Set<number>>();
  for (const { alias, places } of touches) {
    if (alias < AliasClass.FirstFree) continue;
    for (const place of places)
      if (place.data.length > 0) (fields.get(place) ?? fields.set(place, new Set()).get(place)!).add(alias);
  }
  for (const [place, classes] of fields) for (const data of place.data) data.fields = classes;
}
