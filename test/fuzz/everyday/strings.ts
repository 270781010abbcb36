// Expressions that make and take apart strings.
import { dataType, primitive } from "./new-types.ts";
import { below, position } from "./numbers.ts";
import { arrayOf, BOOLEAN, NUMBER, STRING } from "./types.ts";
import { shown, stringLiteral } from "./values.ts";
import { code, type Rule, rulesFor, type Writer } from "./writer.ts";

const string = code(STRING);
const number = code(NUMBER);
const s = (w: Writer) => w.value(STRING);
const n = (w: Writer) => w.value(NUMBER);
const orZero = (w: Writer) => (w.has("non-finite") ? "" : " || 0");

export const STRING_RULES: Rule[] = [
  rulesFor("string", 30, [
    [4, [], (w) => string`(${s(w)} + ${w.value(primitive(w))})`],
    [1, [], (w) => string`(${n(w)} + ${s(w)})`],
    [4, [], (w) => string`\`\${${w.value(primitive(w))}}/\${${n(w)}}\``],
    [2, [], (w, _, type = dataType(w)) => string`${shown(w, type, w.value(type))}.slice(0, 20)`],
    [3, ["strings"], (w) => string`${s(w)}.${w.pick("slice", "substring")}(${position(w)}, ${position(w)})`],
    [2, ["strings"], (w) => string`${s(w)}.${w.pick("toUpperCase", "toLowerCase", "trim", "trimStart", "trimEnd")}()`],
    [1, ["strings"], (w) => string`${s(w)}.${w.pick("padStart", "padEnd")}(${below(w, 8)}, ${s(w)})`],
    [1, ["strings"], (w) => string`${s(w)}.repeat(${below(w, 3)})`],
    [1, ["strings"], (w) => string`${s(w)}.${w.pick("replace", "replaceAll")}(${s(w)}, ${stringLiteral(w)})`],
    [1, ["strings"], (w) => string`${s(w)}.charAt(${position(w)})`],
    [1, ["strings"], (w) => string`(${s(w)}[${position(w)}] ?? "?")`],
    [1, ["strings"], (w) => string`(${s(w)}.at(${position(w)}) ?? "?")`],
    [1, ["strings"], (w) => string`String.fromCharCode(65 + (${below(w, 26)}))`],
    [1, ["fractions"], (w) => string`(${n(w)} + 0).${w.pick("toFixed", "toPrecision")}(${w.random.between(1, 4)})`],
    [1, [], (w) => string`(${n(w)} | 0).toString(${w.pick(2, 16, 36, 10)})`],
    [1, ["unions"], (w) => string`(typeof ${w.value(dataType(w))} as string)`],
    [2, ["arrays"], (w) => string`${w.value(arrayOf(primitive(w)))}.join(${w.pick("", '""', '"-"')})`],
  ]),
  rulesFor("number", 3, [
    [3, ["strings"], (w) => number`${s(w)}.length`],
    [2, ["strings"], (w) => number`${s(w)}.${w.pick("indexOf", "lastIndexOf")}(${s(w)})`],
    [2, ["strings"], (w) => number`(${s(w)}.charCodeAt(${position(w)})${orZero(w)})`],
    [2, ["strings", "fractions"], (w) => number`(${w.pick("Number", "parseInt", "parseFloat")}(${s(w)})${orZero(w)})`],
  ]),
  rulesFor("boolean", 3, [
    [1, ["strings"], (w) => code(BOOLEAN)`${s(w)}.${w.pick("includes", "startsWith", "endsWith")}(${s(w)})`],
  ]),
  [
    4,
    ["strings"],
    (w, type) => type.text === "string[]" && code(type)`${s(w)}.split(${w.pick('""', '","', '" "')}).slice(0, 6)`,
  ],
];
