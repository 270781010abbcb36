// Makes up types, and declares those that need it.
import { declareClasses } from "./classes.ts";
import { arrayOf, BOOLEAN, NUMBER, type Of, STRING, type Type } from "./types.ts";
import { type Feature, statement, type Writer } from "./writer.ts";

const MAX_TYPES = 5;
const FIELD_NAMES = ["x", "y", "hp", "name", "items", "next", "level", "owner"];

export function primitive(w: Writer): Type {
  return w.pick(
    NUMBER,
    NUMBER,
    NUMBER,
    w.has("strings") ? STRING : NUMBER,
    w.has("strings") ? STRING : NUMBER,
    BOOLEAN,
  );
}

/** Any type but a function. */
export function dataType(w: Writer, chanceOfPrimitive = 0.4): Type {
  if (w.random.chance(chanceOfPrimitive)) return primitive(w);
  if (w.types.length > 0 && w.random.chance(0.4)) return w.random.pick(w.types);
  return newType(w, w.random.pick(Object.keys(MAKERS) as Maker[])) ?? primitive(w);
}

/** A type of this sort: that of a variable if there is one, so that the program's parts meet. */
export function typeOfSort<Is extends Maker>(w: Writer, is: Is): Of<Is> | undefined {
  const known = w.variable(({ type }) => type.is === is)?.type ?? w.types.find((type) => type.is === is);
  return (known ?? newType(w, is)) as Of<Is> | undefined;
}

function newType(w: Writer, is: Maker): Type | undefined {
  const [feature, make] = MAKERS[is];
  if (!w.has(feature) || w.types.length >= MAX_TYPES || w.fuel <= 0) return undefined;
  w.fuel--;
  const type = make(w);
  w.types.push(type);
  return type;
}

type Maker = Exclude<Type["is"], "number" | "string" | "boolean" | "function">;

const inner = (w: Writer) => dataType(w, 0.65);
const keyType = (w: Writer) => (w.random.chance(0.2) && typeOfSort(w, "object")) || primitive(w);

const MAKERS: Record<Maker, [Feature, (w: Writer) => Type]> = {
  array: ["arrays", (w) => arrayOf(inner(w))],
  set: ["collections", (w, element = keyType(w)) => ({ is: "set", text: `Set<${element.text}>`, element })],
  map: [
    "collections",
    (w, key = keyType(w), value = inner(w)) => ({ is: "map", text: `Map<${key.text}, ${value.text}>`, key, value }),
  ],
  record: ["collections", (w, value = inner(w)) => ({ is: "record", text: `Record<string, ${value.text}>`, value })],
  tuple: [
    "arrays",
    (w, elements = [inner(w), inner(w)]) => ({
      is: "tuple",
      text: `[${elements.map(({ text }) => text).join(", ")}]`,
      elements,
    }),
  ],
  object: ["objects", (w) => declareObject(w, w.random.between(1, 4))],
  class: ["classes", (w) => declareClasses(w)],
  tagged: [
    "unions",
    (w) => {
      const variants = ["walk", "jump", "hit"]
        .slice(w.random.below(2))
        .map((tag) => declareObject(w, w.random.below(3), tag));
      const text = w.name("Action");
      w.declare(() => statement`type ${text} = ${variants.map((variant) => variant.text).join(" | ")};`);
      return { is: "tagged", text, variants, isUnion: true };
    },
  ],
  mixed: [
    "unions",
    (w) => {
      const members = w.shuffled([NUMBER, STRING, BOOLEAN, arrayOf(NUMBER)]).slice(w.random.between(1, 2));
      return { is: "mixed", text: `(${members.map(({ text }) => text).join(" | ")})`, members, isUnion: true };
    },
  ],
  optional: [
    "unions",
    (w) => {
      const [value, empty] = [inner(w), w.pick("null" as const, "undefined" as const)];
      return value.is === "optional"
        ? value
        : { is: "optional", text: `(${value.text} | ${empty})`, value, empty, isUnion: true };
    },
  ],
  choice: [
    "unions",
    (w) => {
      const text = w.name("Mode");
      const form = w.pick("Idle, Run, Fall", "Idle = 1, Run = 4, Fall = -2", 'Idle = "i", Run = "r", Fall = "f"', "");
      const values = ["Idle", "Run", "Fall"].map((name) => (form ? `${text}.${name}` : `"${name}"`));
      w.declare(() => (form ? statement`enum ${text} { ${form} }` : statement`type ${text} = ${values.join(" | ")};`));
      return { is: "choice", text, values, isUnion: true };
    },
  ],
};

function declareObject(w: Writer, count: number, tag?: string): Of<"object"> {
  const fields = w
    .shuffled(FIELD_NAMES)
    .slice(0, count)
    // An optional property that is set later comes last, so any other place for it is a matter of key order.
    .map((name, index) => ({
      name,
      type: inner(w),
      isOptional: (w.has("key-order") || index === count - 1) && w.random.chance(0.35),
    }))
    .map((field) => (field.type.is === "optional" ? { ...field, isOptional: false } : field));
  const text = w.name(tag ? "Step" : "Thing");
  const members = fields.map(({ name, type, isOptional }) => `${name}${isOptional ? "?" : ""}: ${type.text};`);
  const body = `{ ${tag ? `kind: "${tag}"; ` : ""}${members.join(" ")} }`;
  w.declare(() => (w.random.chance(0.5) ? statement`interface ${text} ${body}` : statement`type ${text} = ${body};`));
  return { is: "object", text, fields, tag };
}
