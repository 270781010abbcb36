// What a written type does to a value that reaches it.
import {
  type Declared,
  firm,
  membersOf,
  nameOfDeclared,
  numberKindOf,
  numberType,
  present,
} from "../../graph/declared.ts";
import { isInteger, type NumberKind } from "../../graph/kinds.ts";
import { messages } from "../../messages.ts";
import type { Machine, Term } from "../machine.ts";
import type { Shape } from "../model.ts";
import { converted, FIXED_LIMIT, fullRange, ofKind, onlyValue } from "../numbers.ts";
import { lineageOf, typeOfDeclared } from "../shapes.ts";
import { coerced, withKind } from "../slots.ts";
import { BOOLEAN, isNever, numbersType, shapesType, withNumbers, withShapes } from "../types.ts";

/** An argument of std/ saturates, as an index does in JavaScript. */
export type Occasion = "store" | "argument" | "standard" | "explicit";

function isFixed({ kind, name, info }: Shape): boolean {
  return kind === "value" && name === "Fixed" && info!.file.origin === "sdk";
}

export function coerce(m: Machine, given: Term, written: Declared, occasion: Occasion): Term {
  const isInIntegerCode = m.instance.graph.fn.file.numbers === "integer";
  const declared = occasion === "explicit" && isInIntegerCode ? firm(written) : written;
  if (declared.is === "any" || declared.is === "guess" || isNever(given.type)) return given;
  if (declared.is === "boolean" && occasion === "explicit" && isInIntegerCode && given.type.numbers)
    return m.apply({ is: "truthy" }, BOOLEAN, given);
  const wanted = present(declared);
  if (wanted.is === "class" && m.flow.context.classes.of(wanted.node).isUnmanaged) return asUnmanaged(m, given, wanted);
  const kind = numberKindOf(declared);
  const value = kind && !membersOf(declared).some(({ is }) => is === "class") ? withFixedAsNumber(m, given) : given;
  if (kind) checkNumber(m, value, kind);
  // The types that std/ writes for objects are for its own checking, and say nothing of the game's.
  const isSilent = occasion === "standard" || m.instance.graph.fn.file.origin === "standard";
  let type = isSilent ? withKind(value.type, declared) : coerced(m.flow, value.type, declared, occasion === "argument");
  if (occasion === "explicit" && type.numbers?.origin && isInteger(type.numbers.kind))
    type = withNumbers(type, ofKind(type.numbers, type.numbers.kind, undefined));
  const saturates = occasion === "standard" || (occasion === "explicit" && isInIntegerCode);
  return type === value.type ? value : m.apply({ is: "coerce", saturates }, type, value);
}

/** Gives a number another kind. */
export function convert(m: Machine, value: Term, kind: NumberKind): Term {
  const { numbers } = value.type;
  if (!numbers || numbers.kind === kind) return value;
  checkNumber(m, value, kind);
  return m.apply({ is: "coerce", saturates: false }, withNumbers(value.type, converted(numbers, kind)), value);
}

/** Reports a constant that an `fx32` cannot hold, and a quotient that has been cut short and now serves as a fraction. */
export function checkNumber(m: Machine, { type: { numbers } }: Term, kind: NumberKind): void {
  if (!numbers) return;
  const only = kind === "fx32" ? onlyValue(numbers) : undefined;
  if (only !== undefined && !(only >= -FIXED_LIMIT && only < FIXED_LIMIT)) m.refuse(messages.outsideFixedRange(only));
  if (!isInteger(kind) && kind !== "loose") warnOfLostFraction(m, numbers);
}

export function warnOfLostFraction(m: Machine, { kind, origin }: NonNullable<Term["type"]["numbers"]>): void {
  if (origin && isInteger(kind) && m.instance.graph.fn.file.origin === "user")
    m.warn({ ...messages.lostFraction(), node: origin });
}

/** A `Fixed` has the bits of an `fx32`. */
export function withFixedAsNumber(m: Machine, value: Term): Term {
  const { type } = value;
  if (!type.shapes.some(isFixed)) return value;
  return m.split(value, [
    [
      shapesType(type.shapes.filter(isFixed)),
      (part) => m.apply({ is: "intrinsic", name: "changetype" }, numbersType(fullRange("fx32")), part),
    ],
    [
      withShapes(
        type,
        type.shapes.filter((shape) => !isFixed(shape)),
      ),
      (part) => part,
    ],
  ]);
}

/** Nothing at run time tells one newtype from another, so here a mismatch is an error. */
function asUnmanaged(m: Machine, value: Term, declared: Declared & { is: "class" }): Term {
  const { type } = value;
  const [target] = typeOfDeclared(m.flow, declared).shapes;
  if (type.numbers && isFixed(target)) {
    const asFixed = (part: Term): Term =>
      m.apply(
        { is: "intrinsic", name: "changetype" },
        shapesType([target]),
        coerce(m, part, numberType("fx32"), "store"),
      );
    return m.split(value, [
      [numbersType(type.numbers), asFixed],
      [withNumbers(type, undefined), (part) => part],
    ]);
  }
  const related = (shape: Shape, other: Shape): boolean => lineageOf(shape.classShape).includes(other.classShape!);
  const wrong = type.shapes.find(
    (shape) => shape.kind === "value" && !related(shape, target) && !related(target, shape),
  );
  if (wrong || type.numbers) return m.refuse(messages.wrongType(wrong?.name ?? "a number", nameOfDeclared(declared)));
  for (const shape of type.shapes) {
    const problem = mismatch(m, shape, declared);
    if (problem) return m.refuse(problem);
  }
  return value;
}

/** The SDK states access rights as type arguments. This says in the hardware's terms why some do not fit. */
export function mismatch(
  m: Machine,
  shape: Shape,
  declared: Declared,
): ReturnType<typeof messages.wrongType> | undefined {
  if (declared.is !== "class" || shape.info?.node !== declared.node || shape.info.file.origin !== "sdk")
    return undefined;
  const given = shape.info.typeParameters.map((symbol) => shape.types.get(symbol));
  const { node } = m.value;
  for (const [index, wanted] of declared.args.entries()) {
    const [has, needs] = [given[index], wanted].map((it) => (it?.is === "class" ? it.node.name?.text : undefined));
    if (!has || !needs || has === needs || needs === "NoAccess") continue;
    if (!/^(Safe|Unsafe)$/.test(needs))
      return messages.wrongType(`${shape.name} of ${has}`, `${shape.name} of ${needs}`);
    const call = m.flow.context.sources.isUser(node)
      ? /^(.*)\.\w+(?:<.*>)?\((.*?)[,)]/s.exec(node.getText().replace(/\s+/g, " "))
      : null;
    const subject = (shape.name === "Field" ? call?.[2] : call?.[1]) ?? "this memory";
    return messages.accessDenied(subject, index === declared.args.length - 2 ? "read" : "write", has);
  }
  return undefined;
}
