// What only the whole pipeline can show. The emulator's strict mode fails on any unaligned access.
import { describe, expect, it } from "vitest";
import { buildError, runSource } from "../support/build.ts";
import { frontEndError, runInV8 } from "../support/v8.ts";

describe("AssemblyScript's library", () => {
  it("makes no unaligned access", async () => {
    const source = `
      function exercise(n: i32): void {
        const pad = "x".repeat(n);
        const scale = (10 as f64) ** n;
        console.log(\`\${123456 * n} \${(n as u64) << 50} \${(255 * n).toString(16)}\`);
        console.log(\`\${-1.5 * scale} \${scale * 1e25} \${-0.001 / scale}\`);
        console.log(\`\${-scale * Infinity} \${parseFloat(" ".repeat(n) + "-Infinity")}\`);
        console.log([-scale, NaN, Infinity].join(pad));
        console.log([true, false, true].join(pad) + [n, 1000 * n].join(pad));
        const text = pad + "İßﬁ𐐀𐐨é";
        console.log(text.toUpperCase() + text.toLowerCase() + decodeURIComponent(encodeURIComponent(text)));
        console.log(String.UTF8.decode(String.UTF8.encode(text)) + text.indexOf("ßﬁ𐐀𐐨").toString());
        const bytes = new Uint8Array(40);
        const view = new DataView(bytes.buffer);
        view.setFloat64(n, 1.25);
        view.setUint32(n + 8, 0x12345678, true);
        view.setInt16(n + 12, -2);
        console.log(\`\${view.getFloat64(n)} \${view.getUint32(n + 8)} \${view.getInt16(n + 12, true)}\`);
        console.log(bytes.subarray(n).reverse().join("") + Uint16Array.wrap(bytes.buffer, 2 * n, 9).reverse().join(""));
        const seen = new Set<string>();
        seen.add(text.repeat(2));
        console.log(\`\${seen.has(text + text)} \${memory.compare(bytes.dataStart + n, bytes.dataStart + 1, 24)}\`);
      }
      export function main(): void {
        for (let n = 1 + (load<u16>(0x04000130) >> 10); n <= 3; n++) exercise(n);
        console.log("done");
      }`;
    const { log } = await runSource(source, { until: "done", frames: 300 });
    expect(log).toEqual(runInV8(source).log);
    expect(log).toHaveLength(31);
  });
});

describe("build-time functions", () => {
  it("place values where they are told to", async () => {
    const { log } = await runSource(
      `import { ewram, iwram, rom, staticAssert } from "gbats";
      const table: StaticArray<u8> = rom([1, 2, 3]);
      const large = iwram(new StaticArray<i32>(2000));
      const small = ewram(new StaticArray<i32>(2));
      staticAssert(table.length == 3, "three levels");
      export function main(): void {
        const index = load<u16>(0x04000130) & 1;
        large[index] = small[index] = table[index];
        console.log([changetype<u32>(table) >> 24, changetype<u32>(large) >> 24, changetype<u32>(small) >> 24].join());
      }`,
      { until: "8,3,2" },
    );
    expect(log).toEqual(["8,3,2"]);
  });

  it("read an asset's options from literals and from constants, and report a fault at the call", () => {
    const files = (text) => ({ "main.ts": `import { includeBytes } from "gbats";\n${text}`, "data.bin": "abc" });
    const { log, inputFiles } = runInV8(
      files('const PATH = "./data.bin"; const NONE = {}; console.log(includeBytes(PATH, NONE).join());'),
    );
    expect(log).toEqual(["97,98,99"]);
    expect(inputFiles.at(-1)).toMatch(/data.bin$/);
    expect(frontEndError(files('includeBytes("./data.bin", { size: 1 + 1 });'))).toMatch(/^main.ts:2:1: .*size/);
    expect(frontEndError(files('let path = "a";\nincludeBytes(path);'))).toMatch(/^main.ts:3:14: .*must be constants/);
  });

  it("fail the build on a false staticAssert", async () => {
    const source = 'import { staticAssert } from "gbats";\nconst size = 3;\nstaticAssert(size > 4, "too small");';
    expect(await buildError(source)).toMatch(/^main.ts:3:1: error: .*too small/);
  });
});

describe("a panic inside the library", () => {
  it("names the user's line", async () => {
    const { panic } = await runSource(`export function main(): void {
      const stack = [1];
      for (let i = load<u16>(0x04000130); i > 0; i--)
        stack.reduce((a, b) => a + b), stack.pop();
    }`);
    expect(panic).toMatch(/Reduce of empty array.*main.ts:4/s);
  });
});
