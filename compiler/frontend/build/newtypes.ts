// Turns `class Enemy extends newtype16({ kind: bits<Kind>(0, 2) }) {}` into a class whose values are its bits.
// sdk/newtype/editor-types.d.ts describes the same members to tsc.
import type * as TypeScript from "typescript";
import { BOOLEAN, classType, numberType } from "../graph/declared.ts";
import type { ClassInfo } from "../graph/entities.ts";
import { MACHINE_KINDS } from "../graph/kinds.ts";
import type { Reporter } from "../reporter.ts";
import { isStatic, ts } from "../sources/syntax.ts";
import type { Names } from "./names.ts";
import { integerOf, supportType, writeMember } from "./written.ts";

interface BitField {
  readonly name: string;
  readonly low: number;
  readonly width: number;
  readonly kind: FieldKind;
  /** The type argument of `bits<Type>`. */
  readonly type?: TypeScript.TypeNode;
  readonly readable: boolean;
  readonly writable: boolean;
}

/** Each way to declare a field, with its flags in a position as sdk/newtype/field.ts reads it. */
const FIELD_KINDS = { bit: 0, bits: 0, signedBits: 1 << 16, wrappingBits: 1 << 17 } as const;
type FieldKind = keyof typeof FIELD_KINDS;

const COMMON_MEMBERS = ["constructor", "prototype", "bits", "and", "or", "xor", "not", "has", "equals"];
const FIELD_FORMS =
  "Write bit(3), bits(0, 2), bits<Enum>(0, 2), signedBits(0, 7) or wrappingBits(0, 8), with literals.";

type Report = (node: TypeScript.Node, message: string, remedy: string) => void;

/** `base` is the call of `newtype8`, `newtype16` or `newtype32`. */
export function describeNewtype(
  names: Names,
  reporter: Reporter,
  info: ClassInfo,
  base: TypeScript.CallExpression,
): void {
  const report: Report = (node, message, remedy) => reporter.error({ message, remedy }, node);
  const width = Number(/\d+$/.exec(base.expression.getText())?.[0] ?? 32);
  if (info.node.typeParameters) report(info.node.name!, "a newtype cannot be generic", "Remove the type parameters.");
  const fields = readFields(report, base, width);
  checkOwnMembers(report, info.node, fields);
  Object.assign(info, { heritage: undefined, isUnmanaged: true, width: width / 8 });

  const self = classType(info.node, []);
  const write = writeMember.bind(undefined, names, info);
  const tooWide = { constant: `this value does not fit the ${width} bits of ${info.name}` };
  info.create = write("constructor", "fromRawBits", [self], [{ constant: width }, tooWide, "argument"]);
  const raw = numberType(MACHINE_KINDS.find((kind) => kind === `u${width}`)!);
  info.members.set("bits", { is: "accessor", get: write("bits", "rawBits", [raw], ["this"]) });
  info.members.set("not", { is: "method", fn: write("not", "not", [self], ["this", { constant: width }]) });
  for (const name of ["and", "or", "xor", "has", "equals"]) {
    info.members.set(name, { is: "method", fn: write(name, name, [self], ["this", "argument"]) });
  }
  for (const { name, low, width, kind, type, readable, writable } of fields) {
    const value = names.declarations.of(type) ?? (kind === "bit" ? BOOLEAN : numberType("i32"));
    const position = { constant: low | (width << 8) | FIELD_KINDS[kind] };
    const lowest = kind === "signedBits" || kind === "wrappingBits" ? -(2 ** (width - 1)) : 0;
    const highest = 2 ** (kind === "signedBits" ? width - 1 : width) - 1;
    const message = { constant: `this value does not fit ${info.name}.${name}, which holds ${lowest} to ${highest}` };
    const rights = [readable, writable].map((allowed) => supportType(names, allowed ? "Safe" : "NoAccess"));
    const descriptor = supportType(names, "Field", [self, value, ...rights]);
    const builder = write(builderName(name), "withField", [self, value], ["this", position, message, "argument"]);
    info.members.set(name, { is: "accessor", get: write(name, "field", [value], ["this", position]) });
    info.members.set(builderName(name), { is: "method", fn: builder });
    info.statics.set(name, { is: "accessor", get: write(name, "fromBits", [descriptor], [position]) });
  }
}

function builderName(field: string): string {
  return `with${field[0].toUpperCase()}${field.slice(1)}`;
}

function readFields(report: Report, base: TypeScript.CallExpression, width: number): BitField[] {
  const [literal] = base.arguments;
  if (base.arguments.length !== 1 || !ts.isObjectLiteralExpression(literal)) {
    report(base, "a newtype takes one object literal of fields", `Write newtype${width}({ alive: bit(0) }).`);
    return [];
  }
  const taken = new Set(COMMON_MEMBERS);
  return literal.properties.flatMap((property) => {
    const name = property.name?.getText().replace(/^["']|["']$/g, "") ?? "";
    if (!/^[A-Za-z_$][\w$]*$/.test(name) || taken.has(name) || taken.has(builderName(name))) {
      report(property, `a field of this newtype cannot be called ${JSON.stringify(name)}`, "Choose another name.");
      return [];
    }
    taken.add(name).add(builderName(name));
    const value = ts.isPropertyAssignment(property) ? property.initializer : property;
    const field = readField(name, value);
    if (!field) report(value, `the field ${name} does not say which bits it takes`, FIELD_FORMS);
    else if (field.width < 1)
      report(value, `the bits of the field ${name} are in the wrong order`, "Give the lowest bit first.");
    else if (field.low + field.width > width)
      report(value, `the field ${name} does not fit ${width} bits`, `Use bits 0 to ${width - 1}.`);
    else return [field];
    return [];
  });
}

function readField(name: string, value: TypeScript.Node | undefined): BitField | undefined {
  if (!value || !ts.isCallExpression(value)) return undefined;
  const callee = value.expression.getText();
  const args = value.arguments;
  if (callee === "readOnly" || callee === "writeOnly") {
    const field = readField(name, args[0]);
    return field && { ...field, readable: callee === "readOnly", writable: callee === "writeOnly" };
  }
  if (!isFieldKind(callee) || args.length !== (callee === "bit" ? 1 : 2)) return undefined;
  const [low, high] = [integerOf(args[0]), integerOf(args.at(-1))];
  if (low === undefined || high === undefined) return undefined;
  const type = callee === "bits" ? value.typeArguments?.[0] : undefined;
  return { name, low, width: high - low + 1, kind: callee, type, readable: true, writable: true };
}

function isFieldKind(name: string): name is FieldKind {
  return Object.hasOwn(FIELD_KINDS, name);
}

/** Refuses each member that a value made only of bits cannot have. */
function checkOwnMembers(report: Report, node: TypeScript.ClassLikeDeclaration, fields: readonly BitField[]): void {
  const taken = new Set([...COMMON_MEMBERS, ...fields.flatMap(({ name }) => [name, builderName(name)])]);
  for (const member of node.members) {
    const name = ts.isConstructorDeclaration(member) ? "constructor" : (member.name?.getText() ?? "");
    if (taken.has(name)) {
      report(
        member.name ?? member,
        `this newtype already has a member called ${name}`,
        "Choose another name, or use a static method.",
      );
    } else if (ts.isPropertyDeclaration(member) && !isStatic(member)) {
      report(
        member.name,
        `a newtype holds only its bits, so it cannot have the field ${name}`,
        "Give it bits of its own.",
      );
    }
  }
}
