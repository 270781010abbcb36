// Lowers `class Enemy extends newtype16({ kind: bits<Kind>(0, 2) }) {}` to a class whose values are its bits.
// sdk/newtype/editor-types.d.ts describes the same members to tsc.
import * as as from "assemblyscript";
import { integerOf, makeValueClass, supportName, type Context } from "./context.ts";

interface BitField {
  readonly name: string;
  readonly low: number;
  readonly width: number;
  readonly kind: FieldKind;
  /** The type argument of `bits<Type>`. */
  readonly type?: as.TypeNode;
  readonly readable: boolean;
  readonly writable: boolean;
}

/** Each way to declare a field, with its flags in a position as sdk/newtype/field.ts reads it. */
const FIELD_KINDS = { bit: 0, bits: 0, signedBits: 1 << 16, wrappingBits: 1 << 17 } as const;
type FieldKind = keyof typeof FIELD_KINDS;

const COMMON_MEMBERS = ["constructor", "prototype", "bits", "and", "or", "xor", "not", "has", "equals"];
const FIELD_FORMS =
  "Write bit(3), bits(0, 2), bits<Enum>(0, 2), signedBits(0, 7) or wrappingBits(0, 8), with literals.";

/** `base` is the call of `newtype8`, `newtype16` or `newtype32`, whose width in bits is `width`. */
export function lowerNewtype(
  context: Context,
  declaration: as.ClassDeclaration,
  base: as.CallExpression,
  width: number,
): void {
  const name = declaration.name.text;
  const fields = readFields(context, base, width);
  checkOwnMembers(context, declaration, fields);
  const written = makeValueClass(context, declaration, [
    ...fields.flatMap((field) => fieldMembers(name, field)),
    ...commonMembers(name, width),
  ]);
  // An unknown type is then reported where the user wrote it.
  fields.forEach(({ type }, index) => {
    const [getter, builder] = written.slice(index * 3);
    if (!type || !(getter instanceof as.MethodDeclaration) || !(builder instanceof as.MethodDeclaration)) return;
    getter.signature.returnType = type;
    builder.signature.parameters[0].type = type;
  });
}

function commonMembers(name: string, width: number): string[] {
  const own = "changetype<i32>(this)";
  const other = "changetype<i32>(other)";
  const tooWide = JSON.stringify(`this value does not fit the ${width} bits of ${name}`);
  const kept = `${supportName("keepBits")}(bits, ${width}, ${tooWide})`;
  const binary = (method: string, operator: string): string =>
    `${method}(other: ${name}): ${name} { return changetype<${name}>(${own} ${operator} ${other}); }`;
  return [
    `constructor(bits: i32 = 0) { return changetype<${name}>(${kept}); }`,
    `get bits(): u${width} { return ${own} as u${width}; }`,
    binary("and", "&"),
    binary("or", "|"),
    binary("xor", "^"),
    `not(): ${name} { return changetype<${name}>(${own} ^ ${(2 ** width - 1) | 0}); }`,
    `has(other: ${name}): bool { return (${own} & ${other}) == ${other}; }`,
    `equals(other: ${name}): bool { return ${own} == ${other}; }`,
  ];
}

/** The getter, the builder and the static `Field`, in that order. */
function fieldMembers(owner: string, field: BitField): string[] {
  const { name, low, width, kind } = field;
  const type = field.type?.range.toString() ?? (kind === "bit" ? "bool" : "i32");
  const position = low | (width << 8) | FIELD_KINDS[kind];
  const lowest = kind === "signedBits" || kind === "wrappingBits" ? -(2 ** (width - 1)) : 0;
  const highest = 2 ** (kind === "signedBits" ? width - 1 : width) - 1;
  const tooWide = JSON.stringify(`this value does not fit ${owner}.${name}, which holds ${lowest} to ${highest}`);
  const access = (allowed: boolean): string => supportName(allowed ? "Safe" : "NoAccess");
  const descriptor = `${supportName("Field")}<${owner}, ${type}, ${access(field.readable)}, ${access(field.writable)}>`;
  const built = `${supportName("writeBits")}<${type}>(changetype<i32>(this), ${position}, value, ${tooWide})`;
  return [
    `get ${name}(): ${type} { return ${supportName("readBits")}<${type}>(changetype<i32>(this), ${position}); }`,
    `${builderName(name)}(value: ${type}): ${owner} { return changetype<${owner}>(${built}); }`,
    `static get ${name}(): ${descriptor} { return changetype<${descriptor}>(${position}); }`,
  ];
}

function builderName(field: string): string {
  return `with${field[0].toUpperCase()}${field.slice(1)}`;
}

function readFields(context: Context, base: as.CallExpression, width: number): BitField[] {
  const [literal] = base.args;
  if (base.args.length !== 1 || !(literal instanceof as.ObjectLiteralExpression)) {
    context.report(
      base.range,
      "a newtype takes one object literal of fields",
      `Write newtype${width}({ alive: bit(0) }).`,
    );
    return [];
  }
  const taken = new Set(COMMON_MEMBERS);
  return literal.names.flatMap(({ text: name, range }, index) => {
    if (!/^[A-Za-z_$][\w$]*$/.test(name) || taken.has(name) || taken.has(builderName(name))) {
      context.report(range, `a field of this newtype cannot be called ${JSON.stringify(name)}`, "Choose another name.");
      return [];
    }
    taken.add(name).add(builderName(name));
    const value = literal.values[index];
    const field = readField(name, value);
    if (!field) {
      context.report(value.range, `the field ${name} does not say which bits it takes`, FIELD_FORMS);
    } else if (field.width < 1) {
      context.report(value.range, `the bits of the field ${name} are in the wrong order`, "Give the lowest bit first.");
    } else if (field.low + field.width > width) {
      context.report(value.range, `the field ${name} does not fit ${width} bits`, `Use bits 0 to ${width - 1}.`);
    } else {
      return [field];
    }
    return [];
  });
}

function readField(name: string, value: as.Expression | undefined): BitField | undefined {
  if (!(value instanceof as.CallExpression) || !(value.expression instanceof as.IdentifierExpression)) return undefined;
  const callee = value.expression.text;
  if (callee === "readOnly" || callee === "writeOnly") {
    const field = readField(name, value.args[0]);
    return field && { ...field, readable: callee === "readOnly", writable: callee === "writeOnly" };
  }
  if (!isFieldKind(callee) || value.args.length !== (callee === "bit" ? 1 : 2)) return undefined;
  const low = integerOf(value.args[0]);
  const high = integerOf(value.args.at(-1));
  if (low === undefined || high === undefined) return undefined;
  const type = callee === "bits" ? value.typeArguments?.[0] : undefined;
  return { name, low, width: high - low + 1, kind: callee, type, readable: true, writable: true };
}

function isFieldKind(name: string): name is FieldKind {
  return Object.hasOwn(FIELD_KINDS, name);
}

/** Drops, with an error, each member that a value made only of bits cannot have. */
function checkOwnMembers(context: Context, declaration: as.ClassDeclaration, fields: readonly BitField[]): void {
  const taken = new Set([...COMMON_MEMBERS, ...fields.flatMap(({ name }) => [name, builderName(name)])]);
  declaration.members = declaration.members.filter((member) => {
    const { text, range } = member.name;
    if (taken.has(text)) {
      context.report(
        range,
        `this newtype already has a member called ${text}`,
        "Choose another name, or use a static method.",
      );
    } else if (member instanceof as.FieldDeclaration && !member.is(as.CommonFlags.Static)) {
      context.report(
        range,
        `a newtype holds only its bits, so it cannot have the field ${text}`,
        "Give it bits of its own.",
      );
    } else {
      return true;
    }
    return false;
  });
}
