// Gives shapes their class ids and sizes. Two share an id unless something tells them apart or the collector must.
import { STRING_CLASS_ID } from "../../abi.ts";
import type { Shape } from "../flow/model.ts";
import type { Layouts } from "../layout/layouts.ts";
import { Code, newBlock } from "./code.ts";
import { binary, i32 } from "./expressions.ts";
import {
  blocksOf,
  type Exit,
  type Expression,
  type TypedBlock,
  type TypedFunction,
  type TypedProgram,
} from "./typed.ts";

const PLAIN_BUFFER_CLASS_ID = 1;
const MOST_COMPARISONS = 4;

export function settleShapes(program: TypedProgram, layouts: Layouts): void {
  const blocks = new Map(program.functions.map((fn) => [fn, blocksOf(fn)]));
  const places = new Map<Shape, string[]>();
  const note = (shape: Shape): string[] => places.get(shape) ?? places.set(shape, []).get(shape)!;
  const dispatches = [...blocks.values()].flat().flatMap(({ exit }) => (exit.op === "dispatch" ? [exit.arms] : []));
  // The widest choices come first, so that the shapes of each arm tend to get ids side by side.
  const distinct = new Map(
    dispatches.map((arms) => [
      arms.map((arm) => arm.map((shape) => (shape === "string" ? 0 : shape.id))).join("|"),
      arms,
    ]),
  );
  [...distinct.values()]
    .sort((a, b) => b.flat().length - a.flat().length)
    .forEach((arms, index) =>
      arms.forEach((arm, at) =>
        arm.forEach(
          (shape) => shape !== "string" && note(shape).push(`${index}`.padStart(5, "0") + `${at}`.padStart(4, "0")),
        ),
      ),
    );
  const pointersOf = (shape: Shape): string => {
    const { pointers, isIndirect } = layouts.of(shape);
    if (shape.elements && !isIndirect) return layouts.storageOf(shape.elements).mayPoint ? "all" : "none";
    return pointers && !shape.isStatic ? `${pointers.start} ${pointers.end}` : "none";
  };
  const ids = new Map<string, number>();
  const idOf = (shape: Shape | "string"): number => {
    if (shape === "string") return STRING_CLASS_ID;
    const pointers = pointersOf(shape);
    const key = `${note(shape).join()} ${pointers} ${shape.isExposed && !shape.elements ? shape.id : ""}`;
    if (!ids.has(key)) {
      const id = STRING_CLASS_ID + 1 + ids.size;
      ids.set(key, id);
      if (pointers === "none") program.leafClasses.add(id);
      else if (pointers !== "all") program.pointerFields.set(id, layouts.of(shape).pointers!);
    }
    return ids.get(key)!;
  };
  program.leafClasses.add(PLAIN_BUFFER_CLASS_ID).add(STRING_CLASS_ID);
  for (const [shape] of [...places].sort(([, a], [, b]) => (a.join() < b.join() ? -1 : a.join() > b.join() ? 1 : 0)))
    idOf(shape);

  const settle = (value: Expression): Expression =>
    value.op === "classId" ? i32(idOf(value.shape)) : value.op === "size" ? i32(layouts.of(value.shape).size) : value;
  for (const [fn, all] of blocks) {
    for (const block of all) {
      // An id or a size is only ever an argument, or is assigned.
      for (const it of block.statements) {
        if (it.op === "call") it.args = it.args.map(settle);
        else if (it.op === "assign") it.value = settle(it.value);
      }
      if (block.exit.op === "dispatch") lowerDispatch(fn, block, block.exit, idOf);
    }
  }
  program.data = program.data.map((datum) =>
    typeof datum.classId === "object" ? { ...datum, classId: idOf(datum.classId) } : datum,
  );
}

interface Run {
  readonly first: number;
  last: number;
  readonly target: TypedBlock;
}

function lowerDispatch(
  fn: TypedFunction,
  block: TypedBlock,
  { arms, value, location }: Exit & { op: "dispatch" },
  idOf: (shape: Shape | "string") => number,
): void {
  const targets = new Map(
    arms.flatMap((arm, index) => arm.map((shape) => [idOf(shape), block.successors[index]] as const)),
  );
  const runs: Run[] = [];
  for (const [id, target] of [...targets].sort(([a], [b]) => a - b)) {
    if (runs.at(-1)?.target === target) runs.at(-1)!.last = id;
    else runs.push({ first: id, last: id, target });
  }
  const code = new Code(fn, block);
  code.location = location;
  const search = (part: readonly Run[]): void => {
    const [first, last] = [part[0].last, part.at(-1)!.first];
    if (part.length === 1) return code.jump(part[0].target);
    if (part.length > MOST_COMPARISONS && last - first < 3 * part.length) {
      const from = part[0].first;
      const table = Array.from(
        { length: last - from + 1 },
        (_, at) => part.findLast((run) => run.first <= from + at)!.target,
      );
      return code.exit({ op: "switch", value: binary("sub", value, from) }, ...table);
    }
    const middle = part.length >> 1;
    const [below, above] = [newBlock(), newBlock()];
    code.branch(binary("ltUnsigned", value, part[middle].first), below, above);
    code.block = below;
    search(part.slice(0, middle));
    code.block = above;
    search(part.slice(middle));
  };
  search(runs);
}

/** Has an exception that nothing catches stop the game at the line of its `throw`. */
export function placePanics({ functions, throws }: TypedProgram): void {
  for (const fn of functions) {
    for (const block of blocksOf(fn)) {
      if (block.exit.op !== "panicAt") continue;
      const { value, message } = block.exit;
      const byLine = new Map<string, TypedBlock>();
      const targets = [...throws, undefined].map((location) => {
        const key = location ? `${location.file}:${location.line}` : "";
        if (!byLine.has(key)) {
          const code = new Code(fn, newBlock());
          code.location = location;
          code.call("__panic", [message]);
          byLine.set(key, code.block);
        }
        return byLine.get(key)!;
      });
      new Code(fn, block).exit({ op: "switch", value }, ...targets);
    }
  }
}
