// Turns a class that extends RegisterMap into one whose values are its base address, with a getter for each field.
import type * as TypeScript from "typescript";
import { classType, type Declared } from "../graph/declared.ts";
import type { ClassInfo } from "../graph/entities.ts";
import { bytesOf } from "../graph/kinds.ts";
import type { Reporter } from "../reporter.ts";
import { decoratorsOf, isStatic, ts } from "../sources/syntax.ts";
import type { Names } from "./names.ts";
import { integerOf, writeMember } from "./written.ts";

interface Extent {
  readonly size: number;
  readonly alignment: number;
}

/** A field's extent, with the arguments after the address that construct it if it is an array. */
interface Measured extends Extent {
  readonly shape?: readonly number[];
}

const ARRAYS = ["VolBlock", "VolSeries", "RegisterArray"];
const FIELD_TYPES =
  "Declare it as `readonly name!: VolAddress<T, R, W>`, as another register map, " +
  "or with @repeat(length) as a VolBlock, VolSeries or RegisterArray.";

export class RegisterMaps {
  private readonly names: Names;
  private readonly reporter: Reporter;
  private readonly classOf: (node: TypeScript.ClassLikeDeclaration) => ClassInfo;
  private readonly extents = new Map<ClassInfo, Extent | "unfinished" | "faulty">();

  constructor(names: Names, reporter: Reporter, classOf: RegisterMaps["classOf"]) {
    this.names = names;
    this.reporter = reporter;
    this.classOf = classOf;
  }

  isBase(node: TypeScript.ClassLikeDeclaration): boolean {
    return this.sdkName(classType(node, [])) === "RegisterMap";
  }

  describe(info: ClassInfo): void {
    Object.assign(info, { heritage: undefined, isUnmanaged: true });
    this.extents.set(info, "unfinished");
    if (info.node.typeParameters)
      this.report(info.node.name!, "a register map cannot be generic", "Remove the type parameters.");
    const write = writeMember.bind(undefined, this.names, info);
    let [next, size, alignment, isWhole] = [0, 0, 1, true];
    for (const field of info.node.members.filter((member) => this.isRegister(member))) {
      const type = this.names.declarations.of(field.type!);
      const measured = this.measureField(field, type);
      isWhole &&= measured !== undefined;
      if (!measured) break;
      const stated = this.numbersOf(field, "offset", 1)?.[0];
      const offset = stated ?? next;
      this.checkPadding(field.name, offset, stated !== undefined, measured.alignment);
      const args = [offset, ...(measured.shape ?? [])].map((constant) => ({ constant }));
      const key = this.names.keyOf(field.name)!;
      const get = write(key, measured.shape ? "registersAt" : "registerAt", [type], ["this", ...args]);
      info.members.set(key, { is: "accessor", get });
      next = offset + measured.size;
      size = Math.max(size, next);
      alignment = Math.max(alignment, measured.alignment);
    }
    info.create = write(
      "constructor",
      "registerMap",
      [classType(info.node, [])],
      [{ constant: alignment }, "argument"],
    );
    info.members.set("baseAddress", { is: "accessor", get: write("baseAddress", "baseAddress", [], ["this"]) });
    this.extents.set(info, isWhole ? { size, alignment } : "faulty");
  }

  private isRegister(member: TypeScript.ClassElement): member is TypeScript.PropertyDeclaration {
    const name = ts.isConstructorDeclaration(member) ? "constructor" : member.name?.getText();
    if (name === "constructor" || name === "baseAddress") {
      this.report(
        member.name ?? member,
        `a register map already has a member called ${name}`,
        "Remove or rename this one.",
      );
    } else if (ts.isPropertyDeclaration(member) && !isStatic(member)) {
      if (member.type && !member.initializer) return true;
      this.report(member.name, `the field ${name} of a register map needs a type and no initial value`, FIELD_TYPES);
    }
    return false;
  }

  private numbersOf(field: TypeScript.PropertyDeclaration, name: string, most: number): number[] | undefined {
    const decorator = decoratorsOf(field).find((it) => it.name === name);
    if (!decorator) return undefined;
    const values = decorator.args.flatMap((argument) => integerOf(argument) ?? []);
    if (values.length === decorator.args.length && values.length >= 1 && values.length <= most) return values;
    this.report(
      decorator.node,
      `@${name} takes ${most === 1 ? "one number" : `1 to ${most} numbers`}`,
      "Write them as literals.",
    );
    return [1];
  }

  private checkPadding(name: TypeScript.Node, offset: number, isStated: boolean, alignment: number): void {
    if (offset % alignment === 0) return;
    this.report(
      name,
      isStated
        ? `${name.getText()} is at offset ${offset}, but must be ${alignment}-byte aligned`
        : `${name.getText()} would need padding before it: offset ${offset} is not ${alignment}-byte aligned`,
      `If the hardware has a gap here, state it with @offset(${Math.ceil(offset / alignment) * alignment}).`,
    );
  }

  private measureField(field: TypeScript.PropertyDeclaration, type: Declared): Measured | undefined {
    const name = field.name.getText();
    const array = ARRAYS.find((it) => it === this.sdkName(type));
    const repeat = this.numbersOf(field, "repeat", 3);
    if (!array !== !repeat) {
      return this.report(
        field.name,
        `${name} ${array ? "has no length" : "is not an array, so it cannot be repeated"}`,
        FIELD_TYPES,
      );
    }
    if (!repeat || type.is !== "class") return this.measureRegister(field, type);
    const element =
      array === "RegisterArray" ? this.measureRegister(field, type.args[0]) : this.measureValue(type.args[0]);
    if (!element) return undefined;
    const [length, stride = element.size, firstIndex = 0] = repeat;
    if (length === 0) {
      this.report(field.name, `${name} has no elements`, "Give it a length of 1 or more.");
    } else if (stride % element.alignment !== 0) {
      const aligned = Math.ceil(stride / element.alignment) * element.alignment;
      this.report(
        field.name,
        `the elements of ${name} would need padding: their stride is not a multiple of ${element.alignment}`,
        `If the hardware has a gap there, state the stride with @repeat(${length}, ${aligned}).`,
      );
    } else if ((array === "VolBlock" && stride !== element.size) || (array !== "RegisterArray" && firstIndex !== 0)) {
      this.report(
        field.name,
        `a ${array} cannot hold ${name}`,
        "Use a VolSeries for a stride, and a RegisterArray for a first index.",
      );
    }
    return {
      size: (length - 1) * stride + element.size,
      alignment: element.alignment,
      shape: [length, stride, firstIndex],
    };
  }

  private measureRegister({ name }: TypeScript.PropertyDeclaration, type: Declared): Extent | undefined {
    if (type.is === "class" && this.sdkName(type) === "VolAddress") return this.measureValue(type.args[0]);
    const nested = type.is === "class" ? this.extents.get(this.classOf(type.node)) : undefined;
    if (!nested) return this.report(name, `${name.getText()} is not a register`, FIELD_TYPES);
    if (nested === "unfinished")
      return this.report(name, `${name.getText()} makes a register map contain itself`, "Remove it.");
    return nested === "faulty" ? undefined : nested;
  }

  /** As `sizeOf` and `unitOf` in sdk/volatile/element.ts. */
  private measureValue(type: Declared): Extent {
    const info = type.is === "class" ? this.classOf(type.node) : undefined;
    let size = info && !info.isUnmanaged ? 0 : this.bytesOfField(type);
    for (const { declared } of info && !info.isUnmanaged
      ? info.fields.toSorted((a, b) => a.node.pos - b.node.pos)
      : []) {
      const bytes = this.bytesOfField(declared);
      size = Math.ceil(size / bytes) * bytes + bytes;
    }
    return { size, alignment: size % 4 === 0 ? 4 : size % 2 === 0 ? 2 : 1 };
  }

  private bytesOfField(type: Declared | undefined): number {
    if (type?.is === "class") return this.classOf(type.node).width ?? 4;
    return type?.is === "number" ? bytesOf(type.kind) : type?.is === "boolean" ? 1 : 4;
  }

  private sdkName(type: Declared): string | undefined {
    return type.is === "class" && this.names.sources.fileOf(type.node).origin === "sdk"
      ? type.node.name?.text
      : undefined;
  }

  private report(node: TypeScript.Node, message: string, remedy: string): undefined {
    this.reporter.error({ message, remedy }, node);
  }
}
