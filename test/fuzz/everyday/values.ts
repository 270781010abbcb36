// Writes a fresh value of any type, and prints one.
import { leaf, type Node, times } from "../tree.ts";
import { type Field, NUMBER, STRING, type Type } from "./types.ts";
import { code, fragment, statement, type Writer } from "./writer.ts";

const LARGE = [
  255,
  256,
  32767,
  65535,
  65536,
  46341,
  1e6,
  2 ** 30,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 1,
  2 ** 32,
  2 ** 52,
  2 ** 53 - 1,
  2 ** 53,
  1e21,
];
const FRACTIONS = [0.5, 0.25, 1.5, 2.5, 0.1, 0.2, 0.98, 3.14159, 1e-7, 99.995];

export function numberLiteral(w: Writer): string {
  const { random } = w;
  let value = random.pick([0, 1, 2, random.below(10), random.below(10), random.below(100)]);
  if (w.has("large-numbers") && random.chance(0.25)) value = random.pick(LARGE);
  if (w.has("fractions") && random.chance(0.2)) value = random.pick(FRACTIONS);
  if (w.has("non-finite") && random.chance(0.06)) value = random.pick([NaN, Infinity]);
  return random.chance(0.2) && value > 0 ? `(-${value})` : `${value}`;
}

const TEXTS = [
  "",
  "a",
  "b",
  "ab",
  "Hero",
  "gold",
  "a,b,,c",
  " two words ",
  "12",
  "-3.5",
  "1e3",
  "0x1F",
  "Zoë",
  'say "hi"',
];

export function stringLiteral(w: Writer): string {
  return JSON.stringify(w.random.pick(TEXTS));
}

export const RECORD_KEYS = ["a", "b", "gold", "key"];

export function literal(w: Writer, type: Type, isTyped: boolean): Node {
  const the = code(type);
  const cast = (value: Node | string) => (isTyped ? the`${value}` : the`(${value} as ${type.text})`);
  const some = <T>(make: (index: number) => T) => times(w.random.below(w.fuel > 0 ? 4 : 3), make);
  switch (type.is) {
    case "number":
      return leaf(type.text, numberLiteral(w));
    case "string":
      return leaf(type.text, stringLiteral(w));
    case "boolean":
      return leaf(type.text, w.pick("true", "false"));
    case "array": {
      const items = some(() => w.typed(type.element));
      const isInferred = items.length > 0 && (type.element === NUMBER || type.element === STRING);
      return isInferred ? the`[${items}]` : cast(fragment`[${items}]`);
    }
    case "set":
      return the`new ${type.text}([${some(() => w.typed(type.element))}])`;
    case "map":
      return the`new ${type.text}([${some(() => fragment`[${w.typed(type.key)}, ${w.typed(type.value)}]`)}])`;
    case "record": {
      const keys = w.shuffled(RECORD_KEYS);
      return cast(fragment`{ ${some((index) => fragment`${keys[index]}: ${w.typed(type.value)}`)} }`);
    }
    case "tuple":
      return cast(fragment`[${type.elements.map((element) => w.typed(element))}]`);
    case "object": {
      const present = type.fields.filter(({ isOptional }) => !isOptional || w.random.chance(0.5));
      const order = w.has("key-order") && w.random.chance(0.4) ? w.shuffled(present) : present;
      const members = order.map(({ name, type }) => fragment`${name}: ${w.typed(type)}`);
      return cast(fragment`{ ${type.tag ? [`kind: "${type.tag}"`, ...members] : members} }`);
    }
    case "tagged":
      return cast(w.typed(w.random.pick(type.variants)));
    case "mixed":
      return cast(w.typed(w.random.pick(type.members)));
    case "optional":
      return cast(w.random.chance(0.35) ? type.empty : w.typed(type.value));
    case "choice":
      return cast(w.random.pick(type.values));
    case "class": {
      const { name, parameters } = w.random.pick(type.classes);
      return the`new ${name}(${parameters.map((parameter) => w.typed(parameter))})`;
    }
    case "function":
      return the`(${w.arrow(type, isTyped)})`;
  }
}

/** An expression for a string that tells all of `value`, which is evaluated once. */
export function shown(w: Writer, type: Type, value: Node | string): Node {
  const the = code(STRING);
  if (type.isPrimitive || type.is === "choice")
    return w.random.chance(0.7) ? the`\`\${${value}}\`` : the`String(${value})`;
  if (type.is === "function") return the`(typeof ${value})`;
  if (w.has("json") && isJson(type) && w.random.chance(0.6)) return the`String(JSON.stringify(${value}))`;
  const write = (name: string) => statement`function ${name}(v: ${type.text}): string {\n${describe(w, type)}\n}`;
  return the`${w.helper("show", write, type.text)}(${value})`;
}

function isJson(type: Type): boolean {
  if (type.is === "array") return isJson(type.element);
  if (type.is === "record" || type.is === "optional") return isJson(type.value);
  if (type.is === "tuple") return type.elements.every(isJson);
  if (type.is === "tagged") return type.variants.every(isJson);
  if (type.is === "object" || type.is === "class") return type.fields.every((field) => isJson(field.type));
  return type.is !== "map" && type.is !== "set";
}

/** The body of a function that shows `v`. */
function describe(w: Writer, type: Type): Node {
  const each = (head: string, text: Node) =>
    fragment`let text = "";\nfor (const ${head}) text += ${text} + ";";\nreturn "[" + text + "]";`;
  const sum = (parts: Node[]) => fragment`return "(" + [${parts}].join() + ")";`;
  const inTurn = (parts: Node[]) => parts.reduce((earlier, part) => fragment`${earlier}\n${part}`);
  const field = ({ name, type, isOptional }: Field) =>
    isOptional ? fragment`v.${name} === undefined ? "-" : ${shown(w, type, `v.${name}`)}` : shown(w, type, `v.${name}`);
  switch (type.is) {
    case "array":
    case "set":
      return each("item of v", shown(w, type.element, "item"));
    case "map":
      return each("[key, item] of v", fragment`${shown(w, type.key, "key")} + ":" + ${shown(w, type.value, "item")}`);
    case "record":
      return each(w.pick("key in v", "key of Object.keys(v)"), fragment`key + ":" + ${shown(w, type.value, "v[key]")}`);
    case "tuple":
      return sum(type.elements.map((element, index) => shown(w, element, `v[${index}]`)));
    case "object":
      return sum([...(type.tag ? [fragment`v.kind`] : []), ...type.fields.map(field)]);
    case "class":
      return sum([fragment`v.title()`, ...type.fields.map(field)]);
    case "tagged":
      return fragment`switch (v.kind) {\n${inTurn(type.variants.map((it) => fragment`case "${it.tag!}": return ${shown(w, it, "v")};`))}\n}`;
    case "mixed": {
      const tests = type.members
        .slice(1)
        .map((it) => fragment`if (${testFor(it, "v")}) return "${it.is}" + ${shown(w, it, "v")};`);
      return inTurn([...tests, fragment`return ${shown(w, type.members[0], "v")};`]);
    }
    case "optional":
      return fragment`return v === ${type.empty} ? "${type.empty}" : ${shown(w, type.value, "v")};`;
    default:
      throw new Error(`${type.text} needs no function to show it`);
  }
}

/** The test that narrows a mixed union to this member. */
export function testFor(member: Type, name: string): string {
  return member.is === "array" ? `Array.isArray(${name})` : `typeof ${name} === "${member.is}"`;
}
