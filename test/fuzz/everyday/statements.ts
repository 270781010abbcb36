// Variables, functions, branches and loops.
import { lines, type Node, times } from "../tree.ts";
import { dataType } from "./new-types.ts";
import { below } from "./numbers.ts";
import { assignment } from "./objects.ts";
import { arrayOf, BOOLEAN, functionOf, type FunctionType, NUMBER, STRING, type Type } from "./types.ts";
import { shown } from "./values.ts";
import { code, fragment, type Rule, statement, type Variable, type Writer } from "./writer.ts";

const MAX_FUNCTIONS = 3;

function functionType(w: Writer, result = dataType(w)): FunctionType {
  const callback = () => functionOf([dataType(w, 0.8)], dataType(w, 0.8));
  return functionOf(
    times(w.random.below(3), () => (w.has("closures") && w.random.chance(0.2) ? callback() : dataType(w))),
    result,
  );
}

function declareFunction(w: Writer, result: Type): Variable | undefined {
  if (w.globals.filter(({ type }) => type.is === "function").length >= MAX_FUNCTIONS || w.fuel < 8) return undefined;
  w.fuel -= 2;
  const variable = { name: w.name("act"), type: functionType(w, result) };
  w.declare(() => {
    w.scope.result = result;
    const list: (Node | string)[] = variable.type.parameters.map(
      (type) => `${w.bind("p", type, type.is !== "function")}: ${type.text}`,
    );
    if (w.random.chance(0.3)) {
      const [type, fallback] = [NUMBER, w.typed(NUMBER)];
      list.push(fragment`${w.bind("p", type)}: ${type.text} = ${fallback}`);
    }
    return statement`function ${variable.name}(${list}): ${result.text} {\n${w.statements(3)}\nreturn ${w.typed(result)};\n}`;
  });
  w.globals.push(variable);
  return variable;
}

function call(w: Writer, type: Type): Node | undefined {
  const callee =
    w.variable((it) => it.type.is === "function" && it.type.result.text === type.text) ??
    (w.random.chance(0.5) ? declareFunction(w, type) : undefined);
  if (callee?.type.is !== "function") return undefined;
  return code(type)`${callee.name}(${callee.type.parameters.map((parameter) => w.typed(parameter))})`;
}

function callGeneric(w: Writer, type: Type): Node {
  const name = w.helper(
    "choose",
    (it) =>
      statement`function ${it}<T>(at: number, first: T, ...others: T[]): T {\nreturn at < others.length ? others[at] : first;\n}`,
  );
  return code(type)`${name}<${type.text}>(${below(w, 3)}, ${times(w.random.between(1, 3), () => w.typed(type))})`;
}

export const GENERAL_RULES: Rule[] = [
  [5, [], call],
  [3, [], (w, type) => code(type)`(${w.value(BOOLEAN)} ? ${w.value(type)} : ${w.value(type)})`],
  [1, ["spread"], callGeneric],
];

export function declaration(w: Writer, type: Type = dataType(w)): Node {
  const isMutable = type.is !== "function" && w.random.chance(0.6);
  // Of a constant, the checker would infer a literal type.
  const isInferred = (isMutable || !type.isPrimitive) && type.is !== "class" && w.random.chance(0.5);
  const value = isInferred ? w.value(type) : w.typed(type);
  return statement`${isMutable ? "let" : "const"} ${w.bind("v", type, isMutable)}${isInferred ? "" : `: ${type.text}`} = ${value};`;
}

function declareGlobal(w: Writer): undefined {
  w.declare(() => {
    const written = declaration(w);
    w.globals.push(...w.scope.variables);
    return written;
  });
}

function countedLoop(w: Writer): Node {
  const limit = w.random.chance(0.7) ? w.random.between(2, 4) : below(w, 5);
  return w.within({ inLoop: true }, () => {
    const i = w.bind("i", NUMBER);
    const body = w.statements(3);
    const step = w.has("fractions") ? w.pick("1", "0.75") : "1";
    return w.pick(
      statement`for (let ${i} = 0; ${i} < 4; ${i} += ${step}) {\n${body}\n}`,
      statement`for (let ${i} = ${limit}; ${i} > 0; ${i}--) {\n${body}\n}`,
      statement`{\nlet ${i} = ${limit};\nwhile (${i}-- > 0) {\n${body}\n}\n}`,
      statement`{\nlet ${i} = 0;\ndo {\n${body}\n} while (++${i} < 3);\n}`,
    );
  });
}

function switchStatement(w: Writer): Node {
  const isText = w.has("strings") && w.random.chance(0.3);
  const subject = isText ? fragment`${w.value(STRING)} as string` : fragment`${w.value(NUMBER)} % 4`;
  const labels = isText
    ? ['case "a"', 'case "gold"', "default"]
    : w.pick(["case 0", "case 1", "default"], ["case 2", "default", "case -1"]);
  const cases = labels.map((label) => statement`${label}: {\n${w.block(1)}\n${w.pick("break;", "break;", "")}\n}`);
  return statement`switch (${subject}) {\n${lines(cases)}\n}`;
}

export function logVariable(w: Writer, { name, type }: Variable): Node {
  return w.log(shown(w, type, name));
}

export const GENERAL_STATEMENTS: Rule[] = [
  [14, [], (w) => declaration(w)],
  [3, ["closures"], (w) => declaration(w, functionType(w))],
  [1, ["closures"], (w) => declaration(w, functionOf([NUMBER], dataType(w, 0.8)))],
  [1, ["arrays"], (w) => declaration(w, arrayOf(NUMBER))],
  [2, [], declareGlobal],
  [10, [], (w, _, v = w.variable(({ isMutable }) => isMutable)) => v && assignment(w, v.name, v.type)],
  [8, [], (w, _, type = dataType(w)) => w.log(shown(w, type, w.value(type)))],
  [6, [], (w, _, v = w.variable(({ type }) => type.is !== "function")) => v && logVariable(w, v)],
  [
    6,
    [],
    (w, _, v = w.variable(({ type }) => type.is === "function")) =>
      v?.type.is === "function" && w.log(shown(w, v.type.result, call(w, v.type.result)!)),
  ],
  [
    5,
    [],
    (w) =>
      statement`if (${w.value(BOOLEAN)}) {\n${w.block()}\n}${w.random.chance(0.5) ? fragment` else {\n${w.block()}\n}` : ""}`,
  ],
  [5, [], countedLoop],
  [1, [], switchStatement],
  [3, [], (w) => w.scope.inLoop && statement`if (${w.value(BOOLEAN)}) ${w.pick("break", "continue")};`],
  [2, [], (w) => w.scope.result && statement`if (${w.value(BOOLEAN)}) return ${w.typed(w.scope.result)};`],
];
