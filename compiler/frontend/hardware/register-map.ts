// Lowers a class that extends RegisterMap to one whose values are its base address. Each field becomes a getter when
// the class is parsed; the getters get their bodies once the program's types can be resolved and measured.
import * as as from "assemblyscript";
import { integerOf, isSdkFile, makeValueClass, parseValueClass, supportName, type Context } from "./context.ts";

export interface RegisterMap {
  readonly declaration: as.ClassDeclaration;
  readonly fields: readonly RegisterField[];
  /** The written methods whose bodies wait for the layout: a getter for each field, then the constructor. */
  readonly methods: readonly as.MethodDeclaration[];
}

interface RegisterField {
  readonly declaration: as.FieldDeclaration;
  readonly type: as.TypeNode;
  readonly offset?: number;
  /** The arguments of `@repeat`: the length, and perhaps the stride and the first index. */
  readonly repeat?: readonly number[];
}

interface Extent {
  readonly size: number;
  readonly alignment: number;
}

/** A field's extent, with the arguments after the address that construct it if it is an object. */
interface Measured extends Extent {
  readonly constructorArguments?: readonly number[];
}

const FIELD_TYPES =
  "Declare it as `readonly name!: VolAddress<T, R, W>`, as another register map, " +
  "or with @repeat(length) as a VolBlock, VolSeries or RegisterArray.";

export function lowerRegisterMap(context: Context, declaration: as.ClassDeclaration): RegisterMap {
  const fields: RegisterField[] = [];
  declaration.members = declaration.members.filter((member) => {
    const { text, range } = member.name;
    if (text === "constructor" || text === "baseAddress") {
      context.report(range, `a register map already has a member called ${text}`, "Remove or rename this one.");
    } else if (!(member instanceof as.FieldDeclaration) || member.is(as.CommonFlags.Static)) {
      return true;
    } else if (!member.type || member.initializer) {
      context.report(range, `the field ${text} of a register map needs a type and no initial value`, FIELD_TYPES);
    } else {
      const offset = decoratorArguments(context, member, "offset", 1)?.[0];
      fields.push({
        declaration: member,
        type: member.type,
        offset,
        repeat: decoratorArguments(context, member, "repeat", 3),
      });
    }
    return false;
  });
  const written = makeValueClass(context, declaration, [
    ...fields.map((field) => `get ${field.declaration.name.text}(): i32 { return unreachable(); }`),
    "constructor(baseAddress: usize) { return unreachable(); }",
    "get baseAddress(): usize { return changetype<usize>(this); }",
  ]);
  const methods = written.filter((member) => member instanceof as.MethodDeclaration);
  fields.forEach((field, index) => (methods[index].signature.returnType = field.type));
  return { declaration, fields, methods };
}

function decoratorArguments(
  context: Context,
  field: as.FieldDeclaration,
  name: string,
  most: number,
): number[] | undefined {
  const decorator = field.decorators?.find((it) => it.name instanceof as.IdentifierExpression && it.name.text === name);
  if (!decorator) return undefined;
  const given = decorator.args ?? [];
  const values = given.flatMap((argument) => integerOf(argument) ?? []);
  if (values.length === given.length && values.length >= 1 && values.length <= most) return values;
  context.report(
    decorator.range,
    `@${name} takes ${most === 1 ? "one number" : `1 to ${most} numbers`}`,
    "Write them as literals.",
  );
  return [1];
}

/** Places the fields of every map, reports implicit padding, and completes the written methods. */
export function layOutRegisterMaps(context: Context, maps: readonly RegisterMap[]): void {
  const { program, report } = context;
  const mapsByDeclaration = new Map<object, RegisterMap>(maps.map((map) => [map.declaration, map]));
  /** Null while a map is being laid out, and for one that could not be. */
  const extents = new Map<RegisterMap, Extent | null>();
  const unfinished = new Set<RegisterMap>();
  maps.forEach(layOut);

  function layOut(map: RegisterMap): Extent | null {
    const known = extents.get(map);
    if (known !== undefined) return known;
    extents.set(map, null);
    const scope = program.getElementByDeclaration(map.declaration);
    if (!(scope instanceof as.ClassPrototype)) return null;
    unfinished.add(map);
    const bodies: string[] = [];
    let next = 0;
    let size = 0;
    let alignment = 1;
    for (const field of map.fields) {
      const type = program.resolver.resolveType(field.type, null, scope);
      const measured = type && measureField(field, type);
      if (!measured) break;
      const offset = field.offset ?? next;
      checkPadding(field, offset, measured.alignment);
      const address = `changetype<usize>(this) + ${offset}`;
      const { constructorArguments } = measured;
      bodies.push(
        constructorArguments
          ? `instantiate<${field.type.range.toString()}>(${[address, ...constructorArguments].join(", ")})`
          : `changetype<${field.type.range.toString()}>(${address})`,
      );
      next = offset + measured.size;
      size = Math.max(size, next);
      alignment = Math.max(alignment, measured.alignment);
    }
    unfinished.delete(map);
    if (bodies.length < map.fields.length) return null;
    bodies.push(`changetype<${map.declaration.name.text}>(${supportName("checkBase")}(baseAddress, ${alignment}))`);
    parseValueClass(
      context,
      bodies.map((body, index) => `method${index}(): void { return ${body}; }`),
    ).members.forEach((member, index) => {
      if (member instanceof as.MethodDeclaration) map.methods[index].body = member.body;
    });
    extents.set(map, { size, alignment });
    return { size, alignment };
  }

  function checkPadding(
    { declaration: { name }, offset: stated }: RegisterField,
    offset: number,
    alignment: number,
  ): void {
    if (offset % alignment === 0) return;
    const aligned = Math.ceil(offset / alignment) * alignment;
    report(
      name.range,
      stated === undefined
        ? `${name.text} would need padding before it: offset ${offset} is not ${alignment}-byte aligned`
        : `${name.text} is at offset ${offset}, but must be ${alignment}-byte aligned`,
      `If the hardware has a gap here, state it with @offset(${aligned}).`,
    );
  }

  function measureField(field: RegisterField, type: as.Type): Measured | null {
    const { name } = field.declaration;
    const array = ["VolBlock", "VolSeries", "RegisterArray"].find((it) => isSdkClass(type.classReference, it));
    if (!array !== !field.repeat) {
      report(
        name.range,
        `${name.text} ${array ? "has no length" : "is not an array, so it cannot be repeated"}`,
        FIELD_TYPES,
      );
      return null;
    }
    if (!field.repeat) return measureRegister(field, type);
    const elementType = firstTypeArgument(type);
    const element = array === "RegisterArray" ? measureRegister(field, elementType) : measureValue(elementType);
    if (!element) return null;
    const [length, stride = element.size, firstIndex = 0] = field.repeat;
    if (length === 0) {
      report(name.range, `${name.text} has no elements`, "Give it a length of 1 or more.");
    } else if (stride % element.alignment !== 0) {
      const aligned = Math.ceil(stride / element.alignment) * element.alignment;
      report(
        name.range,
        `the elements of ${name.text} would need padding: their stride is not a multiple of ${element.alignment}`,
        `If the hardware has a gap there, state the stride with @repeat(${length}, ${aligned}).`,
      );
    } else if ((array === "VolBlock" && stride !== element.size) || (array !== "RegisterArray" && firstIndex !== 0)) {
      report(
        name.range,
        `a ${array} cannot hold ${name.text}`,
        "Use a VolSeries for a stride, and a RegisterArray for a first index.",
      );
    }
    const count = array === "VolBlock" ? 1 : array === "VolSeries" ? 2 : 3;
    return {
      size: (length - 1) * stride + element.size,
      alignment: element.alignment,
      constructorArguments: [length, stride, firstIndex].slice(0, count),
    };
  }

  function measureRegister({ declaration: { name } }: RegisterField, type: as.Type): Extent | null {
    if (isSdkClass(type.classReference, "VolAddress")) return measureValue(firstTypeArgument(type));
    const nested = type.classReference && mapsByDeclaration.get(type.classReference.declaration);
    if (!nested) report(name.range, `${name.text} is not a register`, FIELD_TYPES);
    else if (unfinished.has(nested))
      report(name.range, `${name.text} makes a register map contain itself`, "Remove it.");
    else return layOut(nested);
    return null;
  }
}

/** As `sizeOf` and `unitOf` in sdk/volatile/element.ts. */
function measureValue(type: as.Type): Extent {
  const size = type.isManaged && type.classReference ? type.classReference.nextMemoryOffset : type.byteSize;
  return { size, alignment: size % 4 === 0 ? 4 : size % 2 === 0 ? 2 : 1 };
}

function isSdkClass(instance: as.Class | null, name: string): boolean {
  const files = ["volatile/address", "volatile/block", "volatile/series", "volatile/register-map"];
  return instance?.prototype.name === name && files.some((file) => isSdkFile(instance.file.source, file));
}

function firstTypeArgument(type: as.Type): as.Type {
  const argument = type.classReference?.typeArguments?.[0];
  if (!argument) throw new Error(`${type.toString()} has no type arguments`);
  return argument;
}
