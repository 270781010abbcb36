// The first byte of each value in a save of format 2. docs/saves.md describes what follows each; none may ever change.

export enum Tag {
  Undefined,
  Null,
  False,
  True,
  Natural,
  Negative,
  Fixed,
  Float32,
  Float64,
  String,
  Array,
  Packed,
  Set,
  Map,
  Object,
  /** And all above it: the numbers from 0 to 127. */
  Small = 0x80,
}

/** The elements of a packed array. The low four bits are the size of one. */
export enum Packing {
  U8 = 0x01,
  U16 = 0x02,
  U32 = 0x04,
  U64 = 0x08,
  I8 = 0x11,
  I16 = 0x12,
  I32 = 0x14,
  I64 = 0x18,
  F32 = 0x24,
  F64 = 0x28,
}

export const PACKING_SIZE = 0x0f;
export const PACKING_SIGNED = 0x10;
export const PACKING_FLOAT = 0x20;

/** Where a float turns into its bits and back. */
export const floatBits = new StaticArray<u32>(2);
