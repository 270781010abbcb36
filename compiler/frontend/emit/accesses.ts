// Gives loads and stores their alias classes and true alignments.
import * as as from "assemblyscript";
import { AliasClass } from "../../abi.ts";
import { binaryen } from "../assemblyscript.ts";
import { CheckingCompiler, INTRINSICS_FILE } from "./checks.ts";

type Ref = as.ExpressionRef;

/** The methods of arrays and strings in which every raw load and store is of one of their own elements. */
const ELEMENT_ACCESSORS = new Set([
  "__get",
  "__set",
  "__uget",
  "__uset",
  "at",
  "push",
  "pop",
  "charCodeAt",
  "forEach",
  "every",
  "some",
  "indexOf",
  "findIndex",
  "reduce",
  "filter",
]);

/**
 * AssemblyScript's library moves several characters or bytes at once and calls that aligned. This is all that its
 * accesses of a fixed type can count on, by function or else by file. Its other files keep to natural alignment.
 */
const LIBRARY_ALIGNMENT = new Map([
  ["~lib/string/String.UTF8.encodeUnsafe", 1],
  ["~lib/dataview", 1],
  ["~lib/util/bytes", 1],
  ["~lib/util/memory", 1],
  ["~lib/string", 2],
  ["~lib/util/number", 2],
  ["~lib/util/string", 2],
  ["~lib/util/uri", 2],
]);

/** What an alias class stands for: a field's declaration, or the name of a kind of element. */
type Contents = as.Node | string;

export class AccessCompiler extends CheckingCompiler {
  private readonly classes = new Map<Contents, { id: number; uses: Ref[] }>();
  /** Contents that the user's `changetype` may have laid over something else. */
  private readonly punned = new Set<Contents>();

  /** A load of a field of the object at `address`. */
  loadField(field: as.Property, address: Ref): Ref {
    const { type, memoryOffset } = field;
    const tagged = this.tagField(address, field);
    const load = this.module.load(type.byteSize, type.isSignedIntegerValue, tagged, type.toRef(), memoryOffset);
    const mayBeUnset = field.is(as.CommonFlags.DefinitelyAssigned) && type.isManaged && !type.isNullableReference;
    return mayBeUnset ? this.makeRuntimeNonNullCheck(load, type) : load;
  }

  storeField(field: as.Property, address: Ref, value: Ref): Ref {
    const { type, memoryOffset } = field;
    return this.module.store(type.byteSize, this.tagField(address, field), value, type.toRef(), memoryOffset);
  }

  /** Marks `address` as that of an element of an array or string of class `container`. */
  tagElement(address: Ref, container: as.Class): Ref {
    const contents = this.elementsOf(container);
    return contents === undefined ? address : this.tag(address, contents);
  }

  override makeCallDirect(instance: as.Function, operands: Ref[] | null, reportNode: as.Node, dropped?: boolean): Ref {
    const field = instance.is(as.CommonFlags.Overridden) ? undefined : accessedField(instance);
    if (!field || !operands) return super.makeCallDirect(instance, operands, reportNode, dropped);
    const [address, value] = operands;
    const access = value === undefined ? this.loadField(field, address) : this.storeField(field, address, value);
    this.currentType = instance.signature.returnType;
    return access;
  }

  override makeBuiltinFieldGetter(field: as.Property): as.FunctionRef {
    return this.addAccessor(field.getterInstance!, (object) => this.loadField(field, object));
  }

  override makeBuiltinFieldSetter(field: as.Property): as.FunctionRef {
    const value = this.module.local_get(1, field.type.toRef());
    return this.addAccessor(field.setterInstance!, (object) => this.storeField(field, object, value));
  }

  override finalizeOverrideStub(instance: as.Function): void {
    this.readingHeaders(() => super.finalizeOverrideStub(instance));
  }

  override finalizeInstanceOf(instance: as.Class, name: string): void {
    this.readingHeaders(() => super.finalizeInstanceOf(instance, name));
  }

  override finalizeAnyInstanceOf(prototype: as.ClassPrototype, name: string): void {
    this.readingHeaders(() => super.finalizeAnyInstanceOf(prototype, name));
  }

  override compileCallExpressionBuiltin(prototype: as.FunctionPrototype, call: as.CallExpression, type: as.Type): Ref {
    const result = super.compileCallExpressionBuiltin(prototype, call, type);
    if (/^(load|store)/.test(prototype.name)) this.describeRawAccess(result, call);
    if (prototype.name === "changetype" && this.originOf(call) === "user") this.notePun(this.currentType.getClass());
    return result;
  }

  /** Only once the whole program is known can a class be trusted. */
  protected dropPunnedClasses(): void {
    for (const contents of this.punned) {
      for (const use of this.classes.get(contents)?.uses ?? []) binaryen._BinaryenConstSetValueI32(use, AliasClass.Any);
    }
  }

  /** The alias classes of the library's fields that hold a length. */
  protected lengthClasses(): Set<number> {
    const isLength = (contents: Contents) =>
      contents instanceof as.FieldDeclaration &&
      this.originOf(contents) === "standard" &&
      ["length_", "byteLength"].includes(contents.name.text);
    return new Set([...this.classes].flatMap(([contents, { id }]) => (isLength(contents) ? [id] : [])));
  }

  private addAccessor(instance: as.Function, makeBody: (object: Ref) => Ref): as.FunctionRef {
    const outerFlow = this.currentFlow;
    this.currentFlow = instance.flow;
    const body = makeBody(this.module.local_get(0, as.TypeRef.I32));
    this.currentFlow = outerFlow;
    const { paramRefs, resultRefs } = instance.signature;
    const locals = as.typesToRefs(instance.getNonParameterLocalTypes());
    return this.module.addFunction(instance.internalName, paramRefs, resultRefs, locals, body);
  }

  private readingHeaders(generate: () => void): void {
    this.module.onLoad = (load) =>
      binaryen._BinaryenLoadSetPtr(load, this.withClass(as.getLoadPtr(load), AliasClass.Header));
    generate();
    this.module.onLoad = undefined;
  }

  private describeRawAccess(access: Ref, call: as.CallExpression): void {
    const isLoad = as.getExpressionId(access) === as.ExpressionId.Load;
    if (!isLoad && as.getExpressionId(access) !== as.ExpressionId.Store) return;
    let address = isLoad ? as.getLoadPtr(access) : as.getStorePtr(access);
    let alignment = isLoad ? binaryen._BinaryenLoadGetAlign(access) : binaryen._BinaryenStoreGetAlign(access);
    const origin = this.originOf(call);
    if (origin === "user" && !isTagged(address)) address = this.withClass(address, AliasClass.Volatile);
    if (origin === "standard") {
      const { prototype, parent } = this.currentFlow.sourceFunction;
      if (parent instanceof as.Class && ELEMENT_ACCESSORS.has(prototype.name)) {
        address = this.tagElement(address, parent);
      }
      const limit =
        LIBRARY_ALIGNMENT.get(prototype.internalName) ?? LIBRARY_ALIGNMENT.get(call.range.source.internalPath);
      const isOfElementType = call.typeArguments?.[0].range.toString() === "T";
      if (limit !== undefined && !isOfElementType) alignment = Math.min(alignment, limit);
    }
    if (isLoad) {
      binaryen._BinaryenLoadSetPtr(access, address);
      binaryen._BinaryenLoadSetAlign(access, alignment);
    } else {
      binaryen._BinaryenStoreSetPtr(access, address);
      binaryen._BinaryenStoreSetAlign(access, alignment);
    }
  }

  private notePun(target: as.Class | null): void {
    if (!target?.type.isManaged) return;
    const elements = this.elementsOf(target);
    if (elements !== undefined) this.punned.add(elements);
    for (const member of target.members?.values() ?? []) {
      if (member instanceof as.PropertyPrototype && member.instance) this.punned.add(firstDeclaration(member.instance));
    }
  }

  private elementsOf(container: as.Class): Contents | undefined {
    const { program } = this;
    if (container === program.stringInstance) return "characters";
    // Typed arrays of different types can share a buffer.
    if (container === program.arrayBufferInstance || container.extends(program.arrayBufferViewInstance)) return "bytes";
    for (const prototype of [program.arrayPrototype, program.staticArrayPrototype]) {
      const element = container.getTypeArgumentsTo(prototype)?.[0];
      // An array of one class may be seen as an array of its base class.
      if (element) {
        return `${prototype.name} of ${element.isReference ? `${element.byteSize}-byte references` : element}`;
      }
    }
    return undefined;
  }

  private tagField(address: Ref, field: as.Property): Ref {
    const owner = field.getBoundClassOrInterface()!;
    if (owner.type.isManaged) return this.tag(address, firstDeclaration(field));
    if (owner === this.program.OBJECTInstance) return this.withClass(address, AliasClass.Header);
    // An unmanaged object can lie anywhere, and the user's may be hardware.
    return this.originOf(field.declaration) === "user" ? this.withClass(address, AliasClass.Volatile) : address;
  }

  private tag(address: Ref, contents: Contents): Ref {
    const known = this.classes.get(contents) ?? { id: AliasClass.FirstFree + this.classes.size, uses: [] };
    this.classes.set(contents, known);
    const id = this.module.i32(known.id);
    known.uses.push(id);
    return this.intrinsic("__alias", [address, id]);
  }

  private withClass(address: Ref, aliasClass: number): Ref {
    return this.intrinsic("__alias", [address, this.module.i32(aliasClass)]);
  }
}

/** The field, if `instance` is the getter or setter that AssemblyScript makes for one. */
export function accessedField(instance: as.Function): as.Property | undefined {
  if (!instance.isAny(as.CommonFlags.Get | as.CommonFlags.Set) || instance.prototype.bodyNode) return undefined;
  const member = instance.parent.getMember(instance.declaration.name.text);
  const property = member instanceof as.PropertyPrototype ? member.instance : null;
  return property?.isField && property.memoryOffset >= 0 ? property : undefined;
}

/** A field that a subclass declares again is the same storage. */
function firstDeclaration(field: as.Property): as.Node {
  const inherited = field.getBoundClassOrInterface()?.base?.getMember(field.name);
  const original = inherited instanceof as.PropertyPrototype ? inherited.instance : null;
  return original?.isField ? firstDeclaration(original) : (field.prototype.fieldDeclaration ?? field.declaration);
}

function isTagged(address: Ref): boolean {
  return (
    as.getExpressionId(address) === as.ExpressionId.Call && as.getCallTarget(address) === `${INTRINSICS_FILE}/__alias`
  );
}
