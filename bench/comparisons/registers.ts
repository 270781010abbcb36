import { readdirSync } from "node:fs";
import { join } from "node:path";
import { hasCCompilers, timeC } from "../c.ts";
import { buildText, type Figure, timeRom } from "../measure.ts";
import { timedProgram } from "../rows.ts";

export const title =
  "register code through the SDK, with checks on, against C with volatile pointers; both Thumb in ROM";

const FOLDER = join(import.meta.dirname, "registers");
const RIVAL = "gcc -O2";

export function measure(): Figure[] {
  const names = readdirSync(FOLDER).flatMap((file) => /^(?!empty)(.*)\.c$/.exec(file)?.[1] ?? []);
  const empty = measurePair("empty");
  return names.flatMap((name) => {
    const { cycles, bytes, c } = measurePair(name);
    return [
      {
        name,
        value: cycles - empty.cycles,
        against: c && empty.c && { name: RIVAL, value: c.cycles - empty.c.cycles },
      },
      { name: `${name}, size`, value: bytes, unit: "bytes", against: c && { name: RIVAL, value: c.codeBytes } },
    ];
  });
}

function measurePair(name: string) {
  const { image } = buildText(timedProgram(name), { code: "rom" }, FOLDER);
  const { cycles, results } = timeRom(image.rom);
  const own = image.chunks.filter(({ chunk }) => chunk.symbols.some((symbol) => /\/(run|setup)$/.test(symbol.name)));
  const c = hasCCompilers() ? timeC(join(FOLDER, `${name}.c`), "rom") : undefined;
  if (c && c.checksum !== Number(results[0]))
    throw new Error(`${name} gives ${results[0]}, and its C twin ${c.checksum}`);
  return { cycles, bytes: own.reduce((sum, { chunk }) => sum + chunk.size, 0), c };
}
