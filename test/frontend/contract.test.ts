// What docs/architecture.md promises the back end.
import { describe, expect, it } from "vitest";
import { compileForV8, runInV8 } from "../support/v8.ts";

describe("static data", () => {
  it("holds literals, with their pointers as symbols", () => {
    const { log, allocations, program } = runInV8(
      `
      function double(x: i32): i32 { return 2 * x; }
      const BYTES: StaticArray<i8> = [1, -2, 3];
      const WIDE: StaticArray<i64> = [-5, 0x123456789];
      const FLOATS: f32[] = [0.5, -2];
      const GRID = [[1, 2], [3, 4]];
      const ACTIONS: StaticArray<(x: i32) => i32> = [double];
      const RAW = memory.data<u16>([7, 8]);
      let words = ["a", "b"], which = 1;
      export function main(): void {
        assert(BYTES[1] == -2 && WIDE[0] == -5 && WIDE[1] == 0x123456789 && FLOATS[0] == 0.5);
        assert(GRID[1][0] == 3 && ACTIONS[0](4) == 8 && load<u16>(RAW, 2) == 8);
        console.log(words[which--]);
      }`,
    );
    expect({ log, allocations }).toEqual({ log: ["b"], allocations: 0 });
    expect(program.data.find(({ name }) => name === "main/words:array")).toMatchObject({
      constant: true,
      pointers: [{ symbol: "string:a" }, { offset: 4, symbol: "string:b" }],
    });
  });

  it("keeps a large table as data, and gives each run of a local literal its own copy", () => {
    const numbers = Array.from({ length: 20_000 }, (_, i) => i % 251).join();
    const { log, program } = runInV8(`
      function table(first: u8): u8[] { return [first, ${numbers}]; }
      table(1)[5] = 99;
      const second = table(2);
      console.log([second[0], second[5], second[20000]].join());`);
    expect(log).toEqual([`2,4,${19_999 % 251}`]);
    expect(program.wasm.length).toBeLessThan(10_000);
  });

  it("says which objects the collector can skip, and which fields of the others", () => {
    const { program, view, exports } = runInV8(`
      class Point { x: i32 = 0; }
      class Base { x = 0; name = ""; }
      class Derived extends Base { y = 0; next: Base | null = null; z = 0; }
      export function make(which: i32, text: string): usize {
        const derived = new Derived();
        [derived.name, derived.next] = [text, derived];
        const made = [new Point(), Int32Array.of(which), [text], [new Point()], derived];
        return changetype<usize>(made[which]);
      }`);
    const ids = [0, 1, 2, 3, 4].map((which) => view.getUint32(exports.make(which, 0) - 8, true));
    expect(ids.map((id) => program.leafClasses.has(id))).toEqual([true, true, false, false, false]);
    expect(program.pointerFields.get(ids[4])).toEqual({ start: 4, end: 16 });
  });
});

describe("alias classes", () => {
  /** The classes of the accesses that each exported function makes, after `main` has run. */
  function classesOf(source) {
    let seen = [];
    const { exports } = runInV8(source, { imports: { __alias: (address, id) => (seen.push(id), address) } });
    const run = (action) => ((seen = []), action(), seen);
    return Object.fromEntries(Object.entries(exports).map(([name, action]) => [name, run(action)]));
  }
  const source = `
    class Base { x: i32 = 0; y: i32 = 0; }
    class Derived extends Base { x: i32 = 1; }
    const derived = new Derived();
    const ints: StaticArray<i32> = [1];
    const bytes = new Uint8Array(4);
    const words = Uint32Array.wrap(bytes.buffer);
    export function x(): void { derived.x = 1; }
    export function baseX(): i32 { return (derived as Base).x; }
    export function y(): i32 { return derived.y; }
    export function element(): i32 { return ints[0]; }
    export function byte(): void { bytes[0] = 1; }
    export function word(): u32 { return words[0]; }
    export function raw(): void { store<u16>(0x04000000, load<u16>(0x04000006)); }`;

  it("are the same exactly where accesses can overlap", () => {
    const { x, baseX, y, element, byte, word, raw } = classesOf(source);
    expect(baseX.at(-1)).toBe(x.at(-1));
    expect(byte.at(-1)).toBe(word.at(-1));
    expect(new Set([0, 1, 2, x.at(-1), y[0], element.at(-1), byte.at(-1)]).size).toBe(7);
    expect(raw).toEqual([1, 1]);
  });

  it("are given up for what the game reaches through changetype", () => {
    const { pun, y } = classesOf(
      `${source} export function pun(): i32 { return changetype<StaticArray<i32>>(derived)[0]; }`,
    );
    expect(pun.filter((id) => id > 2)).toEqual([]);
    expect(y[0]).toBeGreaterThan(2);
  });
});

describe("top-level code", () => {
  it("takes one step for each statement that runs, after the library's variables", () => {
    const { log } = runInV8(
      `const CONSTANT = 3;
      let text = "a";
      console.log(text);
      namespace inner { export const copy = text + "b"; }
      if (CONSTANT > 1) console.log(inner.copy);`,
      { imports: ({ outcome }) => ({ __step: () => outcome.log.push("step") }) },
    );
    expect(log).toEqual(["step", "step", "step", "step", "a", "step", "step", "ab"]);
  });

  it("lets functions name variables that are declared later, or that they help to make", () => {
    const { log } = runInV8(`
      class Menu { title: string = "menu"; constructor(public action: () => void) {} }
      const menu = new Menu((): void => { console.log(menu.title + later[0] + copy); });
      console.log("first");
      const copy = menu.title;
      const later = [announce()];
      function announce(): string { console.log("second"); return "!"; }
      menu.action();`);
    expect(log).toEqual(["first", "second", "menu!menu"]);
  });
});

describe("hints and positions", () => {
  const { program } = compileForV8(`function hot(): void { "use iwram"; }
function cold(): void { "use rom"; "use noinline"; }
class Box { @inline get(): i32 { return [1][0]; } }
export function main(): void { hot(); cold(); new Box().get(); }
main();`);

  it("come from directives and decorators", () => {
    expect(program.functions.get("main/hot")).toEqual({
      region: "iwram",
      location: { file: "main.ts", line: 1, column: 10, functionName: "hot" },
    });
    expect(program.functions.get("main/cold")).toMatchObject({ region: "rom", inline: "never" });
    expect(program.functions.get("main/Box.get")).toMatchObject({ inline: "always" });
    expect(program.functions.get("main/(top level)")).toMatchObject({ topLevel: true });
    expect(program.functions.get("gbats/std/jobs/runJobs")).toEqual({ library: true });
  });

  it("name each of the user's functions and none of the library's", () => {
    const places = program.locations.flatMap(({ location }) =>
      location ? [`${location.functionName}:${location.line}`] : [],
    );
    expect(places).toEqual(expect.arrayContaining(["Box.get:3", "main:4", "(top level):5"]));
    expect(places.filter((place) => !/^(hot|cold|Box\.\w+|main|\(top level\)):/.test(place))).toEqual([]);
  });
});
