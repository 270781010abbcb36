// Keeps the fields of an object in registers when its address is only used to reach them, so that it is never allocated.
import { Runtime } from "../abi.ts";
import type { Access } from "../analysis/memory-access.ts";
import { Builder } from "../ir/build.ts";
import { callsIn, constantOperand, findUsers, isCallOf, splitOffset, type User } from "../ir/inspect.ts";
import type { Call, IrFunction, Value } from "../ir/ir.ts";
import { Variables } from "../ir/variables.ts";

/** Returns whether any object went. */
export function replaceObjectsWithScalars(fn: IrFunction): boolean {
  const allocations = callsIn(fn).filter((call) => isCallOf(call, Runtime.allocate));
  if (allocations.length === 0) return false;
  const users = findUsers(fn);
  const fields = new Map<Value, string>();
  const objects = new Map<Value, Set<string>>();
  for (const allocation of allocations) {
    const accesses = fieldAccesses(allocation, users);
    if (!accesses) continue;
    const names = accesses.map((access) => `${allocation.id} ${splitOffset(access.args[0])[1]}`);
    accesses.forEach((access, index) => fields.set(access, names[index]));
    objects.set(allocation, new Set(names));
  }
  if (objects.size === 0) return false;

  const variables = new Variables<string>(fn);
  for (const block of fn.blocks) {
    const builder = new Builder(fn, block);
    const instructions = block.instructions;
    block.instructions = [];
    for (const instruction of instructions) {
      const field = fields.get(instruction);
      const created = objects.get(instruction);
      builder.location = instruction.location;
      if (created) {
        for (const name of created) variables.write(name, block, builder.value(0));
        instruction.replacement = builder.value(0);
      } else if (field && instruction.op === "load") {
        instruction.replacement = builder.extend(variables.read(field, block), instruction.width, instruction.signed);
      } else if (field) {
        variables.write(field, block, instruction.args[1]);
      } else {
        block.instructions.push(instruction);
      }
    }
  }
  variables.finish();
  return true;
}

/** Every access to the object, if it has no other use and no two of them overlap in part. */
function fieldAccesses(allocation: Call, users: (User[] | undefined)[]): Access[] | undefined {
  const [size] = allocation.args;
  if (size.op !== "constant" || size.value >>> 0 > 1024) return undefined;
  const accesses: Access[] = [];
  const owners = new Map<number, string>();
  const addresses: Value[] = [allocation];
  for (const address of addresses) {
    for (const user of users[address.id] ?? []) {
      if (user.op === "add" && address === allocation && constantOperand(user, "add") !== undefined) {
        addresses.push(user);
        continue;
      }
      // An access may be volatile for the sake of other objects that reach the same code. Nothing else sees this one.
      const access = user.op === "load" || user.op === "store" ? user : undefined;
      const [, offset] = splitOffset(address);
      if (!access || access.args[1] === address || offset < 0 || offset + access.width > size.value) return undefined;
      for (let at = offset; at < offset + access.width; at++) {
        const owner = `${offset} ${access.width}`;
        if ((owners.get(at) ?? owner) !== owner) return undefined;
        owners.set(at, owner);
      }
      accesses.push(access);
    }
  }
  return accesses;
}
