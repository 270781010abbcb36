// The SDK's functions that the compiler carries out itself: staticAssert, rom, iwram, ewram and the assets.
import { dirname } from "node:path";
import * as as from "assemblyscript";
import type { Argument, AssetFunction, AssetValue } from "../../../assets/call.ts";
import { assetFunctions } from "../../../assets/index.ts";
import type { Region } from "../../../linker/chunk.ts";
import { InputError } from "../../../support/diagnostic.ts";
import { PLACE_REGIONS } from "../../abi.ts";
import { fieldsOf } from "../assemblyscript.ts";
import { messages } from "../messages.ts";
import { DataBuilder, type Datum } from "./data-builder.ts";
import { TopLevelCompiler } from "./top-level.ts";

type Ref = as.ExpressionRef;
type Placement = (typeof PLACE_REGIONS)[number];

const OTHER_NAMES = new Set(["staticAssert", "__holdsReferences"]);

/** What AssemblyScript offers for the layout of a wasm memory. */
const WASM_ONLY = new Set(["~lib/memory/memory.size", "~lib/memory/memory.grow"]);

export class BuildTimeCompiler extends TopLevelCompiler {
  protected readonly variableRegions = new Map<string, Region>();
  /** An asset that is included twice in the same way is in the ROM once. */
  private readonly assets = new Map<string, Datum>();
  /** So is a part that a result holds twice, and the SDK may compare the addresses. */
  private readonly assetParts = new Map<object, Map<as.Type, Datum>>();

  /** Makes AssemblyScript hand calls of these functions over with their arguments not yet compiled. */
  protected claimBuildTimeFunctions(): void {
    for (const file of this.program.filesByName.values()) {
      if (this.context.sources.originOf(file.source) !== "sdk") continue;
      for (const [name, element] of file.members ?? []) {
        if (!(element instanceof as.FunctionPrototype) || !element.is(as.CommonFlags.Ambient)) continue;
        const isAsset = assetFunctions.has(name);
        if (isAsset || isPlacement(name) || OTHER_NAMES.has(name)) element.decoratorFlags |= as.DecoratorFlags.Builtin;
        // The types of an asset's options are for editors alone.
        if (isAsset) element.functionTypeNode.parameters = [];
      }
    }
  }

  override compileIdentifierExpressionBuiltin(global: as.Global, name: as.IdentifierExpression, type: as.Type): Ref {
    if (!name.text.startsWith("__")) return super.compileIdentifierExpressionBuiltin(global, name, type);
    this.context.reporter.error(messages.wasmOnly(name.text), name.range);
    return this.module.unreachable();
  }

  override compileCallExpressionBuiltin(prototype: as.FunctionPrototype, call: as.CallExpression, type: as.Type): Ref {
    const { name } = prototype;
    if (WASM_ONLY.has(prototype.internalName)) {
      this.context.reporter.error(messages.wasmOnly(`memory.${name}`), call.range);
    }
    if (this.originOf(prototype.declaration) !== "sdk") {
      return super.compileCallExpressionBuiltin(prototype, call, type);
    }
    const asset = assetFunctions.get(name);
    if (asset) return this.compileAsset(asset, prototype, call);
    if (name === "__holdsReferences") return this.compileHoldsReferences(call);
    const count = isPlacement(name) ? 1 : 2;
    if (call.args.length !== count) {
      this.context.reporter.error(messages.argumentCount(name, count), call.range);
      return this.module.unreachable();
    }
    return isPlacement(name) ? this.compilePlacement(name, call, type) : this.compileStaticAssert(call);
  }

  private compileHoldsReferences(call: as.CallExpression): Ref {
    const instance = this.typeArgumentOf(call)?.getClass();
    this.currentType = as.Type.bool;
    return this.module.i32(instance && fieldsOf(instance).some(({ type }) => type.isManaged) ? 1 : 0);
  }

  private typeArgumentOf({ typeArguments }: as.CallExpression): as.Type | null {
    const flow = this.currentFlow;
    return (
      typeArguments &&
      this.resolver.resolveType(typeArguments[0], flow, flow.sourceFunction, flow.contextualTypeArguments)
    );
  }

  private compileStaticAssert({ args: [condition, message] }: as.CallExpression): Ref {
    const ok = this.makeIsTrueish(this.compileExpression(condition, as.Type.bool), this.currentType, condition);
    const assertion = this.intrinsic("__staticAssert", [ok, this.compileString(message)]);
    this.currentType = as.Type.void;
    return assertion;
  }

  private compilePlacement(region: Placement, call: as.CallExpression, contextualType: as.Type): Ref {
    const { module, currentFlow: flow } = this;
    const global = this.currentGlobal?.initializerNode?.range.end === call.range.end ? this.currentGlobal : undefined;
    const stated = this.typeArgumentOf(call);
    const wanted = stated ?? (contextualType === as.Type.void ? as.Type.auto : contextualType);
    const constraints = (stated ? as.Constraints.ConvImplicit : 0) | (global ? as.Constraints.PreferStatic : 0);
    const value = this.compileExpression(call.args[0], wanted, constraints);
    const type = this.currentType;
    if (type.isManaged) {
      const { index } = flow.getTempLocal(type);
      const operands = [module.local_tee(index, value, false), module.i32(PLACE_REGIONS.indexOf(region))];
      return module.block(
        null,
        [this.intrinsic("__place", operands), module.local_get(index, type.toRef())],
        type.toRef(),
      );
    }
    if (!global) this.context.reporter.error(messages.scalarPlacement(region), call.range);
    else if (region !== "rom") this.variableRegions.set(global.internalName, region);
    else if (!global.isAny(as.CommonFlags.Const | as.CommonFlags.Readonly)) {
      this.context.reporter.error(messages.variableInRom(), call.range);
    }
    return value;
  }

  private compileAsset(asset: AssetFunction, prototype: as.FunctionPrototype, call: as.CallExpression): Ref {
    const { reporter, sources, inputFiles } = this.context;
    const type = this.resolver.resolveType(prototype.functionTypeNode.returnType, null, prototype.parent);
    const values = call.args.map((argument) => this.constantArgument(argument, prototype.name));
    if (!type) return this.module.unreachable();
    this.currentType = type;
    if (!values.every((value) => value !== undefined)) return this.makeZero(type);
    const folder = dirname(sources.fileOf(call.range.source)!.absolutePath);
    const key = JSON.stringify([prototype.name, folder, values]);
    let result = this.assets.get(key);
    const onWarning = (message: string, remedy?: string) => reporter.warn({ message, remedy }, call.range);
    try {
      result ??= this.layOut(
        asset({ arguments: values, folder, onInput: (path) => inputFiles.add(path), onWarning }),
        type,
        String(values[0]),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { message, remedy, location } of error.diagnostics) {
        const place = location ? `${location.file}:${location.line}:${location.column}: ` : "";
        reporter.error({ message: place + message, remedy }, call.range);
      }
      return this.makeZero(type);
    }
    this.assets.set(key, result);
    return typeof result === "object" ? this.module.address(result.symbol) : this.module.i32(Number(result));
  }

  /** Reports the part that is not constant, and then returns undefined. */
  private constantArgument(node: as.Expression, functionName: string): Argument | undefined {
    const inner = (child: as.Expression) => this.constantArgument(child, functionName);
    const isKnown = (value: Argument | undefined) => value !== undefined;
    if (node instanceof as.StringLiteralExpression) return node.value;
    if (node instanceof as.TemplateLiteralExpression && node.parts.length === 1) return node.parts[0];
    if (node instanceof as.ParenthesizedExpression) return inner(node.expression);
    if (node instanceof as.AssertionExpression && node.assertionKind === as.AssertionKind.Const) {
      return inner(node.expression);
    }
    if (node instanceof as.ArrayLiteralExpression) {
      const elements = node.elementExpressions.map(inner);
      return elements.every(isKnown) ? elements : undefined;
    }
    if (node instanceof as.ObjectLiteralExpression) {
      const values = node.values.map(inner);
      return values.every(isKnown) ? Object.fromEntries(node.names.map(({ text }, i) => [text, values[i]])) : undefined;
    }
    const named = this.literalNamedBy(node);
    if (named) return inner(named);
    const value = this.evaluate(this.compileExpression(node, as.Type.auto, as.Constraints.MustWrap));
    if (typeof value === "number" || typeof value === "bigint") {
      if (this.currentType === as.Type.bool) return value !== 0;
      return this.currentType === as.Type.u32 ? Number(value) >>> 0 : Number(value);
    }
    const text = value && this.stringAt(value.symbol);
    if (text === undefined) this.context.reporter.error(messages.notConstant(functionName), node.range);
    return text;
  }

  /** The object or array literal that a top-level constant starts as, if `node` names one. */
  private literalNamedBy(node: as.Expression): as.Expression | undefined {
    if (node.kind !== as.NodeKind.Identifier) return undefined;
    const global = this.resolver.lookupExpression(node, this.currentFlow, as.Type.auto, as.ReportMode.Swallow);
    if (!(global instanceof as.Global) || !global.is(as.CommonFlags.Const)) return undefined;
    let value = global.initializerNode;
    while (value instanceof as.AssertionExpression) value = value.expression;
    const isLiteral = value instanceof as.ObjectLiteralExpression || value instanceof as.ArrayLiteralExpression;
    return isLiteral ? value! : undefined;
  }

  private layOut(value: AssetValue, type: as.Type, part: string): Datum {
    if (value === null) return 0;
    if (typeof value === "string") return { symbol: this.stringSymbol(value) };
    if (typeof value !== "object") return Number(value);
    const byType = this.assetParts.get(value) ?? new Map<as.Type, Datum>();
    this.assetParts.set(value, byType);
    const address = byType.get(type.nonNullableType) ?? this.layOutObject(value, type, part);
    byType.set(type.nonNullableType, address);
    return address;
  }

  private layOutObject(value: AssetValue & object, type: as.Type, part: string): Datum {
    const instance = type.getClass();
    let builder: DataBuilder;
    if (value instanceof Uint8Array) {
      builder = new DataBuilder(value.length);
      builder.bytes.set(value);
      if (instance) return { symbol: this.addStaticArray(instance, builder, true, part) };
    } else if (Array.isArray(value)) {
      const elementType = instance!.getArrayValueType();
      const elements = (builder = new DataBuilder(value.length * elementType.byteSize));
      value.forEach((element: AssetValue, i) =>
        elements.write(i * elementType.byteSize, elementType, this.layOut(element, elementType, part)),
      );
      return { symbol: this.addStaticArray(instance!, elements, true, part) };
    } else {
      builder = new DataBuilder(instance!.nextMemoryOffset);
      for (const field of fieldsOf(instance!)) {
        const fieldValue = (value as Record<string, AssetValue | undefined>)[field.name];
        if (fieldValue === undefined) throw new Error(`an asset has no value for ${field.internalName}`);
        builder.write(field.memoryOffset, field.type, this.layOut(fieldValue, field.type, part));
      }
    }
    return {
      symbol: this.module.addData(builder.build(this.dataName(part), type.isManaged ? instance!.id : undefined, true)),
    };
  }
}

function isPlacement(name: string): name is Placement {
  return (PLACE_REGIONS as readonly string[]).includes(name);
}
