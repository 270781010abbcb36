// The bytes and pointers of static data.
import type { StaticData } from "../../program.ts";
import type { Datum, Expression } from "../typed/typed.ts";

export function staticData({
  name,
  size,
  alignment,
  classId,
  constant,
  region,
  bytes: given,
  parts,
}: Datum): StaticData {
  const bytes = given ?? new Uint8Array(size);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const pointers: StaticData["pointers"] = [];
  const put = (offset: number, width: number, value: Expression): void => {
    if (value.op === "address") pointers.push({ offset, symbol: value.symbol, addend: 0 });
    else if (value.op === "binary") [value.b, value.a].forEach((half, index) => put(offset + 4 * index, 4, half));
    else if (value.op !== "constant") throw new Error(`${name} holds something that is not constant`);
    else if (typeof value.value === "bigint") view.setBigInt64(offset, value.value, true);
    else if (value.type !== "i32") view[value.type === "f32" ? "setFloat32" : "setFloat64"](offset, value.value, true);
    else view[width === 4 ? "setInt32" : width === 2 ? "setInt16" : "setInt8"](offset, value.value, true);
  };
  for (const part of parts) put(part.offset, part.bytes, part.value);
  return { name, bytes, alignment, classId: classId as number | undefined, pointers, constant, region };
}
