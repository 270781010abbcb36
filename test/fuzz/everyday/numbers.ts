// Expressions that give numbers and booleans. Functions of `Math` that may round differently from V8's are left out.
import { dataType } from "./new-types.ts";
import { BOOLEAN, NUMBER, STRING, type Type } from "./types.ts";
import { code, type Rule, rulesFor, type Writer } from "./writer.ts";

/** A whole number from 0 to `limit - 1`. */
export function below(w: Writer, limit: number) {
  return w.random.chance(0.5) ? `${w.random.below(limit)}` : code("")`(${w.value(NUMBER)} >>> 0) % ${limit}`;
}

/** A place or a count for a method that takes any number. */
export function position(w: Writer) {
  return w.random.chance(0.6) ? `${w.random.between(-2, 4)}` : w.value(NUMBER);
}

const number = code(NUMBER);
const boolean = code(BOOLEAN);
const n = (w: Writer) => w.value(NUMBER);
const b = (w: Writer) => w.value(BOOLEAN);

/** A zero's sign shows only through division. */
function divisor(w: Writer) {
  if (!w.has("non-finite")) return w.random.chance(0.5) ? `${w.pick(2, 3, 7, 10, 16, -4)}` : number`(+${n(w)} || 3)`;
  // A whole result has no -0, as docs/language.md says, so only a product with a fraction is left to give one.
  const size = number`(${n(w)} + 0)`;
  return w.has("minus-zero") ? number`(${size} * ${w.pick("0.5", "-0.5")})` : size;
}

/** The checker refuses to compare two different literals. */
const widened = (w: Writer, type: Type) => code(type)`(${w.value(type)} as ${type.text})`;

export const NUMBER_RULES: Rule[] = [
  rulesFor("number", 30, [
    [12, [], (w) => number`(${n(w)} ${w.pick("+", "+", "-", "*")} ${n(w)})`],
    [4, [], (w) => number`(${n(w)} ${w.pick("&", "|", "^", "<<", ">>", ">>>")} ${n(w)})`],
    [2, [], (w) => number`(${n(w)} % ${divisor(w)})`],
    [3, ["fractions"], (w) => number`(${n(w)} / ${divisor(w)})`],
    [2, [], (w) => number`Math.${w.pick("floor", "floor", "round", "ceil", "trunc")}(${n(w)} / ${divisor(w)})`],
    [1, [], (w) => number`((${n(w)} / ${divisor(w)}) | 0)`],
    [2, [], (w) => number`(${w.pick("-", "~", "+")}${n(w)})`],
    [3, [], (w) => number`Math.${w.pick("abs", "sign", "floor", "round", "ceil", "trunc", "clz32")}(${n(w)})`],
    [3, [], (w) => number`Math.${w.pick("min", "max", "imul")}(${n(w)}, ${n(w)})`],
    [
      1,
      ["fractions"],
      (w) => number`Math.${w.pick("sqrt", "fround")}(${w.has("non-finite") ? n(w) : number`Math.abs(${n(w)})`})`,
    ],
    [1, [], (w) => number`(((${n(w)} | 0) % 9) ** ${w.random.below(5)})`],
    [1, ["large-numbers"], (w) => number`(2 ** (${below(w, 60)}))`],
    [1, [], (w) => number`(+${n(w)} ${w.pick("||", "&&")} ${n(w)})`],
    [1, [], (w) => number`Number(${b(w)})`],
    [
      2,
      [],
      (w, _, v = w.variable(({ type, isMutable }) => isMutable && type === NUMBER)) =>
        v && number`(${w.pick(`${v.name}++`, `--${v.name}`, `${v.name} += 2`)})`,
    ],
    [1, [], (w) => number`${w.helper("series", (name) => series(w, name))}(${below(w, 25)})`],
    [
      1,
      [],
      (w) =>
        number`new ${w.pick("Uint8", "Int8", "Int16", "Uint16", "Int32", "Uint32", "Float64")}Array([${n(w)}, 1])[0]`,
    ],
  ]),
  rulesFor("boolean", 30, [
    [8, [], (w) => boolean`(${n(w)} ${w.pick("<", "<=", ">", ">=")} ${n(w)})`],
    [3, [], (w) => boolean`(${widened(w, NUMBER)} ${w.pick("===", "!==")} ${n(w)})`],
    [2, ["strings"], (w) => boolean`(${widened(w, STRING)} ${w.pick("===", "!==", "<", ">=")} ${w.value(STRING)})`],
    [
      3,
      [],
      (w, _, type = dataType(w, 0)) => boolean`(${widened(w, type)} ${w.pick("===", "!==")} ${widened(w, type)})`,
    ],
    [4, [], (w) => boolean`(${b(w)} ${w.pick("&&", "||")} ${b(w)})`],
    [1, [], (w) => boolean`(!${b(w)})`],
    [2, [], (w) => boolean`Boolean(${w.value(dataType(w))})`],
    [2, [], (w, _, v = w.variable(({ type }) => type.is !== "function")) => v && boolean`(!${v.name})`],
    [2, [], (w) => boolean`Number.${w.pick("isInteger", "isFinite", "isNaN", "isSafeInteger")}(${n(w)})`],
  ]),
];

/** Values that start small and whole, and leave the 32-bit integers only after some rounds. */
function series(w: Writer, name: string) {
  const step = w.has("large-numbers") ? w.pick("* count", "* 31 + count", "* -3", "+ 0x3fffffff") : "+ count";
  const body = w.pick(
    `return count <= 0 ? 1 : ${name}(count - 1) ${step};`,
    `let total = 1;\nfor (; count > 0; count--) total = total ${step};\nreturn total;`,
  );
  return code("statement")`function ${name}(count: number): number {\n${body}\n}`;
}
