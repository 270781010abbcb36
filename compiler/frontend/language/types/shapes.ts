// Object types. Each is a class, whose own instances are the literals written for it. A value of any other class with
// the same members may also stand for one, so the places where that happens are recorded here.
import * as as from "assemblyscript";
import { ShapeDeclaration, identifier, knownType } from "../nodes.ts";

export interface Member {
  readonly name: string;
  readonly type: as.Type;
}

export function isShape(instance: as.Class | null): instance is as.Class & { declaration: ShapeDeclaration } {
  return instance?.declaration instanceof ShapeDeclaration;
}

/** Its fields are named "0", "1" and so on. A tuple whose elements are all of one type is an Array instead. */
export function isTuple(instance: as.Class | null): boolean {
  return instance?.name.startsWith("[") ?? false;
}

export class Shapes {
  /** The shapes that some literal makes an instance of. */
  readonly instantiated = new Set<as.Class>();
  /** The instantiated classes that say they implement an interface. */
  readonly implementers = new Set<as.Class>();
  /** For each shape, the classes whose values are converted to it, and where. */
  private readonly inflows = new Map<as.Class, Map<as.Class, as.Range>>();
  private readonly anonymous = new Map<string, as.ClassPrototype>();
  private readonly program: as.Program;

  constructor(program: as.Program) {
    this.program = program;
  }

  object(members: readonly Member[]): as.Class {
    return this.anonymousClass(`{ ${members.map(({ name, type }) => `${name}: ${type}`).join("; ")} }`, members);
  }

  tuple(types: readonly as.Type[]): as.Class {
    if (types.every((type) => type === types[0])) {
      return this.program.resolver.resolveClass(this.program.arrayPrototype, [types[0] ?? as.Type.i32])!;
    }
    return this.anonymousClass(
      `[${types.join(", ")}]`,
      types.map((type, index) => ({ name: `${index}`, type })),
    );
  }

  noteFlow(from: as.Class, to: as.Class, range: as.Range): void {
    const known = this.inflows.get(to) ?? new Map<as.Class, as.Range>();
    this.inflows.set(to, known);
    if (from !== to && !known.has(from)) known.set(from, range);
  }

  /** The classes that a value of `shape` may really have, each with a place where it became one. */
  sourcesOf(shape: as.Class): Map<as.Class, as.Range> {
    const reached = new Map([[shape, shape.declaration.range]]);
    for (const [instance, range] of reached) {
      for (const [from, at] of this.inflows.get(instance) ?? []) if (!reached.has(from)) reached.set(from, at);
      for (const subclass of instance.extenders ?? []) if (!reached.has(subclass)) reached.set(subclass, range);
    }
    const hasInstances = (instance: as.Class) =>
      isShape(instance) ? this.instantiated.has(instance) : !instance.is(as.CommonFlags.Abstract);
    return new Map([...reached].filter(([instance]) => hasInstances(instance)));
  }

  private anonymousClass(name: string, members: readonly Member[]): as.Class {
    let prototype = this.anonymous.get(name);
    if (!prototype) {
      const { range } = as.Source.native;
      const fields = members.map((member) =>
        as.Node.createFieldDeclaration(
          identifier(member.name, range),
          null,
          as.CommonFlags.Instance,
          knownType(member.type, range),
          null,
          range,
        ),
      );
      const declaration = new ShapeDeclaration(identifier(name, range), as.CommonFlags.None, null, [], fields, range);
      prototype = new as.ClassPrototype(name, this.program.nativeFile, declaration);
      prototype.implicitlyExtendsObject = true;
      this.anonymous.set(name, prototype);
    }
    // Messages show this name.
    return Object.assign(this.program.resolver.resolveClass(prototype, null)!, { internalName: name });
  }
}
