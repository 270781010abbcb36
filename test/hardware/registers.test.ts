import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { expand, hex } from "../../regmap/device.ts";
import { generatedGbaFiles } from "../../regmap/gba.ts";
import { readDevice } from "../../regmap/index.ts";
import { packageRoot } from "../../support/package-root.ts";
import { runSource } from "../support/build.ts";
import { withImports } from "./cases.ts";

const { device } = readDevice(readFileSync(join(packageRoot, "regmap/gba.toml")), "gba.toml");
const registers = device.sections.flatMap(({ members, instances: [{ base }] }) =>
  expand(members).map(({ name, offset, register }) => ({ ...register, name, address: base + offset })),
);

describe("the GBA's description", () => {
  it.each([...generatedGbaFiles()])("has been turned into %s: if not, run `npm run registers`", (path, text) => {
    expect(readFileSync(join(packageRoot, path), "utf8").replaceAll("\r\n", "\n")).toBe(text);
  });

  it("gives each of the SDK's constants its address", async () => {
    const named = registers.map(({ name }) => name.replace(/\[(\d)\]/, ".index($1)"));
    const { emulator } = await runSource(
      withImports(named.map((name, index) => `store<u32>(${0x06000000 + 4 * index}, ${name}.address);`).join("\n")),
    );
    expect(named.map((_, index) => emulator.read32(0x06000000 + 4 * index))).toEqual(
      registers.map(({ address }) => address),
    );
  });

  // mGBA was written apart from the description, and drops each bit that the hardware does not keep.
  it("has exactly the readable and writable bits that mGBA keeps", async () => {
    const mask = (fields) => fields.reduce((bits, { low, width }) => bits | (((1 << width) - 1) << low), 0);
    const tested = registers.filter(
      ({ name, access, layout }) =>
        access === "read-write" &&
        layout &&
        /^(DISPCNT|BG[23]CNT|WIN|BLD|SOUND[1-4]CNT|SOUNDCNT_[LH]|SOUNDBIAS|DMA3|TM[1-3]|KEYCNT|WAITCNT)/.test(name),
    );
    // These bits are kept but have no meaning, or would start something.
    const leftOut = {
      BG2CNT: 0x30,
      BG3CNT: 0x30,
      DISPCNT: 0x08,
      DMA3CNT_H: 0x8000,
      SOUNDBIAS: 0x3c01,
      WAITCNT: 0x2000,
    };
    const steps = tested.map(
      ({ name, address }, index) =>
        `store<u16>(${address}, ${0xffff & ~(leftOut[name] ?? 0)});
         store<u16>(${0x06000000 + 2 * index}, load<u16>(${address}));`,
    );
    const { emulator } = await runSource(`store<u16>(0x04000084, 0x80);\n${steps.join("\n")}`, { allowFaults: true });
    expect(tested.length).toBeGreaterThan(20);
    expect(
      Object.fromEntries(tested.map(({ name }, index) => [name, hex(emulator.read16(0x06000000 + 2 * index))])),
    ).toEqual(
      Object.fromEntries(
        tested.map(({ name, layout }) => [
          name,
          hex(mask(layout.fields.filter((it) => !it.access)) & ~(leftOut[name] ?? 0)),
        ]),
      ),
    );
  });
});
