// Removes what lowering leaves over: empty blocks, unused locals, and copies of a function that have turned out the same.
import { printBody } from "./print.ts";
import {
  blocksOf,
  type Exit,
  type Expression,
  forEachPart,
  operandsOf,
  type Statement,
  type TypedBlock,
  type TypedFunction,
  type TypedProgram,
} from "./typed.ts";

/** Joins blocks that always follow each other, and drops assignments and plain loads that nothing reads. */
export function tidyFunction(fn: TypedFunction, isVolatile: (alias: number) => boolean): void {
  let blocks = blocksOf(fn);
  const reads: number[] = fn.locals.map(() => 0);
  const count = (item: Statement | Exit, change: number): void => {
    for (const operand of operandsOf(item))
      forEachPart(operand, (part) => part.op === "local" && (reads[part.index] += change));
  };
  for (const { statements, exit } of blocks) for (const item of [...statements, exit]) count(item, 1);
  for (const block of blocks.toReversed()) {
    const isDead = (it: Statement): boolean =>
      (it.op === "assign" || (it.op === "load" && !isVolatile(it.alias))) && reads[it.local] === 0;
    block.statements = block.statements
      .toReversed()
      .filter((it) => !isDead(it) || (count(it, -1), false))
      .reverse();
  }
  const skip = (block: TypedBlock): TypedBlock => {
    let next = block;
    for (let steps = 0; next.statements.length === 0 && next.exit.op === "jump" && steps < blocks.length; steps++)
      [next] = next.successors;
    return next;
  };
  for (const block of blocks) {
    block.successors = block.successors.map(skip);
    const isChoice = block.exit.op === "branch" || block.exit.op === "switch";
    if (isChoice && block.successors.every((next) => next === block.successors[0]))
      Object.assign(block, { exit: { op: "jump", location: block.exit.location }, successors: [block.successors[0]] });
  }
  blocks = blocksOf(fn);
  const entries = new Map<TypedBlock, number>([[fn.entry, 1]]);
  for (const { successors } of blocks) for (const next of successors) entries.set(next, (entries.get(next) ?? 0) + 1);
  for (const block of blocks) {
    while (block.exit.op === "jump" && entries.get(block.successors[0]) === 1 && block.successors[0] !== block) {
      const [next] = block.successors;
      block.statements.push(...next.statements.splice(0));
      Object.assign(block, { exit: next.exit, successors: next.successors });
      Object.assign(next, { exit: { op: "unreachable" }, successors: [] });
    }
  }
  renumber(fn);
}

/** Numbers the locals in the order in which they appear. */
function renumber(fn: TypedFunction): void {
  const types = fn.locals.splice(fn.parameters);
  const numbers = new Map<number, number>();
  const renamed = (index: number): number => {
    if (index >= fn.parameters && !numbers.has(index))
      numbers.set(index, fn.locals.push(types[index - fn.parameters]) - 1);
    return numbers.get(index) ?? index;
  };
  const inner = (value: Expression): Expression => {
    if (value.op === "local") return { op: "local", type: value.type, index: renamed(value.index) };
    if (value.op === "unary") return { ...value, a: inner(value.a) };
    if (value.op === "binary") return { ...value, a: inner(value.a), b: inner(value.b) };
    return value.op === "select"
      ? { ...value, condition: inner(value.condition), a: inner(value.a), b: inner(value.b) }
      : value;
  };
  const statement = (it: Statement): Statement => {
    if (it.op === "assign") return { ...it, value: inner(it.value), local: renamed(it.local) };
    if (it.op === "load") return { ...it, address: inner(it.address), local: renamed(it.local) };
    if (it.op === "store") return { ...it, address: inner(it.address), value: inner(it.value) };
    return { ...it, args: it.args.map(inner), local: it.local === undefined ? undefined : renamed(it.local) };
  };
  for (const block of blocksOf(fn)) {
    block.statements = block.statements.map(statement);
    if ("value" in block.exit && block.exit.value) block.exit = { ...block.exit, value: inner(block.exit.value) };
  }
}

function callsIn(fn: TypedFunction): (Statement & { op: "call"; callee: TypedFunction })[] {
  return blocksOf(fn).flatMap(({ statements }) =>
    statements.filter(
      (it): it is Statement & { op: "call"; callee: TypedFunction } =>
        it.op === "call" && typeof it.callee !== "string",
    ),
  );
}

/** Two copies of a function are the same if their code is, and if what they call is. Keeps what is reached, under unique names. */
export function mergeFunctions(program: TypedProgram): void {
  const calls = new Map(program.functions.map((fn) => [fn, callsIn(fn)]));
  const classify = (keyOf: (fn: TypedFunction) => string): [Map<TypedFunction, number>, TypedFunction[]] => {
    const [numbers, firsts] = [new Map<string, number>(), [] as TypedFunction[]];
    const classes = program.functions.map((fn) => {
      const key = keyOf(fn);
      if (!numbers.has(key)) numbers.set(key, firsts.push(fn) - 1);
      return [fn, numbers.get(key)!] as const;
    });
    return [new Map(classes), firsts];
  };
  const copies = new Map<string, number>();
  const origin = ({ name, hints: { location } }: TypedFunction): string =>
    `${name} ${location?.line} ${location?.column}`;
  for (const fn of program.functions) copies.set(origin(fn), (copies.get(origin(fn)) ?? 0) + 1);
  const roots = new Set([program.start, ...program.exports.values()]);
  let [classes, firsts] = classify((fn) =>
    roots.has(fn) || fn.hints.topLevel
      ? `${program.functions.indexOf(fn)}`
      : origin(fn) + (copies.get(origin(fn))! > 1 ? printBody(fn, () => "") : ""),
  );
  for (let count = 0; count < firsts.length;) {
    count = firsts.length;
    const before = classes;
    [classes, firsts] = classify((fn) =>
      [fn, ...calls.get(fn)!.map(({ callee }) => callee)].map((it) => before.get(it)).join(),
    );
  }
  const reached = new Set(roots);
  for (const fn of reached) {
    for (const call of calls.get(fn)!) reached.add((call.callee = firsts[classes.get(call.callee)!]));
  }
  program.functions = [...reached];
  const names = new Map(program.data.map(({ name }) => [name, 1]));
  for (const fn of program.functions) {
    const count = (names.get(fn.name) ?? 0) + 1;
    names.set(fn.name, count);
    if (count > 1) fn.name += ` (${count})`;
  }
}

/** Drops the static data that no code leads to. */
export function dropUnusedData(program: TypedProgram): void {
  const byName = new Map(program.data.map((datum) => [datum.name, datum]));
  const used = new Set<string>();
  const note = (value: Expression): void =>
    forEachPart(value, (part) => part.op === "address" && used.add(part.symbol));
  for (const { statements, exit } of program.functions.flatMap(blocksOf))
    for (const item of [...statements, exit]) operandsOf(item).forEach(note);
  for (const name of used) for (const { value } of byName.get(name)?.parts ?? []) note(value);
  program.data = program.data.filter(({ name }) => used.has(name));
}
