// A class with accessors, private and static members, and the classes that extend it.
import { lines, type Node, times } from "../tree.ts";
import { dataType, primitive } from "./new-types.ts";
import { type Field, functionOf, type FunctionType, NUMBER, type Of, type Type } from "./types.ts";
import { fragment, statement, type Variable, type Writer } from "./writer.ts";

const place = (owner: string, { name, type }: Field): Variable =>
  type.is === "function"
    ? { name: `${owner}.${name}`, type, isOnlyCalled: true }
    : { name: `${owner}.${name}`, type, isMutable: true };

export function declareClasses(w: Writer): Of<"class"> {
  const text = w.name("Actor");
  const [given, own]: Field[] = ["power", "state"].map((name) => ({ name, type: dataType(w, 0.7) }));
  const accessor: Field = { name: "health", type: primitive(w) };
  const hidden: Field = { name: w.pick("#secret", "_secret"), type: accessor.type };
  const methods = times(w.random.between(1, 2), (index) => ({
    name: ["update", "react"][index],
    type: functionOf(
      times(w.random.below(3), () => dataType(w, 0.8)),
      dataType(w, 0.7),
    ),
  }));
  const fields = [given, own, accessor];
  const classes: Of<"class">["classes"] = [{ name: text, parameters: [given.type] }];

  /** A method sees the fields, and the methods before it. */
  function method(index: number, others: Variable[], modifier = ""): Node {
    const { parameters, result } = methods[index].type as FunctionType;
    const variables = [...[...fields, ...methods.slice(0, index)].map((field) => place("this", field)), ...others];
    return w.withinFunction({ variables, result }, () => {
      const list = parameters.map((type) => `${w.bind("p", type)}: ${type.text}`);
      return statement`${modifier}${methods[index].name}(${list}): ${result.text} {\n${w.statements(2)}\nreturn ${w.typed(result)};\n}`;
    });
  }

  const valueFrom = (type: Type, ...variables: Variable[]) => w.within({ variables }, () => w.typed(type));
  const value = { name: "value", type: accessor.type };
  const accessors = (
    store: Variable,
    modifier = "",
  ) => statement`${modifier}get health(): ${accessor.type.text} { return ${valueFrom(accessor.type, store)}; }
${modifier}set health(value: ${accessor.type.text}) { ${store.name} = ${valueFrom(accessor.type, store, value)}; }`;

  w.declare(() => {
    const secret = place("this", hidden);
    const count = { name: `${text}.count`, type: NUMBER, isMutable: true };
    const head = w.pick(
      `constructor(public power: ${given.type.text}) {`,
      `power: ${given.type.text};\nconstructor(power: ${given.type.text}) {\nthis.power = power;`,
    );
    return statement`class ${text} {
static count = 0;
state: ${own.type.text} = ${w.typed(own.type)};
${hidden.name.startsWith("#") ? "" : "private "}${hidden.name}: ${hidden.type.text} = ${w.typed(hidden.type)};
${head}
${statement`${count.name}++;`}
${w.block(1, { variables: [place("this", given), place("this", own), secret] })}
}
title(): string { return "${text}"; }
${accessors(secret)}
${lines(methods.map((_, index) => method(index, [secret, count])))}
}`;
  });

  for (let left = w.random.below(3); left > 0; left--) {
    const parent = w.random.pick(classes);
    const name = w.name("Boss");
    const extra: Field = { name: w.name("bonus"), type: dataType(w, 0.8) };
    const hasConstructor = w.random.chance(0.5);
    w.declare(() => {
      const argument = { name: "bonus", type: extra.type };
      const start = hasConstructor
        ? fragment`;\nconstructor(bonus: ${extra.type.text}) {\nsuper(${parent.parameters.map((type) => valueFrom(type, argument))});\nthis.${extra.name} = bonus;\n}`
        : fragment` = ${valueFrom(extra.type, place("this", given))};`;
      const overrides = methods.flatMap((it, index) =>
        w.random.chance(0.6) ? method(index, [place("this", extra), place("super", it)], "override ") : [],
      );
      if (w.random.chance(0.3)) overrides.push(accessors(place("super", accessor), "override "));
      overrides.push(statement`override title(): string { return "${name}<" + super.title(); }`);
      return statement`class ${name} extends ${parent.name} {\n${extra.name}: ${extra.type.text}${start}\n${lines(overrides)}\n}`;
    });
    classes.push({ name, parameters: hasConstructor ? [extra.type] : parent.parameters, extra });
  }
  return { is: "class", text, fields, methods, classes };
}
