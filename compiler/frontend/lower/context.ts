// What the lowering of all functions shares: the functions still to do, and static data.
import type * as TypeScript from "typescript";
import type { SourceLocation } from "../../../support/diagnostic.ts";
import { STRING_CLASS_ID } from "../../abi.ts";
import { type Analysis, factsOf, reachableFrom } from "../flow/analysis.ts";
import type { Flow } from "../flow/flow.ts";
import type { Instance, Shape, Slot } from "../flow/model.ts";
import { startLibrary } from "../flow/roots.ts";
import { Flag, NEVER, type Type } from "../flow/types.ts";
import type { Value } from "../graph/graph.ts";
import { keyText } from "../graph/keys.ts";
import { Layouts } from "../layout/layouts.ts";
import { representationOf, Tag } from "../layout/representation.ts";
import { newBlock } from "../typed/code.ts";
import { address } from "../typed/expressions.ts";
import type { Datum, Expression, TypedFunction } from "../typed/typed.ts";

/** A buffer that the collector reads, and one that it skips. */
export const BufferClass = { Pointers: 0, Plain: 1 } as const;

export function typeIn(instance: Instance, value: Value | undefined): Type {
  return (value && instance.facts[value.id]?.type) ?? NEVER;
}

/** The values that a caller passes, in order. Those that take no room are left out of the call. */
export function inputsOf({ graph }: Instance): (Value | undefined)[] {
  return [graph.selfValue, graph.thisValue, ...graph.parameters.map(({ value }) => value)];
}

export class LoweringContext {
  readonly flow: Flow;
  readonly layouts: Layouts;
  readonly analysis: Analysis;
  readonly functions = new Map<Instance, TypedFunction>();
  readonly data: Datum[] = [];
  readonly throws: (SourceLocation | undefined)[] = [];
  /** The initializers of the globals that each function uses. */
  readonly initializers = new Map<TypedFunction, Set<TypedFunction>>();
  private readonly memos = new Map<unknown, Datum>();
  private readonly nameCounts = new Map<string, number>();
  private readonly tags = new Map<Shape, number>();

  constructor(analysis: Analysis) {
    this.analysis = analysis;
    this.flow = analysis.flow;
    this.layouts = new Layouts(analysis);
  }

  /** Its body is added later, by whatever goes through `functions`. */
  functionFor(instance: Instance): TypedFunction {
    let fn = this.functions.get(instance);
    if (!fn) {
      const { graph } = instance;
      const { name, file, node, role } = graph.fn;
      const locals = inputsOf(instance).flatMap((value) => representationOf(typeIn(instance, value)).word ?? []);
      const isUsers = file.origin === "user" && role.is !== "written";
      const types = [instance.result.type, ...inputsOf(instance).map((value) => typeIn(instance, value))];
      const isOnText = file.origin === "standard" && types.some(({ flags }) => flags & Flag.Computed);
      const label = (node as TypeScript.NamedDeclaration).name ?? node;
      const hints = isUsers
        ? { ...graph.hints, location: this.locate(label, name) }
        : { ...graph.hints, library: true, ...(isOnText && { isOnText }) };
      const result = representationOf(instance.result.type).word;
      const frame = role.is === "coroutine" ? instance.shape : undefined;
      fn = {
        name: `${file.name.replace(/\.\w+$/, "")}/${name}`,
        locals,
        parameters: locals.length,
        result,
        entry: newBlock(),
        hints,
        frame,
      };
      this.functions.set(instance, fn);
    }
    return fn;
  }

  /** A function of std/ that works on numbers and strings alone, so that analysing it now changes nothing else. */
  helper(name: string): Instance {
    const instance = startLibrary(this.flow, name);
    this.flow.run();
    return instance;
  }

  /** Whether its calls can lead back to it. */
  isRecursive(instance: Instance): boolean {
    const callees = (): Instance[] => factsOf([instance]).flatMap((fact) => fact.callees);
    return this.flow.memoFor(instance, "recurses", () => reachableFrom(callees()).has(instance));
  }

  locate(node: TypeScript.Node, functionName: string): SourceLocation {
    const { file, line, column } = this.flow.context.sources.locate(node);
    return { file, line, column, functionName };
  }

  /** Its name is numbered if that is taken. */
  addDatum(datum: Omit<Datum, "parts" | "alignment"> & Partial<Datum>): Datum {
    const count = (this.nameCounts.get(datum.name) ?? 0) + 1;
    this.nameCounts.set(datum.name, count);
    const added = { parts: [], alignment: 4, ...datum, name: count === 1 ? datum.name : `${datum.name}:${count}` };
    this.data.push(added);
    return added;
  }

  datumFor(key: unknown, make: () => Parameters<LoweringContext["addDatum"]>[0]): Datum {
    if (!this.memos.has(key)) this.memos.set(key, this.addDatum(make()));
    return this.memos.get(key)!;
  }

  string(text: string): Expression {
    const make = () => ({
      name: `string:${text.slice(0, 24).replace(/\W+/g, "_")}`,
      size: 2 * text.length,
      bytes: new Uint8Array(Buffer.from(text, "utf16le")),
      classId: STRING_CLASS_ID,
      constant: true,
    });
    return address(this.datumFor(`"${text}`, make).name);
  }

  /** A function or a class of which there is just one. Its properties are globals. */
  staticObject(shape: Shape): Expression {
    return address(
      this.datumFor(shape, () => ({
        name: `${this.prefixOf(shape.site)}${shape.name}:${shape.kind}`,
        size: 4,
        classId: shape,
        constant: true,
      })).name,
    );
  }

  global(slot: Slot): Datum {
    const { variable, shape, key } = slot;
    const name = variable
      ? this.prefixOf(variable.node) + variable.name
      : `${this.prefixOf(shape!.site)}${shape!.name}.${keyText(key)}`;
    return this.datumFor(slot, () => ({
      name,
      size: Math.max(this.layouts.storageOf(slot).bytes, 4),
      constant: false,
    }));
  }

  /** Set while a function returns to pass on what has been thrown. */
  pendingFlag(): Datum {
    return this.datumFor("pending", () => ({ name: "gbats/std/exceptions/isPending", size: 4, constant: false }));
  }

  prefixOf(node: TypeScript.Node): string {
    return `${this.flow.context.sources.fileOf(node).name.replace(/\.\w+$/, "")}/`;
  }

  tagOf(shape: Shape): number {
    if (!this.tags.has(shape)) this.tags.set(shape, Tag.FirstValue + this.tags.size);
    if (this.tags.size + Tag.FirstValue > Tag.FirstDouble)
      throw new Error("too many kinds of unmanaged value are mixed with others");
    return this.tags.get(shape)!;
  }
}
