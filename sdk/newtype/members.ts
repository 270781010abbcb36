// What the members of newtypes and register maps do. compiler/frontend/build writes a call of one of these for each.
import { __constantCheck } from "../intrinsics";
import { keepBits, readBits, writeBits } from "./field";

export { NoAccess, Safe } from "../volatile/access";
export { Field } from "./field";

export function fromBits<Self>(bits: i32): Self {
  "use inline";
  return changetype<Self>(bits);
}

export function fromRawBits<Self>(width: i32, message: string, bits: i32 = 0): Self {
  "use inline";
  return changetype<Self>(keepBits(bits, width, message));
}

export function rawBits<Bits>(self: unknown): Bits {
  "use inline";
  return changetype<i32>(self) as Bits;
}

export function and<Self>(self: Self, other: Self): Self {
  "use inline";
  return changetype<Self>(changetype<i32>(self) & changetype<i32>(other));
}

export function or<Self>(self: Self, other: Self): Self {
  "use inline";
  return changetype<Self>(changetype<i32>(self) | changetype<i32>(other));
}

export function xor<Self>(self: Self, other: Self): Self {
  "use inline";
  return changetype<Self>(changetype<i32>(self) ^ changetype<i32>(other));
}

export function not<Self>(self: Self, width: i32): Self {
  "use inline";
  return changetype<Self>(changetype<i32>(self) ^ (-1 >>> (32 - width)));
}

export function has<Self>(self: Self, other: Self): boolean {
  "use inline";
  return (changetype<i32>(self) & changetype<i32>(other)) == changetype<i32>(other);
}

export function equals<Self>(self: Self, other: Self): boolean {
  "use inline";
  return changetype<i32>(self) == changetype<i32>(other);
}

export function field<Value>(self: unknown, position: i32): Value {
  "use inline";
  return readBits<Value>(changetype<i32>(self), position);
}

export function withField<Self, Value>(self: Self, position: i32, message: string, value: Value): Self {
  "use inline";
  return changetype<Self>(writeBits<Value>(changetype<i32>(self), position, value, message));
}

export function registerMap<Self>(alignment: i32, address: usize): Self {
  "use inline";
  __constantCheck((address & (alignment - 1)) == 0, "this address is not a multiple of its widest register's width");
  return changetype<Self>(address);
}

export function baseAddress(self: unknown): usize {
  "use inline";
  return changetype<usize>(self);
}

export function registerAt<Register>(self: unknown, offset: i32): Register {
  "use inline";
  return changetype<Register>(changetype<usize>(self) + offset);
}

export function registersAt<Registers>(
  self: unknown,
  offset: i32,
  length: i32,
  stride: i32,
  firstIndex: i32,
): Registers {
  "use inline";
  return instantiate<Registers>(changetype<usize>(self) + offset, length, stride, firstIndex);
}
