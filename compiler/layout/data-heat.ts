// What each piece of data would gain from IWRAM, in the units of `heat` times cycles. Requires `estimateHeat`.
import { Runtime, STRING_CLASS_ID } from "../abi.ts";
import { rootOf } from "../analysis/memory-access.ts";
import { classIdOf } from "../ir/data.ts";
import { blockOf } from "../ir/inspect.ts";
import type { DataObject, Module } from "../ir/ir.ts";
import { heatOfFields } from "../passes/lasting-objects.ts";
import { forEachTableLoad } from "../passes/tables.ts";

/** By the width of an access. A read of ROM waits about as long as one of EWRAM. */
const CYCLES_SAVED = { 1: 2, 2: 2, 4: 5 } as const;
/** An object that is only known to have a busy field, which others may have too, must be as small as this. */
const LARGEST_RECORD = 128;
const LARGEST_CONSTANT = 2056;
const CYCLES_TO_COPY_A_BYTE = 2;
const TYPICAL_HEAP = 16 * 1024;
/** A constant is moved only if each kilobyte saves this much, since that is IWRAM which nothing else can have. */
const LEAST_CONSTANT_GAIN = 0.02;

export function allocates({ functions }: Module): boolean {
  return functions.some(({ name }) => name === Runtime.allocate || name === Runtime.allocateSlowly);
}

/** Of the variables, and of having the whole heap there. */
export function dataGains(module: Module): { gains: Map<DataObject, number>; heapGain: number } {
  const gains = new Map<DataObject, number>();
  const zoned = new Map<number | undefined, number>();
  for (const fn of module.functions) {
    for (const { instructions, frequency } of fn.blocks) {
      for (const access of instructions) {
        if (access.op !== "load" && access.op !== "store") continue;
        const gain = fn.heat * frequency * CYCLES_SAVED[access.width];
        const root = rootOf(access.args[0]);
        if (root?.op === "address" && root.target.kind === "data") add(gains, root.target, gain);
        else if (!root) add(zoned, access.zone, gain);
      }
    }
  }
  const variables = module.data.filter(({ constant }) => !constant);
  const zoneBytes = new Map<number | undefined, number>();
  for (const { zone, bytes } of variables) add(zoneBytes, zone, bytes.length + 4);
  // Zone 0 is mostly the heap, if there is one.
  const heapBytes = allocates(module) ? TYPICAL_HEAP : 0;
  for (const data of variables) {
    const share = (data.bytes.length + 4) / (zoneBytes.get(data.zone)! + (data.zone ? 0 : heapBytes));
    add(gains, data, (zoned.get(data.zone) ?? 0) * share);
  }
  const staticZones = new Set(module.data.filter((data) => data.zone).map(({ zone }) => zone));
  return { gains, heapGain: [...zoned].reduce((sum, [zone, gain]) => sum + (staticZones.has(zone) ? 0 : gain), 0) };
}

/** Of the constants that are read often enough to be copied there. Strings stay in ROM. */
export function constantGains(module: Module): Map<DataObject, number> {
  const gains = new Map<DataObject, number>();
  for (const fn of module.functions) {
    forEachTableLoad(fn, (load, from) => {
      const gain = fn.heat * blockOf(load).frequency * CYCLES_SAVED[load.width];
      for (const { target } of from) add(gains, target, gain / from.length);
    });
  }
  const heats = heatOfFields(module);
  const records = module.data.filter(({ constant, bytes }) => constant && bytes.length <= LARGEST_RECORD);
  const holders = new Map<number, number>();
  for (const { fields = [] } of module.data) for (const alias of fields) add(holders, alias, 1);
  for (const data of records)
    for (const alias of data.fields ?? [])
      add(gains, data, ((heats.get(alias) ?? 0) * CYCLES_SAVED[4]) / (holders.get(alias)! + 1));
  const [main] = module.functions;
  const copying = main.callsInFrame === undefined ? CYCLES_TO_COPY_A_BYTE * main.heat : 0;
  for (const [data, gain] of gains) {
    const { length } = data.bytes;
    const pays = gain > length * Math.max(LEAST_CONSTANT_GAIN / 1024, copying);
    if (!pays || length > LARGEST_CONSTANT || classIdOf(data) === STRING_CLASS_ID) gains.delete(data);
  }
  return gains;
}

function add<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}
