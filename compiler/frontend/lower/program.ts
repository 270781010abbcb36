// From the analysed program to the typed form.
import { interruptsGame } from "../../abi.ts";
import type { Analysis } from "../flow/analysis.ts";
import type { Instance } from "../flow/model.ts";
import { evaluate } from "../flow/operations/index.ts";
import { globalSlot } from "../flow/slots.ts";
import { coversKinds, isNever } from "../flow/types.ts";
import { type Block, rootOf, type Value } from "../graph/graph.ts";
import { representationOf } from "../layout/representation.ts";
import { Code, newBlock } from "../typed/code.ts";
import { address, i32 } from "../typed/expressions.ts";
import { blocksOf, type Expression, type TypedBlock, type TypedFunction, type TypedProgram } from "../typed/typed.ts";
import { truthy } from "./choices.ts";
import { inputsOf, LoweringContext, typeIn } from "./context.ts";
import { CodeMachine } from "./machine.ts";
import type { Operand } from "./site.ts";

export function lowerProgram(analysis: Analysis): { program: TypedProgram; context: LoweringContext } {
  const context = new LoweringContext(analysis);
  const modules = analysis.modules.map((instance) => context.functionFor(instance));
  const exports = new Map([...analysis.exports].map(([name, instance]) => [name, context.functionFor(instance)]));
  // Lowering a function adds those that it calls.
  for (const [instance, fn] of context.functions) lowerFunction(context, instance, fn);
  const added: TypedFunction[] = [];
  for (const [name, fn] of exports) {
    if (
      !interruptsGame({ name }) ||
      ![...reachedFrom([fn])].some((it) =>
        [...context.functions].some(([instance, other]) => other === it && instance.throws),
      )
    )
      continue;
    added.push(keepingExceptions(context, fn));
    exports.set(name, added.at(-1)!);
  }
  const start = startFunction(context, modules, [...exports.values()]);
  const { data, throws } = context;
  const functions = [start, ...context.functions.values(), ...added];
  return {
    context,
    program: { functions, start, exports, data, throws, leafClasses: new Set(), pointerFields: new Map() },
  };
}

function lowerFunction(context: LoweringContext, instance: Instance, fn: TypedFunction): void {
  context.flow.options.checkpoint?.();
  const { graph } = instance;
  const code = new Code(fn);
  const blocks = new Map<Block, TypedBlock>([[graph.blocks[0], fn.entry]]);
  const blockFor = (block: Block): TypedBlock => blocks.get(block) ?? blocks.set(block, newBlock()).get(block)!;
  const m = new CodeMachine(context, instance, code, blockFor);
  /** By the id of a value. */
  const operands = new Array<Operand | undefined>(graph.size).fill(undefined);
  let parameters = 0;
  let located: Value["node"] | undefined;
  for (const input of inputsOf(instance).filter((value) => value !== undefined)) {
    const type = typeIn(instance, input);
    const { word } = representationOf(type);
    operands[input.id] = { type, code: word && { op: "local", type: word, index: parameters++ } };
  }
  const phiOf = (phi: Value): Operand => {
    const type = typeIn(instance, phi);
    const { word } = representationOf(type);
    return (operands[phi.id] ??= { type, code: word && code.newLocal(word) });
  };
  const jump = (from: Block, to: Block): void => {
    if (to.phis.length === 0) return code.jump(blockFor(to));
    const edge = to.predecessors.indexOf(from);
    const moves = to.phis
      .filter((phi) => rootOf(phi) === phi)
      .flatMap((phi) => {
        const target = phiOf(phi);
        const value = target.code && m.convert(operands[phi.args[edge].id]!, target.type).code;
        return value ? [{ local: target.code as Expression & { op: "local" }, value }] : [];
      });
    // All are read before any is written.
    const held = moves.map(({ value }) => (moves.length > 1 && value.op !== "constant" ? copyOf(code, value) : value));
    moves.forEach(({ local }, index) => code.assign(local, held[index]));
    code.jump(blockFor(to));
  };

  for (const block of graph.blocks.filter((it) => instance.progress[it.id] !== undefined)) {
    if (!blocks.has(block)) continue;
    code.block = blocks.get(block)!;
    for (const phi of block.phis) {
      if (rootOf(phi) === phi) phiOf(phi);
      else operands[phi.id] = m.convert(operands[rootOf(phi).id]!, typeIn(instance, phi));
    }
    for (const value of block.values) {
      if (operands[value.id]) continue;
      const args = value.args.map((arg) => operands[arg.id]!);
      if (!instance.facts[value.id] || args.some(({ type }) => isNever(type))) break;
      m.value = value;
      if (fn.hints.location && value.node !== located)
        code.location = context.locate((located = value.node), graph.fn.name);
      if (value.op === "jump") jump(block, block.successors[0]);
      else if (value.op === "branch") lowerBranch(m, args[0], block.successors, blockFor);
      else if (value.op === "return") code.exit({ op: "return", value: m.convert(args[0], instance.result.type).code });
      else if (value.op === "unwind") m.passOn(true);
      else if (value.op !== "unreachable") {
        const found = evaluate(m, args) as Operand;
        if (!coversKinds(typeIn(instance, value), found.type))
          throw new Error(`the analysis has not settled in ${fn.name}`);
        const result = m.convert(found, typeIn(instance, value));
        if (isNever(result.type)) break;
        operands[value.id] = result;
      }
    }
  }
}

function copyOf(code: Code, value: Expression): Expression {
  const local = code.newLocal(value.type);
  code.assign(local, value);
  return local;
}

function lowerBranch(
  m: CodeMachine,
  condition: Operand,
  [yes, no]: readonly Block[],
  blockFor: (block: Block) => TypedBlock,
): void {
  const test = truthy(m, condition);
  if (test.op === "constant") m.code.jump(blockFor(test.value ? yes : no));
  else m.code.branch(test, blockFor(yes), blockFor(no));
}

function calleesOf(fn: TypedFunction): TypedFunction[] {
  return blocksOf(fn).flatMap(({ statements }) =>
    statements.flatMap((it) => (it.op === "call" && typeof it.callee !== "string" ? [it.callee] : [])),
  );
}

export function reachedFrom(roots: readonly TypedFunction[]): Set<TypedFunction> {
  const reached = new Set(roots);
  for (const fn of reached) for (const callee of calleesOf(fn)) reached.add(callee);
  return reached;
}

/**
 * The library's globals are made only if used, and before any of the user's statements, so that the back end works them
 * out at build time however early the game touches the hardware. Each comes after those that making it needs.
 */
function startFunction(
  context: LoweringContext,
  modules: readonly TypedFunction[],
  exports: readonly TypedFunction[],
): TypedFunction {
  const start: TypedFunction = {
    name: "(start)",
    locals: [],
    parameters: 0,
    result: undefined,
    entry: newBlock(),
    hints: { topLevel: true, library: true },
  };
  const code = new Code(start);
  const seen = new Set<TypedFunction>();
  const prepare = (roots: readonly TypedFunction[]): void => {
    for (const initializer of [...reachedFrom(roots)].flatMap((fn) => [...(context.initializers.get(fn) ?? [])])) {
      if (seen.has(initializer)) continue;
      seen.add(initializer);
      prepare([initializer]);
      if (blocksOf(initializer).every(({ statements }) => statements.length === 0)) continue;
      code.call("__step", []);
      code.call(initializer, [], initializer.result);
    }
  };
  prepare([...modules, ...exports]);
  for (const module of modules) {
    code.call("__step", []);
    code.call(module, [], module.result);
  }
  code.returnAnything();
  return start;
}

/** An interrupt may come while the game is passing an exception on. */
function keepingExceptions(context: LoweringContext, inner: TypedFunction): TypedFunction {
  const fn: TypedFunction = { ...inner, locals: inner.locals.slice(0, inner.parameters), entry: newBlock() };
  const code = new Code(fn);
  const globals = ["__thrown", "__thrownAt"].flatMap((name) => {
    const binding = context.flow.context.names.standard(name);
    return binding.is === "variable" ? [context.global(globalSlot(context.flow, binding.variable))] : [];
  });
  const words = [context.pendingFlag(), ...globals].flatMap(({ name, size }) =>
    (size === 8 ? [0, 4] : [0]).map((offset) => ({ address: address(name), offset, bytes: 4, alias: 0 })),
  );
  const kept = words.map((word) => code.load("i32", word));
  code.store(words[0], i32(0));
  const result = code.call(
    inner,
    fn.locals.slice(0, fn.parameters).map((type, index) => ({ op: "local", type, index })),
    fn.result,
  );
  words.forEach((word, index) => code.store(word, kept[index]));
  code.exit({ op: "return", value: result });
  return fn;
}
