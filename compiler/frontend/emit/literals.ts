// Strings, array literals, function objects and `memory.data`, as static data.
import * as as from "assemblyscript";
import { STRING_CLASS_ID } from "../../abi.ts";
import type { Program } from "../../program.ts";
import { fieldsOf } from "../assemblyscript.ts";
import { messages } from "../messages.ts";
import { AccessCompiler } from "./accesses.ts";
import { constantValue, DataBuilder, type Datum } from "./data-builder.ts";
import { addressAsOffset } from "./module.ts";

type Ref = as.ExpressionRef;

/** A buffer of references has the id of Object, so that the collector reads it. It skips an ArrayBuffer. */
const POINTER_BUFFER_CLASS_ID = 0;

export class LiteralCompiler extends AccessCompiler {
  /** The top-level variable whose initial value is being compiled. */
  protected currentGlobal: as.Global | undefined;
  private readonly strings = new Map<string, string>();
  private readonly functionObjects = new Map<as.Function, string>();

  /** The symbol of a constant string. */
  stringSymbol(text: string): string {
    let symbol = this.strings.get(text);
    if (symbol === undefined) {
      const builder = new DataBuilder(2 * text.length);
      for (let i = 0; i < text.length; i++) builder.write(2 * i, as.Type.u16, text.charCodeAt(i));
      const name = `string:${text.slice(0, 24).replace(/\W+/g, "_")}`;
      symbol = this.module.addData(builder.build(name, STRING_CLASS_ID, true));
      this.strings.set(text, symbol);
    }
    return symbol;
  }

  /** The text of the constant string with this symbol, if it is one. */
  stringAt(symbol: string): string | undefined {
    return [...this.strings].find(([, candidate]) => candidate === symbol)?.[0];
  }

  /** The symbol of the code that a call through a function value enters. `module.address` makes an expression of it. */
  codeSymbol(instance: as.Function): string {
    return (instance.is(as.CommonFlags.Overridden) ? this.ensureOverrideStub(instance) : instance).internalName;
  }

  /** A name for data that belongs to the current variable or function. */
  dataName(part: string): string {
    return `${(this.currentGlobal ?? this.currentFlow.sourceFunction).internalName}:${part}`;
  }

  /** The value of `expression`, if it is a constant or the address of static data. */
  evaluate(expression: Ref): Datum | undefined {
    const symbol = this.module.symbolOf(expression);
    if (symbol !== undefined) return { symbol };
    if (as.getExpressionId(expression) === as.ExpressionId.Const) return constantValue(expression);
    const constant = this.module.runExpression(expression, as.ExpressionRunnerFlags.PreserveSideeffects);
    return constant ? constantValue(constant) : undefined;
  }

  /** Calls a global function of the library. */
  callLibrary(name: string, operands: Ref[], reportNode: as.Node): Ref {
    return this.makeCallDirect(this.program.requireFunction(name), operands, reportNode);
  }

  override ensureStaticString(text: string): Ref {
    this.currentType = this.program.stringInstance.type;
    return this.module.address(this.stringSymbol(text));
  }

  override ensureRuntimeFunction(instance: as.Function): unknown {
    let symbol = this.functionObjects.get(instance);
    if (symbol === undefined) {
      const objectClass = this.resolver.resolveClass(this.program.functionPrototype, [instance.type])!;
      const builder = new DataBuilder(objectClass.nextMemoryOffset);
      builder.write(0, as.Type.u32, { symbol: this.codeSymbol(instance) });
      symbol = this.module.addData(builder.build(`${instance.internalName}:function`, objectClass.id, true));
      this.functionObjects.set(instance, symbol);
    }
    return addressAsOffset(symbol);
  }

  override addAlignedMemorySegment(bytes: Uint8Array, alignment = 4): as.MemorySegment {
    // The library's tables are never written; its one scratch buffer starts as zeros.
    const constant = this.currentOrigin === "standard" && bytes.some((byte) => byte !== 0);
    const symbol = this.module.addData({ name: this.dataName("data"), bytes, alignment, pointers: [], constant });
    return { buffer: bytes, offset: addressAsOffset(symbol) } as as.MemorySegment;
  }

  override compileTemplateLiteral(template: as.TemplateLiteralExpression): Ref {
    if (template.tag) this.context.reporter.error(messages.taggedTemplate(), template.range);
    const { type } = this.program.stringInstance;
    const pieces = template.parts.flatMap((text, i) => {
      const expression = template.expressions[i];
      const value =
        expression && this.makeToString(this.compileExpression(expression, type), this.currentType, expression);
      return [...(text ? [this.ensureStaticString(text)] : []), ...(value ? [value] : [])];
    });
    let result = pieces.shift() ?? this.ensureStaticString("");
    while (pieces.length > 0) {
      const next = [0, 1, 2].map(() => pieces.shift() ?? this.ensureStaticString(""));
      result = this.callLibrary("__concatenate", [result, ...next], template);
    }
    this.currentType = type;
    return result;
  }

  override compileArrayLiteral(literal: as.ArrayLiteralExpression, type: as.Type, constraints: as.Constraints): Ref {
    const { module, program } = this;
    const wanted = type.getClass();
    const isStaticArray = wanted?.extendsPrototype(program.staticArrayPrototype);
    const arrayClass = isStaticArray ? wanted : this.resolver.lookupExpression(literal, this.currentFlow, type);
    if (!(arrayClass instanceof as.Class)) return module.unreachable();
    const elementType = arrayClass.getArrayValueType();
    const { byteSize } = elementType;
    const { length } = literal.elementExpressions;

    // The initial value of a top-level variable is made once, so it can be the static data itself.
    const once = constraints & as.Constraints.PreferStatic;
    const builder = new DataBuilder(length * byteSize);
    const computed: { offset: number; value: Ref }[] = [];
    literal.elementExpressions.forEach((element, i) => {
      if (element.kind === as.NodeKind.Omitted) return;
      const value = this.compileExpression(
        element,
        elementType,
        as.Constraints.ConvImplicit | as.Constraints.MustWrap | once,
      );
      const constant = this.evaluate(value);
      if (constant === undefined) computed.push({ offset: i * byteSize, value });
      else builder.write(i * byteSize, elementType, constant);
    });

    let array: Ref;
    if (once) {
      array = module.address(this.addStaticArray(arrayClass, builder, false));
    } else {
      const template = builder.isZero
        ? undefined
        : module.addData(builder.build(this.dataName("literal"), undefined, true));
      const source = template === undefined ? module.i32(0) : module.address(template);
      const id = module.i32(arrayClass.id);
      array = isStaticArray
        ? this.callLibrary("__newBuffer", [module.i32(length * byteSize), id, source], literal)
        : this.callLibrary("__newArray", [module.i32(length), module.i32(elementType.alignLog2), id, source], literal);
    }
    if (computed.length > 0) {
      const { index } = this.currentFlow.getTempLocal(arrayClass.type);
      const read = () => module.local_get(index, as.TypeRef.I32);
      const dataStart = fieldsOf(arrayClass).find(({ name }) => name === "dataStart");
      const stores = computed.map(({ offset, value }) => {
        const address = this.tagElement(dataStart ? this.loadField(dataStart, read()) : read(), arrayClass);
        return module.store(byteSize, address, value, elementType.toRef(), offset);
      });
      array = module.block(null, [module.local_set(index, array, false), ...stores, read()], as.TypeRef.I32);
    }
    this.currentType = arrayClass.type;
    return array;
  }

  /** Adds an Array or a StaticArray with these elements, and returns its symbol. */
  protected addStaticArray(arrayClass: as.Class, elements: DataBuilder, constant: boolean, part = "array"): string {
    const { module, program } = this;
    if (arrayClass.extendsPrototype(program.staticArrayPrototype)) {
      return module.addData(elements.build(this.dataName(part), arrayClass.id, constant));
    }
    const elementType = arrayClass.getArrayValueType();
    const bufferId = mayPoint(elementType) ? POINTER_BUFFER_CLASS_ID : program.arrayBufferInstance.id;
    const buffer = { symbol: module.addData(elements.build(this.dataName("elements"), bufferId, constant)) };
    const byteLength = elements.bytes.length;
    const values: Record<string, Datum> = {
      buffer,
      dataStart: buffer,
      byteLength,
      length_: byteLength / elementType.byteSize,
    };
    const header = new DataBuilder(arrayClass.nextMemoryOffset);
    for (const { memoryOffset, type, name } of fieldsOf(arrayClass)) {
      header.write(memoryOffset, type, values[name] ?? 0);
    }
    return module.addData(header.build(this.dataName(part), arrayClass.id, constant));
  }

  /** A Map or Set keeps its entries in an ArrayBuffer, which the collector must read if they hold references. */
  override compileNewExpression(expression: as.NewExpression, type: as.Type, constraints: as.Constraints): Ref {
    const { parent } = this.currentFlow.sourceFunction;
    const inCollection = ["~lib/map", "~lib/set"].includes(expression.range.source.internalPath);
    const holdsPointers = inCollection && parent instanceof as.Class && parent.typeArguments?.some(mayPoint);
    if (!holdsPointers || expression.typeName.identifier.text !== "ArrayBuffer") {
      return super.compileNewExpression(expression, type, constraints);
    }
    const size = this.compileExpression(expression.args[0], as.Type.i32, as.Constraints.ConvImplicit);
    const buffer = this.callLibrary("__new", [size, this.module.i32(POINTER_BUFFER_CLASS_ID)], expression);
    this.currentType = this.program.arrayBufferInstance.type;
    return buffer;
  }

  /** Ids of the classes whose instances the collector need not read. */
  protected leafClasses(): Set<number> {
    const leaves = [...this.program.managedClasses.values()].filter((instance) => {
      const element = instance.getTypeArgumentsTo(this.program.staticArrayPrototype)?.[0];
      if (element) return !mayPoint(element);
      return instance.id !== POINTER_BUFFER_CLASS_ID && !fieldsOf(instance).some(({ type }) => mayPoint(type));
    });
    return new Set(leaves.map(({ id }) => id));
  }

  /** For each class with fields that may be pointers, the bytes from the first of them to the end of the last. */
  protected pointerFields(): Program["pointerFields"] {
    const spans: Program["pointerFields"] = new Map();
    for (const instance of this.program.managedClasses.values()) {
      const offsets = fieldsOf(instance).flatMap(({ type, memoryOffset }) => (mayPoint(type) ? [memoryOffset] : []));
      if (offsets.length > 0) spans.set(instance.id, { start: Math.min(...offsets), end: Math.max(...offsets) + 4 });
    }
    return spans;
  }

  /** Adds the table from which `__newArray` takes the class id of an array's buffer. */
  protected addBufferClassTable(): void {
    const bytes = new Uint8Array(this.program.nextClassId);
    for (const instance of this.program.managedClasses.values()) {
      const element = instance.getTypeArgumentsTo(this.program.arrayPrototype)?.[0];
      bytes[instance.id] = element && mayPoint(element) ? POINTER_BUFFER_CLASS_ID : this.program.arrayBufferInstance.id;
    }
    this.module.addData({ name: "__gbats_buffer_classes", bytes, alignment: 1, pointers: [], constant: true });
  }
}

/** Whether a value may be the address of something on the heap, where unmanaged objects and raw blocks live too. */
function mayPoint(type: as.Type): boolean {
  if (type.isManaged) return true;
  if (type.byteSize !== 4) return false;
  const unmanaged = type.getClass();
  return unmanaged ? unmanaged.nextMemoryOffset > 0 : type.kind === as.TypeKind.Usize;
}
