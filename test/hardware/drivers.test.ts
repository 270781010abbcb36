import { describe, expect, it } from "vitest";
import { Key } from "../../emulator/keys.ts";
import { runSource } from "../support/build.ts";
import { casesInOneRom, withImports } from "./cases.ts";

const PREAMBLE = `
let calls = 0;
let others = 0;
let noise: u32 = 1;
const shared = new StaticArray<i32>(1);
const WORDS: StaticArray<u32> = [0x00020001, 0x00040003];
const gradient = new StaticArray<Color>(160);
function count(): void { calls++; }
function churn(): void { others++;
noise = noise * 1664525 / ((others as u32 & 7) + 1) + (((noise as u64) * 77777) >> 32) as u32; }
function compute(seed: i32): i32 {
  let wide: i64 = seed; let real: f32 = 1; let sum = 0; const list: i32[] = [];
  for (let i = 1; i < 3000; i++) {
    wide = wide * 6364136223846793005 + i; real = real * 0.999 + (i as f32);
    sum = (sum * 31 + ((wide >> 33) as i32) / i) ^ (real as i32);
    if (i % 64 == 0) list.push(sum);
  }
  return sum + list[seed + 20];
}
function waitLines(lines: i32): void { cycleCounter.start();
while (cycleCounter.read() < ((lines * 1232) as u32)) {} }`;

const CASES = {
  vblanks: "interrupts.on(Interrupt.VBlank, count); print(calls); while (calls < 60) {} print(calls);",
  polledElement:
    "interrupts.on(Interrupt.VBlank, (): void => { shared[0]++; }); while (shared[0] < 3) {} print(shared[0]);",
  off: `interrupts.on(Interrupt.HBlank, count); bios.vblankIntrWait(); calls = 0; bios.vblankIntrWait();
    interrupts.off(Interrupt.HBlank);
    print(calls); bios.vblankIntrWait(); print(calls); print(IE.read().bits); print(DISPSTAT.read().bits & 0x38);`,
  critical: `interrupts.on(Interrupt.VBlank, count);
    interrupts.critical((): void => { interrupts.critical((): void => {}); waitLines(500); print(calls); });
    waitLines(1); print(calls);`,
  storm: `print(compute(zero)); interrupts.on(Interrupt.HBlank, churn); interrupts.on(Interrupt.Timer0, churn);
    interrupts.on(Interrupt.Timer1, churn);
    new Timer(0).withPeriod(1499).start(); new Timer(1).withPeriod(2003).start(); print(compute(zero)); print(others);`,
  temporaries: `const layer = display.enterMode2().bg2; interrupts.on(Interrupt.VBlank, () => {
      MODE3_PIXELS.row(++calls).range(3, 5).fill(Color.RED);
      OAM.index(calls).write(new ObjectAttributes(new ObjectAttribute0().withY(calls)));
      const parameters = new AffineParameters(); parameters.pa = calls; layer.transform(parameters);
    }); while (calls < 2) {} print(OBJ_ATTRIBUTE0.index(2).read().y);`,
  everySource: `for (let source = zero; source < 14; source++) interrupts.on(source, count);
    print(IE.read().bits); print(DISPSTAT.read().bits & 0x38); print(SIOCNT.read().bits & 0x4000);
    print(KEYCNT.read().bits);
    for (let i = 0; i < 4; i++) { print(TMCNT_H.index(i).read().bits); print(DMACNT_H.index(i).read().bits); }`,
  dmaInterrupt: `interrupts.on(Interrupt.Dma3, count); dma.copy(WORDS, VRAM); waitLines(1); dma.fill(VRAM.range(0, 2), 1);
     waitLines(1); print(calls);`,
  dmaCopy: `const back = new Uint16Array(8); dma.fill(VRAM.range(0, 8), 9); dma.copy(WORDS, VRAM.range(1, 5));
    dma.fill(VRAM.range(6, 7), 5);
    dma.fill(VRAM.range(0, zero), 6); back[7] = 77; dma.copy(VRAM.range(0, 8), back);
    for (let i = 0; i < 8; i++) print(back[i]);`,
  dmaFresh: `const fresh = new Int32Array(2); fresh[0] = 41 + zero; dma.copy(fresh, VRAM); fresh[0] = 0;
     print(VRAM.index(0).read());`,
  dmaOdd: "dma.copy(new Uint8Array(3 + zero), VRAM);",
  eachLine: `for (let y = 0; y < 160; y++) gradient[y] = new Color(y + 1); display.enterMode0();
    for (let frame = 0; frame < 3; frame++) { bios.vblankIntrWait(); dma.eachLine(0, BACKDROP_COLOR, gradient);
    }`,
  timers: `interrupts.on(Interrupt.Timer0, count);
    const overflows = new Timer(1).withCascade().withPeriod(1000).start();
    const timer = new Timer(0).withScale(TimerScale.Cycles64).withPeriod(1000).start(); waitLines(1120);
    print(calls); print(overflows.ticks);
    timer.stop(); waitLines(228); print(calls);`,
  cycles: `bios.vblankIntrWait(); cycleCounter.start(); for (let i = 0; i < 10; i++) bios.vblankIntrWait();
     print(cycleCounter.stop());`,
  levels: 'log.debug("d"); log.info("i"); log.warn("w"); log.error("e"); log.fatal("f");',
  modes: `DISPCNT.write(new DisplayControl().withObjects(true).withBg3(true)); const tiled = display.enterMode1();
    tiled.bg1.show(new BackgroundControl().withScreenBlock(3)); tiled.bg1.scroll(-1, 2);
    tiled.bg2.transform(new AffineParameters()); tiled.bg1.hide();`,
  pages: `const paged = display.enterMode5(); paged.hiddenPage.index(5, 6).write(Color.GREEN); paged.flip();
    paged.hiddenPage.index(5, 6).write(Color.RED); bios.vblankIntrWait(); bios.vblankIntrWait();`,
  pins: `const pin = new OutputPin(LinkPin.SO, true); pin.write(false); pin.toInput();
    new OutputPin(LinkPin.SC, true);`,
};

const rom = casesInOneRom(PREAMBLE, CASES);
const numbers = async (name) => (await rom.run(name)).numbers;
const FRAME = 280_896;

it("draws a pixel a frame with a register, a handler and the BIOS", async () => {
  const { emulator } = await runSource(
    `import { Color, DISPCNT, DisplayControl, Interrupt, Mode3, VideoMode, bios, interrupts } from "gbats";

    const RED = Color.rgb(31, 0, 0); // a constant: no RAM, no start-up code
    let frames = 0;

    export function main(): void {
      DISPCNT.write(new DisplayControl().withMode(VideoMode.Mode3).withBg2(true)); // one strh
      interrupts.on(Interrupt.VBlank, (): void => { frames++; });
      while (true) {
        bios.vblankIntrWait();
        Mode3.setPixel(frames % 240, 80, RED);
      }
    }`,
  );
  const drawn = emulator.screen().find(0x001f).length;
  emulator.run({ frames: 30 });
  expect(emulator.screen().find(0x001f)).toEqual(Array.from({ length: drawn + 30 }, (_, x) => ({ x: x + 1, y: 80 })));
});

describe("interrupts", () => {
  it("calls a VBlank handler exactly 60 times in 60 frames, and the game sees its variable change", async () => {
    const { numbers, lines } = await rom.run("vblanks");
    expect(numbers).toEqual([0, 60]);
    expect(Math.ceil((lines[1].cycle - lines[0].cycle) / FRAME)).toBe(60);
  });

  it("lets the game poll an array that a handler writes", async () => {
    expect(await numbers("polledElement")).toEqual([3]);
  });

  it("turns a source off at both ends", async () => {
    expect(await numbers("off")).toEqual([228, 228, 1, 8]);
  });

  it("holds interrupts in a critical section, also a nested one, and serves them afterwards", async () => {
    expect(await numbers("critical")).toEqual([0, 1]);
  });

  it("leaves a long computation's result alone in a storm", async () => {
    const [calm, stormy, served] = await numbers("storm");
    expect(stormy).toBe(calm);
    expect(served).toBeGreaterThan(3000);
  });

  it("lets a handler use blocks and records that it makes on the way", async () => {
    expect(await numbers("temporaries")).toEqual([2]);
  });

  it("enables every source in its own unit", async () => {
    expect(await numbers("everySource")).toEqual([
      0x3fff,
      0x38,
      0x4000,
      0x4000,
      ...Array(4).fill([0x40, 0x4000]).flat(),
    ]);
  });

  it("reports the end of each transfer", async () => {
    expect(await numbers("dmaInterrupt")).toEqual([2]);
  });
});

describe("DMA", () => {
  it("copies and fills at any even address, and moves nothing for an empty block", async () => {
    expect(await numbers("dmaCopy")).toEqual([9, 1, 2, 3, 4, 9, 5, 9]);
  });

  it("sees what was stored just before, and not what is stored just after", async () => {
    expect(await numbers("dmaFresh")).toEqual([41]);
  });

  it("refuses an odd size", async () => {
    expect((await rom.run("dmaOdd")).panic).toContain("must be even");
  });

  it("gives each line its own value", async () => {
    const screen = (await rom.run("eachLine")).emulator.screen();
    expect(Array.from({ length: 160 }, (_, y) => screen.colorAt(100, y))).toEqual(
      Array.from({ length: 160 }, (_, y) => y + 1),
    );
  });
});

describe("timers", () => {
  it("overflow once a period, cascade and stop", async () => {
    const periods = Math.floor((1120 * 1232) / 64_000);
    expect(await numbers("timers")).toEqual([periods, periods, periods]);
  });

  it("count cycles", async () => {
    expect(Math.abs((await numbers("cycles"))[0] - 10 * FRAME)).toBeLessThan(200);
  });
});

describe("type states", () => {
  it("write the registers of the chosen background", async () => {
    expect(
      (await rom.run("modes")).accesses
        .filter((access) => access.startsWith("store"))
        .slice(1)
        .join(", "),
    ).toBe(
      "store16 4000000=1001, store16 400000a=300, store16 4000000=1201, store16 4000014=ffff, store16 4000016=2, " +
        "store16 4000020=100, store16 4000022=0, store16 4000024=0, store16 4000026=100, " +
        "store32 4000028=0, store32 400002c=0, store16 4000000=1001",
    );
  });

  it("draw on the page that is hidden", async () => {
    expect((await rom.run("pages")).emulator.screen().colorAt(5, 6)).toBe(0x03e0);
  });

  it("set the direction and level of link-port pins", async () => {
    const stores = (await rom.run("pins")).accesses.filter((access) => access.startsWith("store16 4000134="));
    const values = stores.map((access) => parseInt(access.split("=")[1], 16));
    expect(values.map((value) => value & 0xc0f0)).toEqual([0x8080, 0x8080, 0x8000, 0x8010]);
    expect([values[0] & 8, values[1] & 8, values[3] & 1]).toEqual([8, 0, 1]);
  });
});

it("logs at five levels", async () => {
  const { lines } = await rom.run("levels");
  expect(lines.map(({ level, text }) => `${text} ${level}`)).toEqual([
    "d debug",
    "i info",
    "w warn",
    "e error",
    "f fatal",
  ]);
});

it("tells held, pressed, released and repeating keys, and the axes", async () => {
  const { emulator } = await runSource(
    withImports(`keys.setRepeat(3, 2);
      while (true) {
        bios.vblankIntrWait();
        keys.poll();
        const states = [keys.held(Key.A), keys.pressed(Key.A), keys.released(Key.A), keys.repeated(Key.A | Key.B)];
        for (let i = 0; i < 4; i++) VRAM.index(i).write(states[i] ? 1 : 0);
        VRAM.index(4).write((keys.axisX() + 1) as u16);
        VRAM.index(5).write((keys.axisY() + 1) as u16);
      }`),
  );
  const script = [0, ...Array(7).fill(Key.A), 0, Key.Left | Key.Down, Key.Right | Key.Up];
  const seen = script.map((keys) => {
    emulator.setKeys(keys);
    // A frame ends as the vertical blank starts, so the game answers early in the next.
    emulator.runFrame();
    return [0, 1, 2, 3, 4, 5].map((index) => emulator.read16(0x06000000 + 2 * index));
  });
  const column = (index) => seen.map((row) => row[index]).join("");
  expect([0, 1, 2, 3, 4, 5].map(column)).toEqual([
    "01111111000",
    "01000000000",
    "00000000100",
    "01001010000",
    "11111111102",
    "11111111120",
  ]);
});
