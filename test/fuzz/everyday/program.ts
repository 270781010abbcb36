// A whole random program: a module that exports `main` and prints with `console.log`, as a game would.
import { lines, type Node } from "../tree.ts";
import { COLLECTION_RULES, COLLECTION_STATEMENTS } from "./collections.ts";
import { CONTROL_RULES, CONTROL_STATEMENTS } from "./control.ts";
import { NUMBER_RULES } from "./numbers.ts";
import { OBJECT_RULES, OBJECT_STATEMENTS } from "./objects.ts";
import { declaration, GENERAL_RULES, GENERAL_STATEMENTS, logVariable } from "./statements.ts";
import { STRING_RULES } from "./strings.ts";
import { literal } from "./values.ts";
import { type Feature, FEATURES, fragment, type Grammar, Writer } from "./writer.ts";

const GRAMMAR: Grammar = {
  expressions: [
    ...GENERAL_RULES,
    ...NUMBER_RULES,
    ...STRING_RULES,
    ...COLLECTION_RULES,
    ...OBJECT_RULES,
    ...CONTROL_RULES,
  ],
  statements: [...GENERAL_STATEMENTS, ...COLLECTION_STATEMENTS, ...OBJECT_STATEMENTS, ...CONTROL_STATEMENTS],
  literal,
};

export function generate(seed: number, features: ReadonlySet<Feature> = new Set(FEATURES)): Node {
  // The compiler runs top-level code itself, where no promise job can come.
  const isAtBuildTime = features.has("build-time") && seed % 5 === 0;
  const w = new Writer(seed, GRAMMAR, new Set([...features].filter((it) => !isAtBuildTime || it !== "async")));
  w.scope.isAsync = w.has("async");
  const body = lines([declaration(w), declaration(w), w.statements(12)]);
  const data = w.variables.filter(({ type }) => type.is !== "function");
  const all = lines([body, ...data.map((variable) => logVariable(w, variable))]);
  const declarations = lines(w.declarations);
  if (isAtBuildTime) {
    return fragment`const lines: string[] = [];
function log(text: string): void { lines.push(text); }
${declarations}
function run(): void {\n${all}\n}
run();
export function main(): void { for (const line of lines) console.log(line); }\n`;
  }
  return fragment`function log(text: string): void { console.log(text); }
${declarations}
export ${w.has("async") ? "async function main(): Promise<void>" : "function main(): void"} {\n${all}\n}\n`;
}
