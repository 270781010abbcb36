// Removes what lowering leaves over in the whole program: copies of a function that are the same, and unused data.
import { printBody } from "./print.ts";
import {
  blocksOf,
  type Expression,
  forEachPart,
  operandsOf,
  type Statement,
  type TypedFunction,
  type TypedProgram,
} from "./typed.ts";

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
