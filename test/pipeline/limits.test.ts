import { expect, test } from "vitest";
import { runSource } from "../support/build.ts";

const KEYS = "load<u16>(0x04000130)";

test("a function of 10,000 statements builds and runs", async () => {
  const forms = [
    (k) => `a = (a * 3 + b + ${k}) | 0;`,
    (k) => `if (a & 4) b ^= ${k};`,
    (k) => `b = (b + (a >> ${(k % 7) + 1})) | 0;`,
    () => "a ^= b;",
  ];
  const body = Array.from({ length: 10_000 }, (_, k) => forms[k % 4](k)).join("\n");
  const { log } = await runSource(
    `export function main(): void { let a: i32 = ${KEYS}, b = 1;\n${body}\nconsole.log(a, b); }`,
  );
  expect(log).toEqual([new Function(`let a = 1023, b = 1;\n${body}\nreturn a + " " + b;`)()]);
});

test("a ROM of nearly 32 MB builds and runs, with data at both ends", async () => {
  const bytes = new Uint8Array(0x1ff0000);
  bytes[0] = 7;
  bytes[bytes.length - 1] = 9;
  const { log, build } = await runSource({
    "big.bin": bytes,
    "main.ts": `import { includeBytes } from "gbats";
      const data = includeBytes("./big.bin");
      export function main(): void { console.log(data[${KEYS} - 1023], data[data.length - 1024 + ${KEYS}]); }`,
  });
  expect(build.image.rom.length).toBeGreaterThan(0x1ff0000);
  expect(log).toEqual(["7 9"]);
});
