// Keeps the fields of an object in registers when its address is only used to reach them, so that it is never allocated.
//
// Objects may also meet in phis, as in `sum = sum.plus(step)`. Each phi then has fields of its own, which is right as
// long as no object of the group is changed after the block that makes it.
import { HEADER_SIZE, Runtime } from "../abi.ts";
import { Builder, newPhi } from "../ir/build.ts";
import { blockOf, callsIn, constantOperand, findUsers, isCallOf, splitOffset, type User } from "../ir/inspect.ts";
import type { Call, IrFunction, Phi, Value } from "../ir/ir.ts";
import { Variables } from "../ir/variables.ts";

const LARGEST_OBJECT = 1024;
/** More than this, carried through phis, would only end up on the stack. */
const MOST_CARRIED_FIELDS = 12;

/** Allocations, the phis that they meet in, and the offsets of all the fields that are used. */
interface Group {
  members: Set<Value>;
  offsets: Set<number>;
}

/** Returns whether any object went. */
export function replaceObjectsWithScalars(fn: IrFunction): boolean {
  const allocations = callsIn(fn).filter((call) => isCallOf(call, Runtime.allocate));
  if (allocations.length === 0) return false;
  const users = findUsers(fn);
  const groups = new Map<Value, Group>();
  for (const allocation of allocations) {
    const group = groups.has(allocation) ? undefined : findGroup(allocation, users);
    for (const member of group?.members ?? []) groups.set(member, group!);
  }
  if (groups.size === 0) return false;

  const variables = new Variables<string>(fn);
  const nameOf = (object: Value, offset: number): string => `${object.id} ${offset}`;
  const carried: [field: Phi, object: Phi, offset: number][] = [];
  for (const block of fn.blocks) {
    const builder = new Builder(fn, block);
    for (const phi of block.phis.filter((each) => groups.has(each))) {
      for (const offset of groups.get(phi)!.offsets) {
        const field = newPhi(fn, block);
        carried.push([field, phi, offset]);
        variables.write(nameOf(phi, offset), block, field);
      }
      phi.replacement = builder.value(0);
    }
    for (const instruction of block.instructions.splice(0)) {
      const { op, args } = instruction;
      const [object, offset] = op === "load" || op === "store" ? splitOffset(args[0]) : [instruction, 0];
      builder.location = instruction.location;
      if (!groups.has(object)) {
        block.instructions.push(instruction);
      } else if (op === "load") {
        const word = variables.read(nameOf(object, offset), block);
        instruction.replacement = builder.extend(word, instruction.width, instruction.signed);
      } else if (op === "store") {
        variables.write(nameOf(object, offset), block, args[1]);
      } else {
        for (const at of groups.get(object)!.offsets)
          variables.write(nameOf(object, at), block, at < 0 ? args[at === -4 ? 0 : 1] : builder.value(0));
        instruction.replacement = builder.value(0);
      }
    }
  }
  for (const [field, phi, offset] of carried)
    field.args = phi.args.map((arg, index) => variables.read(nameOf(arg, offset), blockOf(phi).predecessors[index]));
  variables.finish();
  return true;
}

/** Absent if an object has any other use, or two accesses overlap in part. */
function findGroup(allocation: Call, users: (User[] | undefined)[]): Group | undefined {
  const members = new Set<Value>([allocation]);
  const offsets = new Set<number>();
  const owners = new Map<number, number>();
  let largest = 0;
  let changesLater = false;
  for (const member of members) {
    if (member.op === "phi") {
      for (const arg of member.args) members.add(arg);
    } else {
      const size = isCallOf(member, Runtime.allocate) ? member.args[0] : undefined;
      if (size?.op !== "constant" || size.value >>> 0 > LARGEST_OBJECT) return undefined;
      largest = Math.max(largest, size.value);
    }
    const addresses = [member];
    for (const address of addresses) {
      const offset = splitOffset(address)[1];
      for (const user of users[address.id] ?? []) {
        if (address === member && user.op === "phi") {
          members.add(user);
        } else if (address === member && user.op === "add" && constantOperand(user, "add") !== undefined) {
          addresses.push(user);
        } else {
          // An access may be volatile for the sake of other objects that reach the same code. Nothing else sees this one.
          if ((user.op !== "load" && user.op !== "store") || user.args[1] === address) return undefined;
          if (offset < 0 && (offset < -HEADER_SIZE || user.op === "store" || user.width < 4 || offset % 4 !== 0))
            return undefined;
          changesLater ||= user.op === "store" && (member.op === "phi" || user.block !== member.block);
          const owner = 8 * offset + user.width;
          for (let at = offset; at < offset + user.width; at++) {
            if ((owners.get(at) ?? owner) !== owner) return undefined;
            owners.set(at, owner);
          }
          offsets.add(offset);
        }
      }
    }
  }
  if ([...owners.keys()].some((at) => at >= largest)) return undefined;
  return members.size > 1 && (changesLater || offsets.size > MOST_CARRIED_FIELDS) ? undefined : { members, offsets };
}
