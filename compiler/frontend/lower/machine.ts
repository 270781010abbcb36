// The machine that turns one operation into code.
import type * as TypeScript from "typescript";
import { checksAreOn } from "../flow/analysis.ts";
import type { Flow } from "../flow/flow.ts";
import type { Case, Machine, Primitive, Term } from "../flow/machine.ts";
import type { Instance } from "../flow/model.ts";
import { startLibrary } from "../flow/roots.ts";
import { booleanType, Flag, isNever, type Type } from "../flow/types.ts";
import { rootOf, type Value } from "../graph/graph.ts";
import { representationOf } from "../layout/representation.ts";
import { ts } from "../sources/syntax.ts";
import { type Code, newBlock } from "../typed/code.ts";
import { address, binary, i32, unary } from "../typed/expressions.ts";
import type { Expression, TypedBlock } from "../typed/typed.ts";
import { lowerBinary, lowerUnary } from "./arithmetic.ts";
import { lowerMath } from "./math.ts";
import { lowerOrder } from "./order.ts";
import { element, list, onArray, setElement } from "./arrays.ts";
import { asset } from "./assets.ts";
import { type Arm, choose, equals, split, truthy } from "./choices.ts";
import { inputsOf, type LoweringContext, typeIn } from "./context.ts";
import { forAssembly, intrinsic, place, rawAccess } from "./intrinsics.ts";
import { contains, copyTable, lookUp, remove, storeAt } from "./keyed.ts";
import { create, DONE, loadSlots, storeGlobal, storeSlots } from "./memory.ts";
import { asIndex, asWord, numberConstant, numberText } from "./numbers.ts";
import { callHelper, operand, type Operand, panic, type Site, UNREACHED } from "./site.ts";
import { bitsOf, coerce, convert, requireNot } from "./values.ts";

export class CodeMachine implements Machine, Site {
  readonly context: LoweringContext;
  readonly flow: Flow;
  readonly instance: Instance;
  readonly code: Code;
  value: Value;
  /** The block for a block of the graph, which is then known to be needed. */
  private readonly blockFor: (block: Value["block"]) => TypedBlock;

  constructor(context: LoweringContext, instance: Instance, code: Code, blockFor: CodeMachine["blockFor"]) {
    this.context = context;
    this.flow = context.flow;
    this.instance = instance;
    this.code = code;
    this.blockFor = blockFor;
    [this.value] = instance.graph.blocks[0].values;
  }

  get checks(): boolean {
    return checksAreOn(this.flow, this.instance, this.value);
  }

  get runsOnce(): boolean {
    return this.instance.graph.hints.topLevel === true && !this.value.block.isInLoop;
  }

  get node(): TypeScript.Node {
    return this.value.node;
  }

  get name(): string {
    const holder = this.runsOnce
      ? ts.findAncestor(this.node, (node) => ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node))
      : undefined;
    return holder && ts.isIdentifier(holder.name)
      ? this.context.prefixOf(holder) + holder.name.text
      : this.code.fn.name;
  }

  typeOf(value: Value): Type {
    return typeIn(this.instance, value);
  }

  constant(type: Type): Operand {
    return { type, code: undefined };
  }

  convert(value: Operand, type: Type): Operand {
    return convert(this, value, type);
  }

  narrow(value: Term, type: Type): Operand {
    return convert(this, value as Operand, type);
  }

  split(value: Term, cases: readonly Case[]): Operand {
    return split(this, value as Operand, cases as unknown as readonly Arm[], this.instance.graph.reflects);
  }

  choose(condition: Term, yes: () => Term, no: () => Term): Operand {
    if (isNever(condition.type)) return UNREACHED;
    return choose(
      this,
      truthy(this, condition as Operand),
      yes as () => Operand,
      no as () => Operand,
      this.instance.graph.reflects,
    );
  }

  fail(message: string): Operand {
    return panic(this, this.context.string(message));
  }

  refuse(): Operand {
    return UNREACHED;
  }

  warn(): void {}

  apply(primitive: Primitive, type: Type, ...terms: Term[]): Operand {
    if (terms.some((term) => isNever(term.type))) return UNREACHED;
    const result = this.lower(primitive, type, terms as Operand[]);
    if (!isNever(type) && !isNever(result.type)) return convert(this, result, type);
    this.code.exit({ op: "unreachable" });
    return UNREACHED;
  }

  private lower(primitive: Primitive, type: Type, args: Operand[]): Operand {
    const { code } = this;
    const { 0: first, 1: second, 2: third } = args;
    const made = (value: Expression | undefined): Operand => operand(this, type, value);
    const test = (value: Expression): Operand => operand(this, booleanType(true, true), value);
    switch (primitive.is) {
      case "number":
        // A long literal keeps all its digits, in case a 64-bit integer is made of it.
        return Number.isSafeInteger(primitive.value) || primitive.exact === undefined
          ? numberConstant(primitive.value, type.numbers!)
          : {
              ...numberConstant(primitive.exact, type.numbers!),
              ...(type.numbers!.kind === "number" && { known: primitive.exact }),
            };
      case "coerce":
        return coerce(this, first, type, primitive.saturates, this.whyMissing(first));
      case "require": {
        requireNot(this, first, first.type.flags & ~type.flags, this.whyMissing(first) ?? primitive.message);
        return convert(this, first, type);
      }
      case "binary":
        return lowerBinary(this, primitive.operator, primitive.working, first, second, type.numbers!);
      case "unary":
        return lowerUnary(this, primitive.operator, primitive.working, first, type.numbers!);
      case "math":
        return lowerMath(this, primitive.name, primitive.working, args, type.numbers!);
      case "order": {
        if (first.type.numbers) return test(lowerOrder(this, primitive.operator, primitive.working, first, second));
        const [a, b] = primitive.operator[0] === "<" ? [first, second] : [second, first];
        return test(
          binary(
            primitive.operator.length === 1 ? "lt" : "le",
            callHelper(this, "compareText", bitsOf(this, a), bitsOf(this, b)),
            0,
          ),
        );
      }
      case "equals":
        return test(equals(this, first, second));
      case "truthy":
        return test(truthy(this, first));
      case "not":
        return test(unary("eqz", truthy(this, first)));
      case "numberText":
        return made(numberText(this, first));
      case "concatenate":
        return made(this.concatenate(args.map((part) => bitsOf(this, part))));
      case "create":
        return create(this, primitive.shape, primitive.slots, args);
      case "load":
        return isNever(type) ? UNREACHED : loadSlots(this, primitive.slots, first, type);
      case "store": {
        const [slot] = primitive.slots;
        if (second) return storeSlots(this, primitive.slots, first, second, primitive.isTrusted);
        return storeGlobal(
          this,
          slot,
          first,
          slot.variable!.node === this.node || slot.variable!.initializer === this.instance.graph.fn,
        );
      }
      case "lookUp":
        return lookUp(this, primitive.slots, first, second, type);
      case "storeAt":
        return storeAt(this, primitive.slots, first, second, third, primitive.isTrusted);
      case "contains":
        return contains(this, primitive.slots, first, second);
      case "remove":
        return remove(this, primitive.slots, first, second);
      case "copyTable":
        return test(i32(+copyTable(this, first, second, primitive)));
      case "list":
        return list(this, primitive.shape, args);
      case "element":
        return element(this, first, second, primitive.isChecked, type);
      case "setElement":
        return setElement(this, first, second, third, primitive);
      case "length":
        return onArray(this, first, (access) => made(access.length()), true);
      case "inRange": {
        const index = code.hold(asIndex(this, second));
        return onArray(this, first, (access) => test(binary("ltUnsigned", index, access.length())), true);
      }
      case "call":
        return this.call(primitive.instance, args);
      case "external":
        return made(
          code.call(
            primitive.name,
            args.map((arg) => forAssembly(this, arg)),
            representationOf(type).word,
          ),
        );
      case "symbol":
        return made(address(primitive.name));
      case "read":
      case "write":
        return rawAccess(this, primitive, type, args);
      case "asset":
        return asset(this, primitive.value, primitive.declared, primitive.name);
      case "place":
        return place(this, primitive, first);
      case "resume":
      case "suspend": {
        const next = newBlock();
        code.exit(
          primitive.is === "resume"
            ? { op: "resume", value: asWord(this, first) }
            : { op: "suspend", state: primitive.state },
          next,
        );
        code.block = next;
        return DONE;
      }
      case "intrinsic":
        if (primitive.name === "isRecursive") return test(i32(+this.context.isRecursive(this.instance)));
        return intrinsic(this, primitive, type, args);
    }
  }

  /** For a value that has been read from an array. */
  private whyMissing({ type }: Operand): string | undefined {
    if (type.flags & Flag.Null || !(type.flags & Flag.Undefined)) return undefined;
    const element = this.value.args.map(rootOf).find((arg) => arg.op === "getIndex" && this.typeOf(arg) === type);
    const slots = element ? this.typeOf(element.args[0]).shapes.flatMap(({ elements }) => elements ?? []) : [];
    if (slots.length === 0) return undefined;
    return slots.some((slot) => slot.type.flags & Flag.Undefined)
      ? "this array element has not been set"
      : "index out of range";
  }

  private concatenate(parts: Expression[]): Expression {
    while (parts.length > 1) {
      const batch = parts.splice(0, 4);
      parts.unshift(callHelper(this, `join${batch.length}`, ...batch));
    }
    return parts[0];
  }

  private call(callee: Instance, args: readonly Operand[]): Operand {
    const { code, context } = this;
    const fn = context.functionFor(callee);
    const words = inputsOf(callee).flatMap(
      (input, index) => (input && convert(this, args[index], typeIn(callee, input)).code) || [],
    );
    const result = code.call(fn, words, fn.result);
    if (callee.throws) {
      const flag = {
        address: address(context.pendingFlag().name),
        offset: 0,
        bytes: 4,
        alias: context.layouts.alias("pending"),
      };
      code.when(code.load("i32", flag), () => {
        const { landing } = this.value;
        if (!landing) return this.passOn(false);
        code.store(flag, i32(0));
        code.jump(this.blockFor(landing.block));
      });
    }
    return { type: callee.result.type, code: result };
  }

  /** Leaves the function with what has been thrown, or stops the game if nothing can catch that. */
  passOn(setsFlag: boolean): void {
    const { code, context } = this;
    if (!this.instance.isGuarded) {
      code.call(context.functionFor(startLibrary(this.flow, "uncaught")), []);
      return code.exit({ op: "unreachable" });
    }
    if (setsFlag)
      code.store(
        { address: address(context.pendingFlag().name), offset: 0, bytes: 4, alias: context.layouts.alias("pending") },
        i32(1),
      );
    code.returnAnything();
  }
}
