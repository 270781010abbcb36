// Objects, instances and unions: their properties, copies of them, and narrowing.
import type { Node } from "../tree.ts";
import { typeOfSort } from "./new-types.ts";
import { BOOLEAN, type Field, functionOf, NUMBER, type Of, STRING, type Type } from "./types.ts";
import { shown, testFor } from "./values.ts";
import { code, fragment, type Rule, rulesFor, statement, type Variable, type Writer } from "./writer.ts";

function fieldsOf(type: Type): Field[] {
  if (type.is === "tuple") return type.elements.map((element, index) => ({ name: `${index}`, type: element }));
  return type.is === "object" || type.is === "class" ? type.fields : [];
}

const access = ({ name }: Field) => (/^\d/.test(name) ? `[${name}]` : `.${name}`);

/** A type in use that has a member which passes the test, with that member. */
function ownerOf(
  w: Writer,
  members: (type: Type) => Field[],
  test: (field: Field) => unknown,
): [Type, Field] | undefined {
  const pairs = [...w.variables.map(({ type }) => type), ...w.types].flatMap((type) =>
    members(type)
      .filter(test)
      .map((field): [Type, Field] => [type, field]),
  );
  return pairs.length > 0 ? w.random.pick(pairs) : undefined;
}

function readField(w: Writer, type: Type): Node | undefined {
  const [owner, field] = ownerOf(w, fieldsOf, (it) => it.type.text === type.text) ?? [];
  if (!owner || !field) return undefined;
  const read = code(type)`(${w.value(owner)})${access(field)}`;
  return field.isOptional ? code(type)`(${read} ?? ${w.value(type)})` : read;
}

function readThroughOptional(w: Writer, type: Type): Node | undefined {
  const inside = (it: Type) => (it.is === "optional" ? fieldsOf(it.value) : []);
  const [owner, field] = ownerOf(w, inside, (it) => it.type.text === type.text) ?? [];
  return owner && field && code(type)`(${w.value(owner)}?.${access(field).replace(/^\./, "")} ?? ${w.value(type)})`;
}

function callMethod(w: Writer, type?: Type): Node | undefined {
  const gives = (it: Field) => it.type.is === "function" && (!type || it.type.result.text === type.text);
  const [owner, method] = ownerOf(w, (it) => (it.is === "class" ? it.methods : []), gives) ?? [];
  if (!owner || method?.type.is !== "function") return undefined;
  return code(method.type.result)`${w.value(owner)}.${method.name}(${method.type.parameters.map((it) => w.typed(it))})`;
}

function copy(w: Writer, type: Of<"object">): Node {
  const the = code(type);
  const field = type.fields.length > 0 ? w.random.pick(type.fields) : undefined;
  const form = w.random.below(4);
  if (form === 0) return the`({ ...${w.value(type)}, ...${w.value(type)} } as ${type.text})`;
  if (form === 1) return the`(Object.assign({}, ${w.value(type)}) as ${type.text})`;
  return the`({ ...${w.value(type)}${field ? fragment`, ${field.name}: ${w.typed(field.type)}` : ""} } as ${type.text})`;
}

/** A test of the constant `name`, and what can be used where it holds. */
function narrowing(w: Writer, type: Type, name: string): [test: string, ...Variable[]] | undefined {
  if (type.is === "tagged") {
    const variant = w.random.pick(type.variants);
    const others = type.variants.filter((it) => it !== variant);
    const own = variant.fields.find(
      (field) => !field.isOptional && !others.some((it) => it.fields.some((its) => its.name === field.name)),
    );
    return [
      own && w.random.chance(0.4) ? `"${own.name}" in ${name}` : `${name}.kind === "${variant.tag}"`,
      { name, type: variant },
    ];
  }
  if (type.is === "mixed") {
    const member = w.random.pick(type.members);
    return [testFor(member, name), { name, type: member }];
  }
  if (type.is === "optional")
    return [w.pick(`${name} !== ${type.empty}`, `${name} != null`, name), { name, type: type.value }];
  if (type.is === "choice") return [`${name} ${w.pick("===", "!==")} ${w.random.pick(type.values)}`];
  if (type.is !== "class") return undefined;
  const { name: className, extra } = w.random.pick(type.classes);
  return [
    `${name} instanceof ${className}`,
    ...(extra ? [{ name: `${name}.${extra.name}`, type: extra.type, isMutable: true }] : []),
  ];
}

/** Gives `write` a constant that holds a union, a test of it, and a way to write where that test holds. */
function narrowed(
  w: Writer,
  write: (name: string, type: Type, test: string, inside: (write: () => Node) => Node) => Node,
): Node | undefined {
  const type = typeOfSort(w, w.pick("tagged", "tagged", "mixed", "optional", "choice", "class")) as Type | undefined;
  const name = w.name("it");
  const [test, ...known] = (type && narrowing(w, type, name)) ?? [];
  if (!type || !test) return undefined;
  return write(name, type, test, (inner) => w.within({ variables: [...w.scope.variables, ...known] }, inner));
}

export const OBJECT_RULES: Rule[] = [
  [12, [], readField],
  [3, ["unions"], readThroughOptional],
  [6, ["classes"], callMethod],
  [20, ["spread"], (w, type) => type.is === "object" && copy(w, type)],
  [
    3,
    ["json"],
    (w, type) =>
      (type.is === "object" || type.is === "tuple") &&
      fieldsOf(type).every((it) => it.type.isPrimitive) &&
      code(type)`structuredClone(${w.value(type)})`,
  ],
  [
    3,
    ["unions"],
    (w, type, v = w.variable(({ type: its }) => its.is === "optional" && its.value.text === type.text)) =>
      v && code(type)`(${v.name} ?? ${w.value(type)})`,
  ],
  [
    3,
    ["closures"],
    (w, result) =>
      narrowed(w, (name, type, test, inside) => {
        const choice = w.withinFunction(
          {},
          () => fragment`${test} ? ${inside(() => w.typed(result))} : ${w.typed(result)}`,
        );
        return code(result)`((${name}: ${type.text}): ${result.text} => (${choice}))(${w.typed(type)})`;
      }),
  ],
  rulesFor("boolean", 3, [
    [
      1,
      ["objects"],
      (w, _, its = typeOfSort(w, "object")) =>
        !!its?.fields.length && code(BOOLEAN)`("${w.random.pick(its.fields).name}" in ${w.value(its)})`,
    ],
    [
      1,
      ["objects"],
      (w, _, its = typeOfSort(w, "object")) =>
        !!its?.fields.length && code(BOOLEAN)`${w.value(its)}.hasOwnProperty("${w.random.pick(its.fields).name}")`,
    ],
  ]),
  rulesFor("string", 3, [
    [1, ["objects"], (w, _, its = typeOfSort(w, "object")) => its && code(STRING)`Object.keys(${w.value(its)}).join()`],
  ]),
];

function writeField(w: Writer): Node | undefined {
  const owner = w.variable(({ type }) => fieldsOf(type).length > 0);
  if (!owner) return undefined;
  const field = w.random.pick(fieldsOf(owner.type));
  const place = owner.name + access(field);
  if (!field.isOptional) return assignment(w, place, field.type);
  if (w.has("key-order") && w.random.chance(0.3)) return statement`delete ${place};`;
  return statement`${place} ${w.pick("=", "??=")} ${w.typed(field.type)};`;
}

export function assignment(w: Writer, place: string, type: Type): Node {
  if (type === NUMBER)
    return statement`${place} ${w.pick("=", "=", "+=", "+=", "-=", "*=", "|=", ">>=", "||=")} ${w.value(type)};`;
  // A string that is added to itself in a loop would fill the heap.
  if (type === STRING) return statement`${place} = (${w.pick("", `${place} + `)}${w.value(type)}).slice(-16);`;
  return statement`${place} = ${w.typed(type)};`;
}

function destructure(w: Writer): Node | undefined {
  const type = typeOfSort(w, w.pick("object", "object", "tuple"));
  if (!type || fieldsOf(type as Type).length === 0) return undefined;
  const value = w.value(type as Type);
  if (type.is === "tuple")
    return statement`const [${(type as Of<"tuple">).elements.map((it) => w.bind("part", it))}] = ${value};`;
  const field = w.random.pick(fieldsOf(type as Type));
  const fallback = field.isOptional ? fragment` = ${w.value(field.type)}` : "";
  const pattern = fragment`${field.name}: ${w.bind("part", field.type)}${fallback}`;
  if (!w.has("spread")) return statement`const { ${pattern} } = ${value};`;
  const rest = w.name("rest");
  return statement`const { ${pattern}, ...${rest} } = ${value};\n${w.log(`Object.keys(${rest}).join()`)}`;
}

/** An object literal whose methods use `this`, and a copy of it, whose methods must use the copy. */
function objectWithMethods(w: Writer): Node {
  const name = w.name("counter");
  const first = w.value(NUMBER);
  const variables = [
    ...w.scope.variables,
    { name: "this.total", type: NUMBER, isMutable: true },
    { name: "amount", type: NUMBER },
  ];
  const body = w.withinFunction(
    { variables },
    () => fragment`${w.statements(1)}\nreturn (this.total += ${w.value(NUMBER)});`,
  );
  const other = w.has("spread") ? `const ${name}b = { ...${name}, total: 5 };\n${name}b.add(1);` : "";
  w.scope.variables.push(
    { name: `${name}.add`, type: functionOf([NUMBER], NUMBER), isOnlyCalled: true },
    { name: `${name}.twice`, type: NUMBER },
  );
  return statement`const ${name} = {\ntotal: ${first},\nget twice(): number { return 2 * this.total; },\nadd(amount: number): number {\n${body}\n},\n};\n${statement`${other}`}`;
}

/** A recursive union, built and walked by recursive functions. */
function tree(w: Writer): Node {
  const name = w.helper(
    "Tree",
    (
      type,
    ) => statement`type ${type} = { kind: "leaf"; value: number } | { kind: "pair"; left: ${type}; right: ${type} } | null;
function grow${type}(depth: number, value: number): ${type} {
if (depth <= 0) return value > 50 ? null : { kind: "leaf", value };
return { kind: "pair", left: grow${type}(depth - 1, value + 1), right: grow${type}(depth - 2, value * 2) };
}
function sum${type}(tree: ${type}): number {
return tree === null ? -1 : tree.kind === "leaf" ? tree.value : sum${type}(tree.left) - 2 * sum${type}(tree.right);
}`,
  );
  return w.log(fragment`sum${name}(grow${name}(${w.random.below(5)}, ${w.value(NUMBER)}))`);
}

export const OBJECT_STATEMENTS: Rule[] = [
  [10, [], writeField],
  [3, [], destructure],
  [4, ["classes"], (w, _, call = callMethod(w)) => call && statement`${call};`],
  [
    8,
    [],
    (w) =>
      narrowed(w, (name, type, test, inside) => {
        const value = w.value(type);
        return statement`const ${name} = ${value} as ${type.text};\nif (${test}) {\n${inside(() => fragment`${w.statements(2)}\n${logVariable(w, name)}`)}\n} else {\n${w.block(1)}\n}`;
      }),
  ],
  [1, ["objects", "closures"], objectWithMethods],
  [1, ["unions", "objects"], tree],
];

function logVariable(w: Writer, name: string): Node {
  const known = w.variable((variable) => variable.name.split(".")[0] === name);
  return w.log(known ? shown(w, known.type, known.name) : '"yes"');
}
