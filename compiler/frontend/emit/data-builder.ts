// Lays out the bytes of one piece of static data.
import * as as from "assemblyscript";
import type { StaticData } from "../../program.ts";

/** A number, or the address of a symbol. */
export type Datum = number | bigint | { readonly symbol: string };

export class DataBuilder {
  readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly pointers: StaticData["pointers"] = [];

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
  }

  get isZero(): boolean {
    return this.pointers.length === 0 && this.bytes.every((byte) => byte === 0);
  }

  /** A bigint gives the bits of a 64-bit value of any type. */
  write(offset: number, type: as.Type, value: Datum): void {
    const { view } = this;
    if (typeof value === "object") this.pointers.push({ offset, symbol: value.symbol, addend: 0 });
    else if (typeof value === "bigint") view.setBigInt64(offset, value, true);
    else if (type === as.Type.f64) view.setFloat64(offset, value, true);
    else if (type === as.Type.f32) view.setFloat32(offset, value, true);
    else if (type.byteSize === 8) view.setBigInt64(offset, BigInt(value), true);
    else if (type.byteSize === 4) view.setInt32(offset, value, true);
    else if (type.byteSize === 2) view.setInt16(offset, value, true);
    else view.setInt8(offset, value);
  }

  build(name: string, classId: number | undefined, constant: boolean): StaticData {
    return { name, bytes: this.bytes, alignment: 4, classId, pointers: this.pointers, constant };
  }
}

/** The value of a wasm constant. */
export function constantValue(constant: as.ExpressionRef): number | bigint {
  const type = as.getExpressionType(constant);
  if (type === as.TypeRef.F32) return as.getConstValueF32(constant);
  if (type === as.TypeRef.F64) return as.getConstValueF64(constant);
  if (type === as.TypeRef.I32) return as.getConstValueI32(constant);
  return (BigInt(as.getConstValueI64High(constant)) << 32n) | BigInt(as.getConstValueI64Low(constant) >>> 0);
}
