// Reads the text that compiler/ir/print.ts writes, so that tests can state functions directly.
import { address, Builder, constant, newBlock, newFunction, newPhi, terminate } from "../../compiler/ir/build.ts";
import { applyReplacements } from "../../compiler/ir/edit.ts";
import { verifyFunction } from "../../compiler/ir/verify.ts";

const TOKEN = /@"(?:[^"\\]|\\.)*"(?:[+-]\d+)?|[@\w.+-]+/g;

/** Names that are neither functions of the text nor in `data` become externals. */
export function parseModule(text, data = []) {
  const globals = new Map(data.map((object) => [object.name, object]));
  const pointer = (token) => {
    const [, name, offset] = /^@(".*"|\w+)([+-]\d+)?$/.exec(token);
    const plain = name.startsWith('"') ? JSON.parse(name) : name;
    if (!globals.has(plain)) globals.set(plain, { kind: "external", name: plain });
    return { target: globals.get(plain), offset: Number(offset ?? 0) };
  };
  const bodies = [...text.matchAll(/function @(\w+)\((.*)\) -> (\d) \{([^}]*)\}/g)].map(
    ([, name, list, results, body]) => {
      const parameters = list.match(TOKEN) ?? [];
      globals.set(name, newFunction(name, parameters.length, Number(results)));
      return { fn: globals.get(name), parameters, body };
    },
  );
  for (const { fn, parameters, body } of bodies) parseBody(fn, parameters, body, pointer);
  return { functions: bodies.map(({ fn }) => fn), data };
}

function parseBody(fn, parameters, body, pointer) {
  const lines = body
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  const blocks = new Map(lines.filter((line) => line.endsWith(":")).map((line) => [line.slice(0, -1), newBlock(fn)]));
  const names = new Map();
  const named = (name) => names.get(name) ?? names.set(name, { op: "phi", args: [] }).get(name);
  parameters.forEach((name, index) => (named(name).replacement = fn.parameters[index]));
  const value = (token) => {
    if (token.startsWith("@")) return address(fn, pointer(token).target, pointer(token).offset);
    return /^-?\d/.test(token) ? constant(fn, Number(token)) : named(token);
  };
  const builder = new Builder(fn, fn.blocks[0]);
  const phis = [];
  for (const line of lines) {
    const tokens = line.match(TOKEN);
    if (line.endsWith(":")) {
      builder.block = blocks.get(tokens[0]);
      continue;
    }
    const name = line.includes(" = ") ? tokens.shift() : undefined;
    const [op, detail] = tokens.shift().split(".");
    const result =
      op === "phi" ? newPhi(fn, builder.block) : parseLine(builder, op, detail, tokens, value, pointer, blocks);
    if (op === "phi") phis.push([result, tokens]);
    if (name) named(name).replacement = result;
  }
  for (const [phi, tokens] of phis) {
    phi.args = phi.block.predecessors.map((from) =>
      value(tokens[tokens.findIndex((token) => blocks.get(token) === from) + 1]),
    );
  }
  applyReplacements(fn);
  verifyFunction(fn);
}

function parseLine(builder, op, detail, tokens, value, pointer, blocks) {
  const arg = (index) => value(tokens[index]);
  const alias = tokens.at(-1) === "volatile" ? 1 : tokens.at(-2) === "alias" ? Number(tokens.at(-1)) : 0;
  const end = (terminator, ...successors) =>
    terminate(builder.block, { op, location: undefined, ...terminator }, ...successors);
  switch (op) {
    case "compare":
      return builder.compare(detail, arg(0), arg(1));
    case "select":
      return builder.select(detail, arg(0), arg(1), arg(2), arg(3));
    case "addHigh":
    case "subHigh":
    case "mulHigh":
      return builder.wide(op, tokens.map(value));
    case "load":
      return builder.load(arg(0), detail.slice(1) / 8, detail[0] === "s", alias);
    case "store":
      return builder.store(arg(0), arg(1), detail.slice(1) / 8, alias);
    case "call": {
      const kind = tokens.shift();
      const callee =
        kind === "indirect"
          ? { kind }
          : kind === "bios"
            ? { kind, number: Number(tokens.shift()) }
            : pointer(kind).target;
      return builder.call(callee, tokens.map(value), Number(detail));
    }
    case "second":
      return builder.second(arg(0));
    case "check":
      return builder.check(detail, arg(0), arg(1), pointer(tokens[2]));
    case "stackPointer":
      return builder.stackPointer();
    case "directive":
      return builder.directive(detail, tokens.map(value));
    case "jump":
      return end({ args: [] }, blocks.get(tokens[0]));
    case "branch":
      return builder.branch(detail, arg(0), arg(1), blocks.get(tokens[2]), blocks.get(tokens[3]));
    case "switch": {
      const labels = tokens.slice(1).filter((token) => token !== "else");
      const unique = [...new Set(labels)];
      const cases = labels.map((label) => unique.indexOf(label));
      const fallback = tokens.includes("else") ? cases.pop() : undefined;
      return end({ args: [arg(0)], cases, fallback }, ...unique.map((label) => blocks.get(label)));
    }
    case "return":
    case "panic":
    case "unreachable":
      return end({ args: tokens.map(value) });
    default:
      return builder.binary(op, arg(0), arg(1));
  }
}
