// Many small programs in one ROM, since building costs far more than running. The keys held at boot choose one.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { packageRoot } from "../../support/package-root.ts";
import { buildSource } from "../support/build.ts";
import { emulator } from "../support/run.ts";

const sdkFiles = ["newtype", "registers", "memory", "drivers", "bios"].flatMap((folder) =>
  readdirSync(join(packageRoot, "sdk", folder)).map((file) => `${folder}/${file}`),
);
const index = readFileSync(join(packageRoot, "sdk/index.ts"), "utf8");
const sdkNames = new Set([
  ...[...index.matchAll(/export \{([^}]*)\}/g)].flatMap(([, names]) => names.match(/\w+(?=\s*(,|$))/g)),
  ...sdkFiles
    .filter((file) => index.includes(`* from "./${file.replace(".ts", "")}"`))
    .flatMap((file) =>
      readFileSync(join(packageRoot, "sdk", file), "utf8").match(
        /(?<=^export (?:const|class|enum|namespace|declare function) )\w+/gm,
      ),
    ),
]);

/** `source`, starting on line 2, after an import of each SDK name that it uses. */
export function withImports(source) {
  const declared = new Set(source.match(/(?<=\b(?:const|let|class|enum|function) )\w+/g));
  const words = new Set(source.replace(/"[^"\n]*"/g, "").match(/(?<![.\w])\w+/g));
  const used = [...words].filter((word) => sdkNames.has(word) && !declared.has(word));
  return `import { ${used.join(", ")} } from "gbats";\n${source}`;
}

/** In each case `zero` is 0, which the compiler cannot know, and `print` logs a number. */
export function casesInOneRom(preamble, cases, options = {}) {
  const names = Object.keys(cases);
  const source = withImports(`${preamble}
function print(value: i32): void { "use noinline"; console.log(value.toString()); }
${names.map((name, number) => `function case${number}(zero: i32): void { "use noinline"; ${cases[name]} }`).join("\n")}
export function main(): void {
  const chosen = ~load<u16>(0x04000130) & 0x30f;
  const zero = load<i32>(0x04000150);
  console.log("start");
  ${names.map((_, number) => `if (chosen == ${keysFor(number)}) case${number}(zero);`).join("\n")}
  console.log("done");
}`);
  let building;
  const build = () => (building ??= buildSource(source, options));

  /** `accesses` lists what the case did from the IO registers up to OAM, as "store16 4000000=403". */
  async function run(name, frames = 300) {
    const { image } = await build();
    emulator.load(image.rom, { dirty: true, strict: true, debugInfo: debugInfoOf(image) });
    emulator.setKeys(keysFor(names.indexOf(name)));
    const accesses = watchAccesses();
    const stop = emulator.run({ frames, until: "done" });
    if (stop === "frames") throw new Error(`the case "${name}" did not finish`);
    if (emulator.faults.length > 0) throw new Error(emulator.faults[0].message);
    const lines = emulator.log.filter((line) => !["start", "done"].includes(line.text));
    return {
      log: lines.map((line) => line.text),
      lines,
      numbers: lines.map((line) => Number(line.text)),
      panic: emulator.panic?.text,
      accesses,
      emulator,
    };
  }

  /** The line of main.ts on which a case starts. */
  const lineOf = (name) => source.slice(0, source.indexOf(`function case${names.indexOf(name)}(`)).split("\n").length;
  return { run, lineOf };
}

/** Avoids the directions, of which mGBA refuses opposite ones. */
function keysFor(number) {
  return (number & 15) | ((number & 48) << 4);
}

function watchAccesses() {
  const accesses = [];
  const note = (text, address) => {
    const isWatched =
      address >= 0x04000000 && address < 0x08000000 && address >>> 12 !== 0x04fff && address !== 0x04000208;
    if (isWatched && emulator.log.length === 1 && emulator.currentInstruction >= 0x4000) accesses.push(text);
  };
  for (const width of [8, 16, 32]) {
    emulator.core.intercept(`load${width}`, (load) => (self, address, cycles) => {
      note(`load${width} ${address.toString(16)}`, address);
      return load(self, address, cycles);
    });
    emulator.core.intercept(`store${width}`, (store) => (self, address, value, cycles) => {
      note(`store${width} ${address.toString(16)}=${((value >>> 0) % 2 ** width).toString(16)}`, address);
      return store(self, address, value, cycles);
    });
  }
  for (const name of ["loadMultiple", "storeMultiple"]) {
    emulator.core.intercept(name, (transfer) => (self, base, ...rest) => {
      note(`${name} ${base.toString(16)}`, base);
      return transfer(self, base, ...rest);
    });
  }
  return accesses;
}
