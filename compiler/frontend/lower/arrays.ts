// Arrays. One whose length never changes is just its elements. Any other is a header that points to them.
import type { Shape, Slot } from "../flow/model.ts";
import { onlyValue } from "../flow/numbers.ts";
import { bufferShape } from "../flow/operations/intrinsics.ts";
import { joinAll, shapesType, type Type } from "../flow/types.ts";
import { ArrayField, type Storage } from "../layout/layouts.ts";
import { address, binary, i32, isStatic, valueOf } from "../typed/expressions.ts";
import type { Datum, Expression } from "../typed/typed.ts";
import { BufferClass } from "./context.ts";
import {
  byLayout,
  canBeStatic,
  copyBytes,
  DONE,
  firstParts,
  newObject,
  ownType,
  read,
  stored,
  write,
} from "./memory.ts";
import { asIndex } from "./numbers.ts";
import { allocate, callHelper, check, type Operand, readHeader, type Site } from "./site.ts";
import { addressOf, coerce, convert } from "./values.ts";

/** A literal with more constants than this is copied from a pattern in ROM. */
const MOST_STORES = 8;

/** An array, of shapes that lie alike. */
export class ArrayAccess {
  readonly storage: Storage;
  readonly slots: readonly Slot[];
  readonly isIndirect: boolean;
  readonly address: Expression;
  private readonly s: Site;
  private readonly shapes: readonly Shape[];

  constructor(s: Site, array: Operand) {
    this.s = s;
    this.shapes = array.type.shapes;
    this.slots = this.shapes.map(({ elements }) => elements!);
    this.storage = s.context.layouts.storageOf(this.slots[0]);
    this.isIndirect = s.context.layouts.of(this.shapes[0]).isIndirect;
    this.address = addressOf(s, array);
  }

  get bufferClass(): Expression {
    return i32(bufferClassOf(this.storage));
  }

  field(name: keyof typeof ArrayField) {
    return { address: this.address, offset: ArrayField[name], bytes: 4, alias: this.s.context.layouts.alias(name) };
  }

  elements(): Expression {
    return this.isIndirect ? this.s.code.load("i32", this.field("Elements")) : this.address;
  }

  length(): Expression {
    const { numbers } = joinAll(this.shapes.map(({ length }) => length!.type));
    const only = numbers && onlyValue(numbers);
    if (only !== undefined) return i32(only);
    return this.isIndirect
      ? this.s.code.load("i32", this.field("Length"))
      : binary("shrUnsigned", readHeader(this.s, this.address, -4), Math.log2(this.storage.bytes));
  }

  bytesOf(count: Expression): Expression {
    return binary("shl", count, Math.log2(this.storage.bytes));
  }

  at(index: Expression): Expression {
    return binary("add", this.elements(), this.bytesOf(index));
  }

  checkIndex(index: Expression): void {
    if (this.s.checks) check(this.s, binary("ltUnsigned", index, this.length()), "index out of range");
  }
}

function bufferClassOf({ mayPoint }: Storage): number {
  return mayPoint ? BufferClass.Pointers : BufferClass.Plain;
}

/** With `isForLength`, how the elements are stored matters only for their size. */
export function onArray(s: Site, array: Operand, run: (access: ArrayAccess) => Operand, isForLength = false): Operand {
  const { layouts } = s.context;
  const keyOf = (shape: Shape): string => {
    const { isIndirect } = layouts.of(shape);
    const { key, bytes } = layouts.storageOf(shape.elements!);
    return isForLength ? `${isIndirect || bytes}` : `${isIndirect} ${key} ${shape.elements!.type.numbers?.kind}`;
  };
  return byLayout(s, array, keyOf, (part) => run(new ArrayAccess(s, part)));
}

export function element(s: Site, array: Operand, position: Operand, isChecked: boolean, type: Type): Operand {
  const index = s.code.hold(asIndex(s, position));
  return onArray(s, array, (access) => {
    if (isChecked) access.checkIndex(index);
    return convert(s, read(s, access.storage, access.at(index), 0), type);
  });
}

/** A value as element `item` of a tuple holds it. */
function asItem(s: Site, shape: Shape, item: number | undefined, value: Operand): Operand {
  const slot = shape.isTuple && item !== undefined ? shape.items[item] : undefined;
  return slot ? coerce(s, value, slot.type) : value;
}

export function setElement(
  s: Site,
  array: Operand,
  position: Operand,
  given: Operand,
  { isChecked, item, isTrusted }: { isChecked: boolean; item?: number; isTrusted?: boolean },
): Operand {
  const index = s.code.hold(asIndex(s, position));
  const value = array.type.shapes.length === 1 ? asItem(s, array.type.shapes[0], item, given) : given;
  return onArray(s, array, (access) => {
    const code = stored(s, access.storage, ownType(access.slots, access.storage), value, isTrusted);
    const held = code && s.code.hold(code);
    if (isChecked) access.checkIndex(index);
    write(s, access.storage, access.at(index), 0, held);
    return DONE;
  });
}

/** An array of these elements as static data. */
export function staticArray(
  s: Site,
  shape: Shape,
  name: string,
  length: number,
  elements: Pick<Datum, "parts" | "bytes">,
  constant: boolean,
): Expression {
  const { context } = s;
  const layout = context.layouts.of(shape);
  const storage = context.layouts.storageOf(shape.elements!);
  const size = length * storage.bytes;
  if (!layout.isIndirect) return address(context.addDatum({ name, size, classId: shape, constant, ...elements }).name);
  const buffer = address(
    context.addDatum({ name: `${name}:elements`, size, classId: bufferClassOf(storage), constant, ...elements }).name,
  );
  const header = [
    { offset: ArrayField.Elements, bytes: 4, value: buffer },
    { offset: ArrayField.Length, bytes: 4, value: i32(length) },
  ];
  return address(
    context.addDatum({
      name,
      size: layout.size,
      classId: shape,
      constant,
      parts: [...header, ...firstParts(s, shape, new Map())],
    }).name,
  );
}

export function list(s: Site, shape: Shape, values: readonly Operand[]): Operand {
  const storage = s.context.layouts.storageOf(shape.elements!);
  const { bytes } = storage;
  const parts = values.flatMap((value, index) => {
    const code = stored(s, storage, shape.elements!.type, asItem(s, shape, index, value));
    return code ? [{ offset: index * bytes, bytes, value: s.code.hold(code) }] : [];
  });
  const constants = parts.filter(({ value }) => isStatic(value));
  if (constants.length === parts.length && canBeStatic(s, shape)) {
    return {
      type: shapesType([shape]),
      code: staticArray(s, shape, `${s.name}:array`, values.length, { parts }, !shape.hasIdentity),
    };
  }
  const [array, elements] = newArray(s, shape, i32(values.length));
  const isCopied = constants.length > MOST_STORES;
  if (isCopied) {
    const pattern = s.context.addDatum({
      name: `${s.name}:pattern`,
      size: values.length * bytes,
      constant: true,
      parts: constants,
    });
    copyBytes(s, elements, address(pattern.name), i32(pattern.size));
  }
  for (const { offset, value } of parts) if (!isCopied || !isStatic(value)) write(s, storage, elements, offset, value);
  return array;
}

/** Gives the array, and the address of its elements, which are zeros. With `view`, they are in that buffer. */
export function newArray(
  s: Site,
  shape: Shape,
  length: Expression,
  view?: { buffer: Expression; elements: Expression },
): [Operand, Expression] {
  const { context, code } = s;
  const type = shapesType([shape]);
  const storage = context.layouts.storageOf(shape.elements!);
  const size = binary("shl", length, Math.log2(storage.bytes));
  if (!context.layouts.of(shape).isIndirect) {
    const array = allocate(s, size, { op: "classId", type: "i32", shape });
    return [{ type, code: array }, array];
  }
  const none = (): Expression =>
    address(
      context.datumFor(`none ${bufferClassOf(storage)}`, () => ({
        name: "gbats/std/array/none",
        size: 0,
        classId: bufferClassOf(storage),
        constant: true,
      })).name,
    );
  const elements =
    view?.elements ??
    (valueOf(length) === 0 && !shape.isView
      ? none()
      : allocate(
          s,
          size,
          shape.isView ? { op: "classId", type: "i32", shape: bufferShape(context) } : i32(bufferClassOf(storage)),
        ));
  const array = { type, code: newObject(s, shape) };
  const access = new ArrayAccess(s, array);
  code.store(access.field("Elements"), elements);
  code.store(access.field("Length"), length);
  if (shape.isView) code.store(access.field("Buffer"), view?.buffer ?? elements);
  for (const part of firstParts(s, shape, new Map())) write(s, part.storage, array.code, part.offset, part.value);
  return [array, elements];
}

/** Makes room for `length` elements. */
export function reserve(s: Site, access: ArrayAccess, length: Expression): void {
  const elements = access.elements();
  const bytes = s.code.hold(access.bytesOf(length));
  s.code.when(binary("ltUnsigned", readHeader(s, elements, -4), bytes), () => {
    s.code.store(access.field("Elements"), callHelper(s, "grownBuffer", elements, bytes, access.bufferClass));
  });
}

/** Sets a range of elements to `value`. */
export function fill(
  s: Site,
  access: ArrayAccess,
  from: Expression,
  to: Expression,
  value: Expression | undefined,
): void {
  const elements = access.elements();
  if (value)
    s.code.count(from, to, (index) =>
      write(s, access.storage, binary("add", elements, access.bytesOf(index)), 0, value),
    );
}
