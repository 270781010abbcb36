// Lays an asset out in ROM, by the layouts of the classes that its function is written to return.
import type { AssetValue } from "../../../assets/call.ts";
import { assetType } from "../flow/shapes.ts";
import { isConstant } from "../flow/types.ts";
import { ANY, type Declared, present } from "../graph/declared.ts";
import { address, i32 } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import { staticArray } from "./arrays.ts";
import { firstParts, stored } from "./memory.ts";
import { numberConstant } from "./numbers.ts";
import type { Operand, Site } from "./site.ts";

/** A part that the assets hold twice is in the ROM once, and the SDK may compare its addresses. */
export function asset(s: Site, value: AssetValue, written: Declared, part: string): Operand {
  const { context } = s;
  const { flow, layouts } = context;
  const declared = present(written);
  const type = assetType(flow, value, declared);
  if (isConstant(type)) return { type, code: undefined };
  if (typeof value !== "object")
    return type.numbers ? numberConstant(Number(value), type.numbers) : { type, code: i32(Number(value)) };
  const name = `${s.name}:${part}`;
  const layOut = (): Expression => {
    const [shape] = type.shapes;
    if (!shape)
      return address(
        context.addDatum({ name, size: (value as Uint8Array).length, bytes: value as Uint8Array, constant: true }).name,
      );
    if (declared.is !== "array") {
      const fields = [...shape.slots.values()].map(
        (slot) =>
          [slot, asset(s, (value as Record<string, AssetValue>)[slot.key], slot.declared ?? ANY, part)] as const,
      );
      const parts = firstParts(s, shape, new Map(fields));
      return address(
        context.addDatum({ name, size: layouts.of(shape).size, classId: shape, constant: true, parts }).name,
      );
    }
    const storage = layouts.storageOf(shape.elements!);
    const { bytes } = storage;
    if (value instanceof Uint8Array)
      return staticArray(s, shape, name, value.length / bytes, { bytes: value, parts: [] }, true);
    const items = (value as AssetValue[]).map((item) =>
      stored(s, storage, storage.type, asset(s, item, declared.element, part)),
    );
    return staticArray(
      s,
      shape,
      name,
      items.length,
      { parts: items.flatMap((code, index) => (code ? [{ offset: index * bytes, bytes, value: code }] : [])) },
      true,
    );
  };
  return { type, code: flow.memo(`laid out ${flow.idOf(value)} ${declared.key}`, layOut) };
}
