// The types that AssemblyScript lacks: null itself, values that may be absent, two kinds of number, and empty collections.
import * as as from "assemblyscript";

/** Null and undefined are the same bits. Only the type remembers which of them to print. */
export type Absence = "null" | "undefined";

const POINTER = as.TypeFlags.Unsigned | as.TypeFlags.Integer | as.TypeFlags.Varying | as.TypeFlags.Reference;

/** A reference that may be absent, or with no `present` type, the literal `null` or `undefined`. */
export class AbsentReference extends as.Type {
  readonly absence: Absence;
  private readonly present: as.Type | undefined;

  constructor(present: as.Type | undefined, absence: Absence) {
    super(as.TypeKind.Usize, (present?.flags ?? POINTER) | as.TypeFlags.Nullable, 32);
    this.present = present;
    this.absence = absence;
    this.classReference = present?.classReference ?? null;
    this.signatureReference = present?.signatureReference ?? null;
  }

  override get nonNullableType(): as.Type {
    return this.present ?? this;
  }

  override toString(): string {
    if (!this.present) return this.absence;
    return `${this.signatureReference ? `(${this.present})` : this.present} | ${this.absence}`;
  }
}

/** A number, boolean or newtype that may be absent. It takes 64 bits, which are all zero when it is. */
export class OptionalValue extends as.Type {
  readonly present: as.Type;
  readonly absence: Absence;

  constructor(present: as.Type, absence: Absence) {
    super(as.TypeKind.U64, as.TypeFlags.Value | as.TypeFlags.Long, 64);
    this.present = present;
    this.absence = absence;
  }

  override equals(other: as.Type): boolean {
    return other === this;
  }

  override isAssignableTo(target: as.Type): boolean {
    return target instanceof OptionalValue && target.present === this.present;
  }

  override toString(): string {
    return `${this.present} | ${this.absence}`;
  }
}

/** The result of `Math.floor` and its like. It is a float that converts to an integer without a cast. */
export class WholeFloat extends as.Type {
  readonly plain: as.Type;

  constructor(plain: as.Type) {
    super(plain.kind, plain.flags, plain.size);
    this.plain = plain;
  }

  override toString(): string {
    return `whole ${this.plain}`;
  }
}

/** The type of `x >>> 0` and `0xff000000`: a u32 that turns signed under the operators where JavaScript's numbers do. */
export class LooseUnsigned extends as.Type {
  readonly plain = as.Type.u32;

  constructor() {
    super(as.TypeKind.U32, as.Type.u32.flags, 32);
  }

  override toString(): string {
    return `whole ${this.plain}`;
  }
}

/** The type of `[]` or `new Map()`, whose type arguments come from the first thing put in. */
export class Unsettled extends as.Type {
  readonly prototype: as.ClassPrototype;
  readonly serial: number;
  settled: as.Class | undefined;

  /** `standIn` has the same fields as whatever this turns out to be. */
  constructor(standIn: as.Class, serial: number) {
    super(as.TypeKind.Usize, standIn.type.flags, 32);
    this.prototype = standIn.prototype;
    this.classReference = standIn;
    this.serial = serial;
  }

  override toString(): string {
    return `${this.prototype.name}<?${this.serial}>`;
  }
}

export function isNullLiteral(type: as.Type): boolean {
  return type instanceof AbsentReference && type.nonNullableType === type;
}

export function mayBeAbsent(type: as.Type): boolean {
  return type instanceof OptionalValue || type.isNullableReference;
}

export function absenceOf(type: as.Type): Absence {
  return type instanceof OptionalValue || type instanceof AbsentReference ? type.absence : "null";
}

export function mayBeUndefined(type: as.Type): boolean {
  return mayBeAbsent(type) && absenceOf(type) === "undefined";
}

export function presentType(type: as.Type): as.Type {
  return settledType(type instanceof OptionalValue ? type.present : type.nonNullableType);
}

export function settledType(type: as.Type): as.Type {
  return type instanceof Unsettled && type.settled ? type.settled.type : type;
}

export function plainType(type: as.Type): as.Type {
  return type instanceof WholeFloat || type instanceof LooseUnsigned ? type.plain : type;
}

export function isNarrow(type: as.Type): boolean {
  return type.isShortIntegerValue && type !== as.Type.bool;
}

/** A class such as Color, whose values are bits and not addresses, so that zero is one of them. */
export function isNewtype({ classReference: instance, isUnmanaged }: as.Type): boolean {
  if (!instance || !isUnmanaged) return false;
  const members = [...(instance.prototype.instanceMembers?.values() ?? [])];
  return (
    !members.some((it) => it instanceof as.PropertyPrototype && it.isField) &&
    (!instance.base || isNewtype(instance.base.type))
  );
}

/** Makes each of these types once for a program, since AssemblyScript compares types by identity. */
export class Flavours {
  readonly literals = {
    null: new AbsentReference(undefined, "null"),
    undefined: new AbsentReference(undefined, "undefined"),
  };
  /** The result of a function that does not return, and the argument of one that checks that no case is left. */
  readonly never = Object.assign(new as.Type(as.TypeKind.I32, as.Type.i32.flags, 32), { toString: () => "never" });
  readonly looseUnsigned = new LooseUnsigned();
  private readonly optionals = { null: new Map<as.Type, as.Type>(), undefined: new Map<as.Type, as.Type>() };
  private readonly wholes = [new WholeFloat(as.Type.f32), new WholeFloat(as.Type.f64)];

  optional(type: as.Type, absence: Absence): as.Type {
    if (mayBeAbsent(type) || type === as.Type.void) return type;
    const present = plainType(type);
    const isPointer = present.isReference && !isNewtype(present);
    if (isPointer && absence === "null") return present.asNullable();
    const known =
      this.optionals[absence].get(present) ?? new (isPointer ? AbsentReference : OptionalValue)(present, absence);
    this.optionals[absence].set(present, known);
    return known;
  }

  whole(type: as.Type): as.Type {
    return this.wholes[type.size === 32 ? 0 : 1];
  }

  /** The type to give a variable, element or field that starts as a value of `type` and may later hold others. */
  widened(type: as.Type): as.Type {
    if (type instanceof OptionalValue) return this.optional(this.widened(type.present), type.absence);
    return isNarrow(type) || type === as.Type.auto ? as.Type.i32 : plainType(type);
  }
}
