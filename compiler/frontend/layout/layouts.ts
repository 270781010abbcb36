// Where each property and element lies. Slots that one access can reach are stored alike and at one offset, so that the
// access is a plain load whatever the shape. An object that low-level code sees lies as it was declared.
import { AliasClass } from "../../abi.ts";
import { type Analysis, factsOf } from "../flow/analysis.ts";
import type { Flow } from "../flow/flow.ts";
import type { Shape, Slot } from "../flow/model.ts";
import { fullRange, isWithin } from "../flow/numbers.ts";
import { lineageOf, typeOfDeclared } from "../flow/shapes.ts";
import { allShapes, isExposed, statedKind } from "../flow/slots.ts";
import {
  ANY_STRING,
  Flag,
  isNever,
  join,
  joinAll,
  NEVER,
  numbersType,
  type Type,
  UNDEFINED,
  withoutFlags,
} from "../flow/types.ts";
import { isListed } from "../graph/keys.ts";
import { bytesOf, hasOwnArithmetic, isInteger } from "../graph/kinds.ts";
import { mayPoint, type Representation, representationOf } from "./representation.ts";

/** The alias classes of std/'s own raw accesses come before these. */
const FIRST_ALIAS = AliasClass.FirstFree + 2;

/** The words of an array whose elements lie apart. */
export const ArrayField = { Elements: 0, Length: 4, Buffer: 8 } as const;

export interface Storage {
  readonly type: Type;
  readonly representation: Representation;
  readonly bytes: number;
  readonly isSigned: boolean;
  readonly alias: number;
  readonly mayPoint: boolean;
  /** Two with the same key are read and written by the same code. */
  readonly key: string;
}

export interface Layout {
  readonly offsets: Map<Slot, number>;
  size: number;
  /** The bytes that may hold pointers. */
  pointers: { start: number; end: number } | undefined;
  /** Of an array: whether it is a header that points to its elements, and not the elements themselves. */
  readonly isIndirect: boolean;
  /** The properties that come and go are in a table of std/table.ts, whose address is at this offset. */
  table?: { readonly offset: number; readonly storage: Storage };
}

export class Layouts {
  private readonly flow: Flow;
  private readonly groups = new Map<Slot, Slot[]>();
  private readonly storages = new Map<Slot, Storage>();
  private readonly layouts = new Map<Shape, Layout>();
  private readonly taken = new Map<Shape, boolean[]>();
  private readonly aliases = new Map<string, number>();
  private readonly dictionaries: ReadonlySet<Shape>;

  constructor({ flow, live }: Analysis) {
    this.flow = flow;
    this.dictionaries = findDictionaries(allShapes(flow));
    for (const fact of factsOf(live)) for (const slots of fact.groups) this.unite(slots);
    const shared = [...new Set(this.groups.values())].filter(([first]) => first !== first.shape!.elements);
    for (const group of shared.sort(
      (a, b) => b.length - a.length || this.storageOf(a[0]).bytes - this.storageOf(b[0]).bytes,
    ))
      this.place(group);
  }

  alias(name: string): number {
    if (!this.aliases.has(name)) this.aliases.set(name, FIRST_ALIAS + this.aliases.size);
    return this.aliases.get(name)!;
  }

  isInTable(slot: Slot): boolean {
    const { shape } = slot;
    return (
      shape !== undefined &&
      this.dictionaries.has(shape) &&
      isListed(slot.key) &&
      (!shape.classShape || (slot.type.flags & Flag.Absent) !== 0)
    );
  }

  private unite(slots: readonly Slot[]): void {
    const firsts = new Map<string, Slot>();
    for (const slot of slots) {
      const shape = slot.shape!;
      if (shape.isStatic || isExposed(slot) || this.isInTable(slot)) continue;
      const kind = slot.type.numbers?.kind;
      const sort = `${statedKind(slot)?.replace("number", "") ?? ""} ${kind && hasOwnArithmetic(kind) ? kind : ""} ${slot === shape.elements && shape.isFixed}`;
      if (!firsts.has(sort)) firsts.set(sort, slot);
      const [a, b] = [firsts.get(sort)!, slot].map((it) => this.groups.get(it) ?? [it]);
      if (a === b || a[0] === b[0]) continue;
      const [larger, smaller] = a.length >= b.length ? [a, b] : [b, a];
      for (const member of [larger[0], ...smaller]) this.groups.set(member, larger);
      larger.push(...smaller);
    }
  }

  storageOf(slot: Slot): Storage {
    let storage = this.storages.get(slot);
    if (!storage) {
      const group = this.groups.get(slot) ?? [slot];
      storage = this.describe(group);
      for (const member of group) this.storages.set(member, storage);
    }
    return storage;
  }

  private describe(group: readonly Slot[]): Storage {
    const [slot] = group;
    const { shape } = slot;
    const isElements = slot === shape?.elements;
    const stored = (it: Slot): Type =>
      it.shape?.isInspected || !(it.type.flags & Flag.Absent)
        ? it.type
        : join(withoutFlags(it.type, Flag.Absent), UNDEFINED);
    let type = joinAll(group.map(stored), true);
    const kind = statedKind(slot);
    if (isExposed(slot)) {
      if (kind) type = join(type, numbersType(fullRange(kind)));
      else if (slot.declared && (isNever(type) || shape!.kind === "value"))
        type = join(type, typeOfDeclared(this.flow, slot.declared));
      if (representationOf(type).is === "none" && slot.declared?.is !== "parameter") type = join(type, ANY_STRING);
    }
    const representation = representationOf(type);
    const { numbers } = type;
    let bytes =
      representation.is === "none"
        ? +isElements
        : representation.is === "boolean"
          ? 1
          : representation.word.endsWith("64")
            ? 8
            : 4;
    if (representation.is === "bits") bytes = type.shapes[0].info!.width ?? 4;
    if (representation.is === "number" && representation.form === "int" && !representation.isOptional) {
      const stated = kind && isInteger(kind) ? kind : isExposed(slot) ? numbers!.kind : undefined;
      const fits = (size: number): boolean =>
        isWithin(numbers!, 0, 256 ** size - 1) || isWithin(numbers!, -(256 ** size) / 2, 256 ** size / 2 - 1);
      bytes = stated ? bytesOf(stated) : !isElements ? 4 : fits(1) ? 1 : fits(2) ? 2 : 4;
    }
    const isSigned = bytes < 4 && numbers !== undefined && numbers.low < 0;
    return this.storage(type, bytes, isSigned, this.aliasOf(slot, `${representation.is} ${bytes}`));
  }

  private storage(type: Type, bytes: number, isSigned: boolean, alias: number): Storage {
    const representation = representationOf(type);
    const { numbers, flags, shapes, strings } = type;
    const range = numbers && [numbers.kind, numbers.low, numbers.high, numbers.fraction, numbers.nan, numbers.drifts];
    const key = [
      representation.is,
      bytes,
      alias,
      flags,
      range,
      shapes.map(({ id }) => id),
      JSON.stringify(strings),
    ].join(" ");
    return { type, representation, bytes, isSigned, alias, mayPoint: mayPoint(type), key };
  }

  private aliasOf(slot: Slot, sort: string): number {
    const { shape } = slot;
    if (!shape || shape.isStatic || shape.isPunned) return AliasClass.Any;
    // An unmanaged object can lie anywhere, and the user's may be hardware.
    if (shape.kind === "value") return shape.info!.file.origin === "user" ? AliasClass.Volatile : AliasClass.Any;
    if (slot === shape.elements)
      return this.alias(shape.isView || shape.name === "ArrayBuffer" ? "bytes" : `elements ${sort}`);
    // Copies of generic code can be merged only if they name the same classes.
    return this.alias(shape.site === shape.info?.node ? `slot ${slot.id}` : `property ${slot.key}`);
  }

  private isIndirect({ elements }: Shape): boolean {
    if (!elements) return false;
    return (this.groups.get(elements) ?? [elements]).some(
      ({ shape }) =>
        shape!.isResized || shape!.isView || shape!.slots.size > 0 || (shape!.isExposed && !shape!.isFixed),
    );
  }

  private start(shape: Shape): Layout {
    let layout = this.layouts.get(shape);
    if (!layout) {
      this.layouts.set(
        shape,
        (layout = { offsets: new Map(), size: 0, pointers: undefined, isIndirect: this.isIndirect(shape) }),
      );
      this.taken.set(shape, []);
      if (layout.isIndirect) {
        this.reserve(shape, ArrayField.Elements, 4, true);
        this.reserve(shape, ArrayField.Length, 4, false);
        if (shape.isView) this.reserve(shape, ArrayField.Buffer, 4, true);
      }
    }
    return layout;
  }

  reserve(shape: Shape, offset: number, bytes: number, isPointer: boolean): void {
    const layout = this.start(shape);
    for (let at = offset; at < offset + bytes; at++) this.taken.get(shape)![at] = true;
    layout.size = Math.max(layout.size, offset + bytes);
    if (!isPointer || bytes < 4) return;
    const { start = offset, end = 0 } = layout.pointers ?? {};
    layout.pointers = { start: Math.min(start, offset), end: Math.max(end, offset + bytes) };
  }

  private freeOffset(shapes: readonly Shape[], bytes: number): number {
    const maps = shapes.map((shape) => (this.start(shape), this.taken.get(shape)!));
    const isFree = (offset: number): boolean =>
      maps.every((taken) => !taken.slice(offset, offset + bytes).includes(true));
    let offset = 0;
    while (!isFree(offset)) offset += Math.min(bytes, 4);
    return offset;
  }

  private place(
    group: readonly Slot[],
    offset = this.freeOffset(
      group.map(({ shape }) => shape!),
      this.storageOf(group[0]).bytes,
    ),
  ): void {
    const { bytes, mayPoint } = this.storageOf(group[0]);
    for (const slot of group) {
      this.reserve(slot.shape!, offset, bytes, mayPoint);
      this.start(slot.shape!).offsets.set(slot, offset);
    }
  }

  of(shape: Shape): Layout {
    const layout = this.start(shape);
    if (layout.offsets.size === shape.slots.size && !this.dictionaries.has(shape)) return layout;
    const rest = [...shape.slots.values()].filter((slot) => !layout.offsets.has(slot) && !this.isInTable(slot));
    if (shape.isExposed && !shape.elements) {
      for (const slot of inDeclaredOrder(shape, rest)) {
        const { bytes } = this.storageOf(slot);
        this.place([slot], bytes && Math.ceil(layout.size / bytes) * bytes);
      }
    } else {
      for (const slot of rest.sort((a, b) => this.storageOf(a).bytes - this.storageOf(b).bytes)) this.place([slot]);
    }
    if (this.dictionaries.has(shape) && !layout.table) {
      const slots = [...shape.slots.values()].filter((slot) => this.isInTable(slot));
      const type = withoutFlags(
        joinAll([...slots.map((slot) => slot.type), shape.others?.type ?? NEVER], true),
        Flag.Absent,
      );
      const { word } = representationOf(type);
      const offset = this.freeOffset([shape], 4);
      this.reserve(shape, offset, 4, true);
      layout.table = {
        offset,
        storage: this.storage(type, !word ? 0 : word.endsWith("64") ? 8 : 4, false, this.alias("table values")),
      };
    }
    return layout;
  }
}

/** Those of an ancestor come first, and then as they stand in the source. */
function inDeclaredOrder(shape: Shape, slots: readonly Slot[]): Slot[] {
  const fields = lineageOf(shape.classShape)
    .reverse()
    .flatMap(({ info }) => info!.fields.toSorted((a, b) => a.node.pos - b.node.pos));
  const rank = ({ key }: Slot): number => fields.findIndex((field) => field.key === key) >>> 0;
  return slots.toSorted((a, b) => rank(a) - rank(b));
}

/** The shapes that have keys unknown to the compiler, or whose keys are listed and have no one order. */
function findDictionaries(shapes: readonly Shape[]): Set<Shape> {
  const enumerated = new Set(shapes.filter(({ isEnumerated }) => isEnumerated));
  for (const { sources } of enumerated) for (const source of sources) enumerated.add(source);
  const lacksOrder = ({ slots, isDisordered }: Shape): boolean => {
    const listed = [...slots.values()].filter(({ key }) => isListed(key));
    const late = listed.filter(({ isLate }) => isLate);
    const isLastAlone =
      late.length === 1 &&
      listed
        .slice(listed.indexOf(late[0]) + 1)
        .every(({ type }) => type.flags === Flag.Absent && isNever(withoutFlags(type, Flag.Absent)));
    return isDisordered === true || (late.length > 0 && !isLastAlone);
  };
  const canHaveTable = ({ kind, isStatic, elements }: Shape): boolean => kind !== "value" && !isStatic && !elements;
  const found = new Set(
    shapes.filter((shape) => canHaveTable(shape) && (shape.others || (enumerated.has(shape) && lacksOrder(shape)))),
  );
  for (let size = 0; size < found.size;) {
    size = found.size;
    for (const shape of enumerated)
      if (canHaveTable(shape) && [...shape.sources].some((source) => found.has(source))) found.add(shape);
  }
  return found;
}
