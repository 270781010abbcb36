// Gathers small variables into shared objects, so that one base register reaches all that a function uses.
import { address, newData } from "../ir/build.ts";
import { applyReplacements } from "../ir/edit.ts";
import { forEachUser } from "../ir/inspect.ts";
import type { DataObject, Global, Module, Pointer } from "../ir/ir.ts";

const LARGEST_MEMBER = 64;
/** As far as a Thumb load of a word reaches. */
const GROUP_BYTES = 128;

/** Leaves alone what the user has placed. Requires `estimateHeat`. */
export function mergeVariables(module: Module, placedByUser: ReadonlySet<DataObject>): void {
  const homes = new Map<Global, Pointer>();
  const groups: DataObject[] = [];
  for (const members of chooseGroups(module, placedByUser).filter(({ length }) => length > 1)) {
    const size = members.reduce((sum, { bytes }) => sum + alignUp(bytes.length), 0);
    const group = newData(`variables.${groups.length}`, new Uint8Array(size), 4);
    let offset = 0;
    group.members = members.map((member) => {
      group.bytes.set(member.bytes, offset);
      for (const [at, pointer] of member.pointers) group.pointers.set(offset + at, pointer);
      group.holdsHeapPointers ||= member.holdsHeapPointers;
      homes.set(member, { target: group, offset });
      return { name: member.name, offset: (offset += alignUp(member.bytes.length)) - alignUp(member.bytes.length) };
    });
    groups.push(group);
  }
  module.data = [...groups, ...module.data.filter((data) => !homes.has(data))];
  for (const { pointers } of module.data) {
    for (const [at, { target, offset }] of pointers) {
      const home = homes.get(target);
      if (home) pointers.set(at, { target: home.target, offset: home.offset + offset });
    }
  }
  for (const fn of module.functions) {
    for (const [target, offsets] of fn.addresses) {
      const home = homes.get(target);
      if (home)
        for (const [offset, value] of offsets) value.replacement = address(fn, home.target, home.offset + offset);
    }
    applyReplacements(fn);
  }
}

/** The variables of the hottest function come first, so that each function's tend to share a group. */
function chooseGroups(module: Module, placedByUser: ReadonlySet<DataObject>): DataObject[][] {
  const groups: DataObject[][] = [];
  const seen = new Set(placedByUser);
  let room = 0;
  for (const fn of module.functions.toSorted((a, b) => b.heat - a.heat)) {
    const own: DataObject[] = [];
    forEachUser(fn, ({ args }) => {
      for (const arg of args) {
        if (arg.op !== "address" || arg.target.kind !== "data" || seen.has(arg.target)) continue;
        const { constant, alignment, bytes } = arg.target;
        seen.add(arg.target);
        if (!constant && alignment <= 4 && bytes.length <= LARGEST_MEMBER) own.push(arg.target);
      }
    });
    if (own.reduce((sum, { bytes }) => sum + alignUp(bytes.length), 0) > room) room = 0;
    for (const data of own) {
      if (room < Math.max(data.bytes.length, 1)) {
        groups.push([]);
        room = GROUP_BYTES;
      }
      groups[groups.length - 1].push(data);
      room -= alignUp(data.bytes.length);
    }
  }
  return groups;
}

function alignUp(bytes: number): number {
  return (bytes + 3) & ~3;
}
