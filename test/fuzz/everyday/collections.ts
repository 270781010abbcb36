// Arrays, maps, sets and records. Whatever can grow is cut short, and whatever may be missing has a `??` after it.
import { dataType, typeOfSort } from "./new-types.ts";
import { below, position } from "./numbers.ts";
import { arrayOf, BOOLEAN, NUMBER, type Of, STRING, type Type } from "./types.ts";
import { RECORD_KEYS } from "./values.ts";
import { code, fragment, type Rule, rulesFor, statement, type Writer } from "./writer.ts";

const MAX_LENGTH = 6;

const callback = (w: Writer, element: Type, result: Type) =>
  w.arrow({ parameters: w.random.chance(0.3) ? [element, NUMBER] : [element], result });

const recordKey = (w: Writer) =>
  w.random.chance(0.7) ? `"${w.random.pick(RECORD_KEYS)}"` : fragment`"k" + ${w.value(NUMBER)}`;

/** A rule that needs a collection of one sort, and a value of it. */
function using<Is extends "array" | "map" | "set" | "record">(
  is: Is,
  write: (w: Writer, collection: ReturnType<Writer["value"]>, its: Of<Is>, type: Type) => ReturnType<Rule[2]>,
  fits: (its: Of<Is>, type: Type) => boolean = () => true,
): Rule[2] {
  return (w, type) => {
    const its = typeOfSort(w, is);
    return its && fits(its, type) && write(w, w.value(its as Type), its, type);
  };
}

/** A rule that writes an array, and is given its parts. */
function array(write: (w: Writer, the: ReturnType<typeof code>, type: Of<"array">) => ReturnType<Rule[2]>): Rule[2] {
  return (w, type) => type.is === "array" && write(w, code(type), type);
}

const number = code(NUMBER);
const boolean = code(BOOLEAN);
const holds = (its: { element: Type } | { value: Type }, type: Type) =>
  ("element" in its ? its.element : its.value).text === type.text;
const holdsElements = (its: { element: Type } | { value: Type }, type: Type) =>
  type.is === "array" && holds(its, type.element);

export const COLLECTION_RULES: Rule[] = [
  rulesFor("array", 30, [
    [
      3,
      ["closures"],
      array(
        (w, the, { element }, from = typeOfSort(w, "array")) =>
          from && the`${w.value(from)}.map<${element.text}>(${callback(w, from.element, element)})`,
      ),
    ],
    [2, ["closures"], array((w, the, type) => the`${w.value(type)}.filter(${callback(w, type.element, BOOLEAN)})`)],
    [
      1,
      ["closures"],
      array(
        (w, the, type) =>
          the`${w.value(arrayOf(NUMBER))}.flatMap<${type.element.text}>(${callback(w, NUMBER, type)}).slice(0, ${MAX_LENGTH})`,
      ),
    ],
    [
      1,
      ["closures"],
      array(
        (w, the, { element }) =>
          the`Array.from({ length: ${below(w, 5)} }, (_, index): ${element.text} => (${w.arrow({ parameters: [NUMBER], result: element }, false)})(index))`,
      ),
    ],
    [2, [], array((w, the, type) => the`${w.value(type)}.slice(${position(w)}${w.pick("", ", -1", ", 3")})`)],
    [1, [], array((w, the, type) => the`${w.value(type)}.concat(${w.value(type)}).slice(-${MAX_LENGTH})`)],
    [
      2,
      ["spread"],
      array(
        (w, the, type) =>
          the`([...${w.value(type)}, ${w.typed(type.element)}, ...${w.value(type)}] as ${type.text}).slice(0, ${MAX_LENGTH})`,
      ),
    ],
    [1, [], array((w, the, type) => the`${w.value(type)}.reverse()`)],
    [1, [], array((w, the, type) => the`${w.value(type)}.splice(${position(w)}, ${w.random.below(3)})`)],
    [
      1,
      [],
      array(
        (w, the, { text, element }) =>
          the`(new Array<${element.text}>(${below(w, 4)}).fill(${w.typed(element)}) as ${text})`,
      ),
    ],
    [1, [], array((w, the, type) => !!type.element.isPrimitive && the`${w.value(type)}.sort()`)],
    [
      2,
      ["closures"],
      array(
        (w, the, type) =>
          type.element === NUMBER &&
          the`${w.value(type)}.sort((a, b) => ${w.pick("(a | 0) - (b | 0)", "(b & 3) - (a & 3)")})`,
      ),
    ],
    [1, ["collections", "spread"], array((w, the, type) => the`[...new Set(${w.value(type)})]`)],
    [2, ["collections"], using("map", (_w, map, _its, type) => code(type)`Array.from(${map}.values())`, holdsElements)],
    [2, ["collections", "spread"], using("set", (_w, set, _its, type) => code(type)`[...${set}]`, holdsElements)],
    [
      2,
      ["collections"],
      using("record", (_w, record, _its, type) => code(type)`Object.values(${record})`, holdsElements),
    ],
  ]),
  rulesFor("number", 6, [
    [3, ["arrays"], using("array", (_w, items) => number`${items}.length`)],
    [
      1,
      ["arrays"],
      using(
        "array",
        (w, items, { element }) => number`${items}.${w.pick("indexOf", "lastIndexOf")}(${w.typed(element)})`,
      ),
    ],
    [
      1,
      ["arrays", "closures"],
      using("array", (w, items, { element }) => number`${items}.findIndex(${callback(w, element, BOOLEAN)})`),
    ],
    [
      1,
      ["arrays", "spread"],
      (w) => number`Math.${w.pick("min", "max")}(${w.has("non-finite") ? "" : "0, "}...${w.value(arrayOf(NUMBER))})`,
    ],
    [1, ["collections"], using("map", (_w, map) => number`${map}.size`)],
    [1, ["collections"], using("set", (_w, set) => number`${set}.size`)],
  ]),
  rulesFor("boolean", 10, [
    [
      2,
      ["arrays", "closures"],
      using(
        "array",
        (w, items, { element }) => boolean`${items}.${w.pick("some", "every")}(${callback(w, element, BOOLEAN)})`,
      ),
    ],
    [1, ["arrays"], using("array", (w, items, { element }) => boolean`${items}.includes(${w.typed(element)})`)],
    [1, ["arrays"], using("array", (w, items) => boolean`(${items}[${position(w)}] === undefined)`)],
    [
      1,
      ["collections"],
      using("map", (w, map, { key }) => boolean`${map}.${w.pick("has", "delete")}(${w.typed(key)})`),
    ],
    [
      1,
      ["collections"],
      using("set", (w, set, { element }) => boolean`${set}.${w.pick("has", "delete")}(${w.typed(element)})`),
    ],
    [1, ["collections"], using("record", (w, record) => boolean`((${recordKey(w)}) in ${record})`)],
  ]),
  [
    4,
    ["arrays"],
    using("array", (w, items, _its, type) => code(type)`(${items}[${position(w)}] ?? ${w.value(type)})`, holds),
  ],
  [
    2,
    ["arrays"],
    using(
      "array",
      (w, items, _its, type) => code(type)`(${items}.${w.pick("pop()", "shift()", "at(-1)")} ?? ${w.value(type)})`,
      holds,
    ),
  ],
  [
    2,
    ["arrays", "closures"],
    using(
      "array",
      (w, items, _its, type) => code(type)`(${items}.find(${callback(w, type, BOOLEAN)}) ?? ${w.value(type)})`,
      holds,
    ),
  ],
  [
    1,
    ["arrays", "closures"],
    using(
      "array",
      (w, items, { element }, type) =>
        code(
          type,
        )`${items}.reduce<${type.text}>(${w.arrow({ parameters: [type, element], result: type })}, ${w.typed(type)})`,
      (_its, type) => type.is !== "function",
    ),
  ],
  [
    4,
    ["collections"],
    using("map", (w, map, { key }, type) => code(type)`(${map}.get(${w.typed(key)}) ?? ${w.value(type)})`, holds),
  ],
  [
    3,
    ["collections"],
    using("record", (w, record, _its, type) => code(type)`(${record}[${recordKey(w)}] ?? ${w.value(type)})`, holds),
  ],
  [
    4,
    ["collections"],
    (w, type) => (type.is === "map" || type.is === "set") && code(type)`new ${type.text}(${w.value(type)})`,
  ],
  [
    4,
    ["spread"],
    (w, type) => type.is === "record" && code(type)`({ ...${w.value(type)}, ...${w.value(type)} } as ${type.text})`,
  ],
];

/** A rule for a statement on a collection that a variable holds. */
function changing<Is extends "array" | "map" | "set" | "record">(
  is: Is,
  write: (w: Writer, name: string, its: Of<Is>) => ReturnType<Rule[2]>,
): Rule[2] {
  return (w) => {
    const found = w.variable(({ type }) => type.is === is);
    return found && write(w, found.name, found.type as Of<Is>);
  };
}

/** The body of a loop over a collection, which the body may add to. */
function loop(w: Writer, source: ReturnType<typeof fragment> | string, types: Type[]) {
  return w.within({ inLoop: true }, () => {
    const [rounds, names] = [w.name("rounds"), types.map((type) => w.bind("item", type))];
    const head = fragment`const ${names.length > 1 ? `[${names.join(", ")}]` : names[0]} of ${source}`;
    return statement`{\nlet ${rounds} = 0;\nfor (${head}) {\nif (${rounds}++ === 5) break;\n${w.statements(3)}\n}\n}`;
  });
}

export const COLLECTION_STATEMENTS: Rule[] = [
  [
    5,
    [],
    changing(
      "array",
      (w, name, { element }) =>
        statement`if (${name}.length < ${MAX_LENGTH}) ${name}.${w.pick("push", "push", "unshift")}(${w.typed(element)});`,
    ),
  ],
  [
    3,
    [],
    changing(
      "array",
      (w, name, { element }) =>
        statement`{\nconst stored: ${element.text} = ${w.typed(element)}, at = ${below(w, 4)};\nif (at <= ${name}.length) ${name}[at] = stored;\n}`,
    ),
  ],
  [1, [], changing("array", (w, name) => statement`${name}.length = Math.min(${name}.length, ${w.random.below(3)});`)],
  [
    2,
    [],
    changing(
      "array",
      (w, name, { element }) =>
        element === NUMBER &&
        statement`for (let at = 0; at < ${name}.length; at++) ${name}[at] ${w.pick("+= at", "*= 3", "-= 1", "|= 0", "*= 65537")};`,
    ),
  ],
  [3, ["arrays"], using("array", (w, items, { element }) => loop(w, items, [element]))],
  [1, ["arrays"], using("array", (w, items, { element }) => loop(w, fragment`${items}.entries()`, [NUMBER, element]))],
  [
    2,
    ["arrays", "closures"],
    using("array", (w, items, { element }) =>
      w.withinFunction(
        {},
        () =>
          statement`${items}.forEach((${w.bind("item", element)}, ${w.bind("at", NUMBER)}) => {\n${w.statements(2)}\n});`,
      ),
    ),
  ],
  [1, ["strings"], (w) => loop(w, w.value(STRING), [STRING])],
  [4, [], changing("map", (w, name, { key, value }) => statement`${name}.set(${w.typed(key)}, ${w.typed(value)});`)],
  [3, [], changing("set", (w, name, { element }) => statement`${name}.add(${w.typed(element)});`)],
  [
    1,
    [],
    changing(
      "map",
      (w, name, { key }) => statement`${name}.${w.random.chance(0.8) ? fragment`delete(${w.typed(key)})` : "clear()"};`,
    ),
  ],
  [3, [], changing("record", (w, name, { value }) => statement`${name}[${recordKey(w)}] = ${w.typed(value)};`)],
  [1, [], changing("record", (w, name) => statement`delete ${name}[${recordKey(w)}];`)],
  [2, ["collections"], using("map", (w, map, { key, value }) => loop(w, map, [key, value]))],
  [1, ["collections"], using("set", (w, set, { element }) => loop(w, set, [element]))],
  [
    1,
    ["collections"],
    using("record", (w, record, { value }) => loop(w, fragment`Object.entries(${record})`, [STRING, value])),
  ],
  [
    1,
    ["arrays", "spread"],
    using(
      "array",
      (w, items, its) =>
        statement`const [${[fragment`${w.name("first")} = ${w.value(its.element)}`, `...${w.bind("rest", its)}`]}] = ${items};`,
    ),
  ],
  [1, ["arrays", "closures"], (w, _, type = dataType(w)) => closuresFromLoop(w, type)],
];

/** Each round of a `for` has a variable of its own for closures to keep. */
function closuresFromLoop(w: Writer, type: Type) {
  const made = w.within({}, () => {
    const counter = w.bind("round", NUMBER);
    return fragment`for (let ${counter} = 0; ${counter} < 3; ${counter}++) made.push(${w.arrow({ parameters: [], result: type })});`;
  });
  return statement`const ${w.bind("results", arrayOf(type))} = ((made: (() => ${type.text})[]) => {\n${made}\nreturn made.map((make) => make());\n})([]);`;
}
