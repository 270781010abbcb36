import { describe, expect, it } from "vitest";
import { compileForV8, frontEndError } from "../support/v8.ts";

describe("build errors", () => {
  it("are at the user's line when the fault surfaces inside the library", () => {
    const message = frontEndError("const text = '[1]';\nJSON.parse(text, () => 2);");
    expect(message).toMatch(/^main.ts:2:1: error: JSON.parse takes no reviver here\n/);
  });

  it("are all given at once, each with its place", () => {
    const message = frontEndError(`import { iwram, rom } from "gbats";
let lives = rom(3);
declare let counter: i32;
function both(): void { "use rom"; "use iwram"; }
function local(): i32 { return iwram(1); }
export function other(): void { both(); local(); counter; memory.grow(1); }
export function main(frames: i32): void {}`);
    expect(
      message
        .split("\n")
        .filter((line) => !line.startsWith(" "))
        .sort(),
    ).toEqual([
      "main.ts:2:13: error: a variable in ROM cannot change",
      'main.ts:3:13: error: "declare let counter" names no variable',
      'main.ts:4:36: error: "use rom" and "use iwram" contradict each other',
      "main.ts:5:32: error: iwram(…) can place a number only as the whole initial value of a top-level variable",
      "main.ts:6:59: error: memory.grow describes WebAssembly's memory, which the GBA does not have",
      "main.ts:7:17: error: main must be a function without parameters",
    ]);
  });

  it("suggest what to import", () => {
    expect(frontEndError('staticAssert(true, "");')).toContain('Write: import { staticAssert } from "gbats";');
    expect(frontEndError('import { StaticAsert } from "gbats"; StaticAsert();')).toBe(
      `main.ts:1:10: error: "gbats" does not export 'StaticAsert'\n  Did you mean staticAssert?`,
    );
  });
});

describe("warnings", () => {
  it("give what TypeScript's checker finds", () => {
    const { warnings } = compileForV8("const all: string[] = [];\nlet n: string = all;", { skipsTypeCheck: false });
    expect(warnings).toMatchObject([{ message: /^type 'string\[\]' is not assignable/, location: { line: 2 } }]);
  });

  it("point out a main that would never run", () => {
    expect(compileForV8("function main() {}").warnings).toMatchObject([{ location: { line: 1, column: 10 } }]);
    expect(compileForV8("function main() {} main();").warnings).toEqual([]);
  });

  it("point out a misspelt directive", () => {
    const { warnings } = compileForV8('export function main(): void { "use IWRAM"; }');
    expect(warnings).toMatchObject([{ message: '"use IWRAM" has no effect', location: { line: 1, column: 32 } }]);
  });
});
