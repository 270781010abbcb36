// Exceptions, generators and promises.
import { type Node, times } from "../tree.ts";
import { dataType } from "./new-types.ts";
import { arrayOf, BOOLEAN, NUMBER, STRING, type Type } from "./types.ts";
import { shown } from "./values.ts";
import { code, fragment, type Rule, statement, type Writer } from "./writer.ts";

function error(w: Writer): Node {
  const own = () =>
    w.helper(
      "GameError",
      (name) =>
        statement`class ${name} extends Error {\nconstructor(message: string, readonly code: number = 7) {\nsuper(message);\nthis.name = "GameError";\n}\n}`,
    );
  const kind = w.has("classes") && w.random.chance(0.4) ? own() : w.pick("Error", "Error", "RangeError", "TypeError");
  return w.has("unions") && w.random.chance(0.15)
    ? w.value(w.pick(NUMBER, STRING))
    : fragment`new ${kind}(${w.value(STRING)})`;
}

/** The name of a function that shows anything caught. */
function showError(w: Writer): string {
  return w.helper(
    "showError",
    (name) => statement`function ${name}(error: unknown): string {
if (error instanceof RangeError) return "range " + error.message;
return error instanceof Error ? error.name + ": " + error.message : String(error);
}`,
  );
}

function tryStatement(w: Writer): Node {
  const hasCatch = w.random.chance(0.8);
  const body = w.within(
    { inTry: hasCatch || w.scope.inTry },
    () => fragment`${w.statements(2)}\n${throwing(w) || ""}\n${w.statements(1)}`,
  );
  const caught = hasCatch ? fragment` catch (error) {\n${w.log(`${showError(w)}(error)`)}\n${w.block(1)}\n}` : "";
  const last = !hasCatch || w.random.chance(0.4) ? fragment` finally {\n${w.log('"finally"')}\n${w.block(1)}\n}` : "";
  return statement`try {\n${body}\n}${caught}${last}`;
}

function throwing(w: Writer): Node | false {
  if (!w.scope.inTry) return false;
  const plain = () => statement`if (${w.value(BOOLEAN)}) throw ${error(w)};`;
  if (!w.has("closures") || w.random.chance(0.6)) return plain();
  return w.withinFunction(
    { inTry: true },
    () => statement`[1, 2].forEach((${w.bind("round", NUMBER)}) => {\n${w.statements(1)}\n${plain()}\n});`,
  );
}

/** A call of a function that may throw, from the middle of an expression. */
function checked(w: Writer, type: Type): Node | false {
  if (!w.scope.inTry) return false;
  const name = w.helper(
    "demand",
    (it) =>
      statement`function ${it}<T>(value: T, holds: boolean): T {\nif (!holds) throw new Error("unmet");\nreturn value;\n}`,
  );
  return code(type)`${name}<${type.text}>(${w.typed(type)}, ${w.value(BOOLEAN)})`;
}

/** A call of a generator that yields this type. A number can be sent in. */
function generator(w: Writer, yields: Type): Node {
  const write = (name: string) => {
    w.scope.yields = yields;
    const body = () => fragment`${w.statements(2)}\n${yielding(w)}\n${w.statements(2)}\n${yielding(w)}`;
    const head = `function* ${name}(${w.bind("p", NUMBER, true)}: number): Generator<${yields.text}, number, number | undefined>`;
    const steps =
      w.has("exceptions") && w.random.chance(0.4)
        ? fragment`try {\n${w.within({}, body)}\n} finally {\n${w.log('"closed"')}\n}`
        : body();
    return statement`${head} {\n${steps}\nreturn ${w.value(NUMBER)};\n}`;
  };
  return fragment`${w.helper("script", write, yields.text + w.random.below(w.fuel > 10 ? 2 : 1))}(${w.value(NUMBER)})`;
}

function yielding(w: Writer): Node {
  const type = w.scope.yields!;
  const form = w.random.below(8);
  if (form === 0) return statement`yield* ${w.value(arrayOf(type))}.slice(0, 3);`;
  if (form === 1 && w.fuel > 10) return w.log(fragment`(yield* ${generator(w, type)})`);
  if (form < 4) return w.log(fragment`(yield ${w.typed(type)})`);
  return statement`yield ${w.typed(type)};`;
}

function useGenerator(w: Writer): Node {
  const type = dataType(w, 0.7);
  const source = generator(w, type);
  if (w.random.chance(0.5)) {
    return w.within({ inLoop: true }, () => {
      const item = w.bind("item", type);
      return statement`for (const ${item} of ${source}) {\n${w.log(shown(w, type, item))}\n${w.statements(2)}\n}`;
    });
  }
  const steps = times(w.random.between(1, 4), () => {
    const resume = w.pick(
      "next()",
      "next()",
      "next(3)",
      "next(0.5)",
      "return(9)",
      w.scope.inTry ? 'throw(new Error("in"))' : "next()",
    );
    return statement`{\nconst step = task.${resume};\n${w.log(fragment`(step.done ? "done " + step.value : ${shown(w, type, "step.value")})`)}\n}`;
  });
  return statement`{\nconst task = ${source};\n${steps.reduce((earlier, step) => statement`${earlier}\n${step}`)}\n}`;
}

/** A promise of this type. It is rejected only if `mayFail`. */
function promise(w: Writer, type: Type, mayFail: boolean): Node {
  const the = code(`Promise<${type.text}>`);
  const form = w.fuel-- > 0 ? w.random.below(8) : 0;
  const others = () => times(w.random.between(1, 3), () => promise(w, type, mayFail));
  const passing = (label: string) => `(value) => {\nlog("${w.name("#")} ${label}");\nreturn value;\n}`;
  if (form <= 1)
    return mayFail && w.random.chance(0.3)
      ? the`Promise.reject<${type.text}>(${error(w)})`
      : the`Promise.resolve<${type.text}>(${w.typed(type)})`;
  if (form === 2)
    return the`new Promise<${type.text}>((resolve) => resolve(${w.withinFunction({}, () => (w.random.chance(0.3) ? promise(w, type, mayFail) : w.typed(type)))}))`;
  if (form === 3)
    return the`${promise(w, type, mayFail)}.${w.pick(`then(${passing("then")})`, `finally(() => log("${w.name("#")} finally"))`)}`;
  if (form === 4)
    return the`${promise(w, NUMBER, mayFail)}.then(${w.arrow({ parameters: [NUMBER], result: type }, false)})`;
  if (form === 5)
    return w.random.chance(0.5)
      ? the`Promise.race([${others()}])`
      : the`Promise.all([${others()}]).then((all): ${type.text} => all[0])`;
  return w.withinFunction({ isAsync: true, result: type, inTry: mayFail }, () => {
    const body = fragment`${w.statements(1)}\n${awaiting(w)}\n${w.statements(1)}`;
    return the`(async (): Promise<${type.text}> => {\n${body}\nreturn ${w.random.chance(0.2) ? promise(w, type, mayFail) : w.typed(type)};\n})()`;
  });
}

function awaiting(w: Writer): Node {
  const type = dataType(w, 0.7);
  if (w.random.chance(0.3)) return statement`await ${w.pick("null", "0", "Promise.resolve()")};\n${w.log('"resumed"')}`;
  return w.log(shown(w, type, code(type)`(await ${promise(w, type, w.scope.inTry === true)})`));
}

/** Starts a task that runs by turns with the others. */
function spawn(w: Writer): Node {
  const type = dataType(w, 0.7);
  const mayFail = w.has("exceptions") && w.random.chance(0.5);
  const started = promise(w, type, mayFail);
  if (mayFail && w.random.chance(0.3)) {
    return statement`Promise.allSettled([${started}, ${promise(w, NUMBER, true)}]).then((all) => {\n${w.log("all.map((one) => one.status).join()")}\n});`;
  }
  const handler = mayFail ? fragment`.catch((error) => {\n${w.log(`${showError(w)}(error)`)}\n})` : "";
  return statement`${started}.then((value) => {\n${w.log(shown(w, type, "value"))}\n})${handler};`;
}

export const CONTROL_RULES: Rule[] = [
  [4, ["exceptions"], checked],
  [
    4,
    ["generators"],
    (w, type) => type.is === "array" && w.fuel > 5 && code(type)`[...${generator(w, type.element)}].slice(0, 6)`,
  ],
  [
    2,
    ["async"],
    (w, type) =>
      !!w.scope.isAsync && type.is !== "function" && code(type)`(await ${promise(w, type, w.scope.inTry === true)})`,
  ],
];

export const CONTROL_STATEMENTS: Rule[] = [
  [5, ["exceptions"], tryStatement],
  [4, ["exceptions"], throwing],
  [5, ["generators"], (w) => w.fuel > 5 && useGenerator(w)],
  [12, ["generators"], (w) => w.scope.yields && yielding(w)],
  [5, ["async"], (w) => w.scope.isAsync && awaiting(w)],
  [4, ["async"], spawn],
];
