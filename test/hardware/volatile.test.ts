import { describe, expect, it } from "vitest";
import { buildSource } from "../support/build.ts";
import { casesInOneRom, withImports } from "./cases.ts";

const PREAMBLE = `
enum Kind { Slime, Bat, Ghost = 7 }
class Enemy extends newtype16({ kind: bits<Kind>(0, 2), alive: bit(3), speed: signedBits(4, 7), health: bits(8, 15) }) {
  get isBoss(): boolean { return this.health > 200; }
}
class Small extends newtype8({ low: bits(0, 3), top: bit(7) }) {}
class Wide extends newtype32({ tint: bits<Color>(0, 15), depth: signedBits(16, 31) }) {}
class Pair { small: Small = new Small(); other: Small = new Small(); enemy: Enemy = new Enemy(); }
class Channel extends RegisterMap {
  readonly level!: VolAddress<u16, Safe, Safe>;
  readonly enemy!: VolAddress<Enemy, Safe, Safe>;
}
class Unit extends RegisterMap {
  readonly status!: VolAddress<u32, Safe, NoAccess>;
  readonly first!: Channel;
  @repeat(3) readonly data!: VolBlock<u16, Safe, Safe>;
  @offset(0x10) @repeat(2, 8) readonly spaced!: VolSeries<u32, NoAccess, Safe>;
  @repeat(4, 4, 1) readonly channels!: RegisterArray<Channel>;
  readonly last!: VolAddress<u16, Unsafe, Unsafe>;
}
const HALF = new VolAddress<u16, Safe, Safe>(0x06000000);
const WORD = new VolAddress<i32, Safe, Safe>(0x06000004);
const BLOCK = new VolBlock<u16, Safe, Safe>(0x06000100, 4);
const SERIES = new VolSeries<u16, Safe, Safe>(0x06000200, 3, 8);
const GRID = new VolGrid2d<u16, Safe, Safe>(0x06000400, 3, 2);
const UNIT = new Unit(0x06001000);
const enemies = new StaticArray<Enemy>(5);
const literal: StaticArray<Color> = [Color.BLACK, Color.rgb(1, 2, 3)];`;

const TRACES = {
  "keeps stores that are overwritten, and loads that are unused or repeated": [
    "HALF.write(1); HALF.write(1); HALF.write(2); HALF.read(); HALF.write(HALF.read() + HALF.read());",
    "store16 6000000=1, store16 6000000=1, store16 6000000=2, load16 6000000, load16 6000000, load16 6000000, " +
      "store16 6000000=4",
  ],
  "neither merges nor reorders neighbours": [
    `HALF.offset(1).write(0); HALF.write(0); WORD.write(5); WORD.offset(1).write(6); WORD.offset(2).write(7);
     WORD.read();`,
    "store16 6000002=0, store16 6000000=0, store32 6000004=5, store32 6000008=6, store32 600000c=7, load32 6000004",
  ],
  "keeps the declared width when only part of a value is used": [
    `HALF.write((WORD.read() & 0) as u16); IE.cast<u8>().write(POSTFLG.read() & 0);
     HALF.write((DISPCNT.read().bits >> 8) as u16);`,
    "load32 6000004, store16 6000000=0, load8 4000300, store8 4000200=0, load16 4000000, store16 6000000=0",
  ],
  "leaves accesses in loops": [
    "for (let i = 0; i < 2 + zero; i++) { WORD.read(); HALF.write(9); }",
    "load32 6000004, store16 6000000=9, load32 6000004, store16 6000000=9",
  ],
  "does not load for a branch that is not taken": ["HALF.write((zero ? WORD.read() : 3) as u16);", "store16 6000000=3"],
  "updates with one load and one store": [
    "HALF.write(3); HALF.update((value) => value + 1 + zero);",
    "store16 6000000=3, load16 6000000, store16 6000000=4",
  ],
  "offers three ways to reach a field": [
    `BG1CNT.writeFieldZeroingRest(BackgroundControl.screenBlock, 31);
     BG1CNT.modifyField(BackgroundControl.mosaic, true);
     WORD.write(BG1CNT.readField(BackgroundControl.screenBlock));`,
    "store16 400000a=1f00, load16 400000a, store16 400000a=1f40, load16 400000a, store32 6000004=1f",
  ],
  "fills a block element by element": [
    "BLOCK.fill(0);",
    "store16 6000100=0, store16 6000102=0, store16 6000104=0, store16 6000106=0",
  ],
  "iterates with for…of": [
    `for (const cell of BLOCK.range(2 + zero, 4)) cell.write(1); for (const cell of SERIES) cell.read();
     for (const page of MODE5_FRAMES) page.index(0, 0).read();`,
    "store16 6000104=1, store16 6000106=1, load16 6000200, load16 6000208, load16 6000210, " +
      "load16 6000000, load16 600a000",
  ],
  "splits blocks and series": [
    "BLOCK.split(1 + zero).after.range(1, 3).fill(5); SERIES.split(2).before.fill(6);",
    "store16 6000104=5, store16 6000106=5, store16 6000200=6, store16 6000208=6",
  ],
  "copies arrays in and out": [
    "const out = new Uint16Array(2); SERIES.copyFrom([7, 8, 9]); SERIES.range(1, 3).copyTo(out); BLOCK.copyFrom(out);",
    "store16 6000200=7, store16 6000208=8, store16 6000210=9, load16 6000208, load16 6000210, " +
      "store16 6000100=8, store16 6000102=9",
  ],
  "reaches rows, columns and frames of grids": [
    `GRID.index(2, 1).write(1); GRID.column(1).fill(2); GRID.row(1).index(zero).write(3);
     MODE5_FRAMES.index(1).index(1, 1).write(Color.RED);`,
    "store16 600040a=1, store16 6000402=2, store16 6000408=2, store16 6000406=3, store16 600a142=1f",
  ],
  "moves a record in the widest unit that divides it": [
    `OAM.index(1).write(new ObjectAttributes(new ObjectAttribute0().withY(-1), new ObjectAttribute1().withX(-2)));
     const tile = new Tile4(); tile.setPixel(1, 7, 10); OBJ_TILES_4.index(1).write(tile);`,
    `store16 7000008=ff, store16 700000a=1fe, store16 700000c=0, ${[0, 1, 2, 3, 4, 5, 6, 7]
      .map((row) => `store32 ${(0x6010020 + 4 * row).toString(16)}=${row === 7 ? "a0" : 0}`)
      .join(", ")}`,
  ],
  "lays a register map over its base": [
    `UNIT.status.read(); UNIT.first.enemy.write(new Enemy(1)); UNIT.data.index(2).write(2);
     UNIT.spaced.index(1).write(3);
     UNIT.channels.index(4 + zero).level.write(4); UNIT.last.unsafeWrite(UNIT.last.unsafeRead() & 0);
     new Channel(0x06002000 + zero).enemy.read(); OBJ_MATRICES.index(1).pc.write(5);`,
    "load32 6001000, store16 6001006=1, store16 600100c=2, store32 6001018=3, store16 6001028=4, load16 600102c, " +
      "store16 600102c=0, load16 6002002, store16 7000036=5",
  ],
};

const VALUES = {
  "reads and builds fields": [
    `const enemy = new Enemy(zero).withKind(Kind.Ghost).withAlive(true).withSpeed(-3).withHealth(201);
     print(enemy.bits); print(enemy.kind); print(enemy.speed); print(enemy.isBoss ? 1 : 0);
     print(enemy.withAlive(false).bits);
     const wide = new Wide(zero).withTint(Color.BLUE).withDepth(-2); print(wide.tint.blue); print(wide.depth);`,
    [0xc9df, 7, -3, 1, 0xc9d7, 31, -2],
  ],
  "masks a run-time value that is too wide": [
    `print(Color.rgb(zero, 500 + zero, 0).bits); print(new Enemy().withSpeed(zero - 9).bits);
     print(new Small(zero + 0x1ff).bits);`,
    [(500 & 31) << 5, 0x70, 0xff],
  ],
  "has bitwise operations and compares by value": [
    `const a = new Small(0x0c + zero); const b = new Small(0x0a);
     print(a.and(b).bits); print(a.or(b).bits); print(a.xor(b).bits); print(a.not().bits);
     print(a.has(b) ? 1 : 0); print(a.or(b).has(b) ? 1 : 0); print(a === new Small(12) && a.equals(a) ? 1 : 0);`,
    [8, 14, 6, 0xf3, 0, 1, 1],
  ],
  "stores newtypes at their own width, zero included": [
    `enemies[1 + zero] = new Enemy(0xffff); const grown: Color[] = []; grown.push(Color.BLACK); grown.push(Color.WHITE);
     print(load<i32>(changetype<usize>(enemies) - 4)); print(enemies[zero].bits); print(enemies[2].bits);
     print(enemies[1].health);
     print(grown[zero].bits); print(grown[1].bits); print(literal[zero].bits); print(literal[1 + zero].bits);
     print(offsetof<Pair>() as i32);`,
    [10, 0, 0, 255, 0, 0x7fff, 0, 0x0c41, 4],
  ],
  "keeps newtypes in sets and optionals, zero included": [
    `const seen = new Set<Color>(); seen.add(new Color(zero)); const maybe: Color | null = zero ? null : Color.BLACK;
     print(seen.has(Color.BLACK) ? 1 : 0); print(seen.has(Color.RED) ? 1 : 0); print(maybe === null ? 1 : 0);`,
    [1, 0, 0],
  ],
  "gives null outside a block, series or grid": [
    `print(BLOCK.get(zero - 1) ? 1 : 0); print(BLOCK.get(zero + 4) ? 1 : 0); print(BLOCK.get(zero + 3)!.address as i32);
     print(SERIES.get(zero + 3) ? 1 : 0); print(GRID.get(zero + 3, 0) ? 1 : 0); print(GRID.get(zero + 2, 1) ? 1 : 0);`,
    [0, 0, 0x6000106, 0, 0, 1],
  ],
  "casts, compares and tests addresses": [
    `const next = HALF.offset(1 + zero); WORD.write(0x8001); print(WORD.cast<i16>().asReadOnly().read());
     print(next.isAlignedTo(4) ? 1 : 0); print(next.compare(WORD)); print(WORD.compare(next));
     print(next.offset(1).equals(WORD) ? 1 : 0);
     print(new VolRegion<u16, Safe, Safe>(0x06000000, 5 + zero).cast<u32>().length);
     print(Color.hex(0xff8008 + zero).bits);`,
    [-32767, 0, -1, 1, 1, 2, 0x061f],
  ],
  "reads a record back": [
    `const tile = new Tile8(); tile.setPixel(3, 5, 200); OBJ_TILES_8.index(zero).write(tile);
     print(OBJ_TILES_8.index(0).read().pixel(3, 5)); print(VRAM.index(0x8015).read());`,
    [200, 200 << 8],
  ],
  "drops the check inside unchecked": ["print(unchecked(BLOCK.index(zero + 4)).address as i32);", [0x6000108]],
};

const PANICS = {
  "an index past the end": ["BLOCK.index(zero + 4).write(0);", "index out of range"],
  "a negative index": ["SERIES.index(zero - 1).write(0);", "index out of range"],
  "a column past the edge": ["GRID.index(zero + 3, 0).write(0);", "index out of range"],
  "an index below the first": ["UNIT.channels.index(zero).level.write(0);", "index out of range"],
  "a range the wrong way round": ["BLOCK.range(zero + 3, 2).fill(0);", "range out of bounds"],
  "an array that is too long": ["BLOCK.copyFrom(new Uint16Array(zero + 5));", "the array is longer"],
};

const bodies = Object.fromEntries(
  Object.entries({ ...TRACES, ...VALUES, ...PANICS }).map(([name, [body]]) => [name, body]),
);

describe.each(["rom", "iwram"])("volatile types with --code %s", (code) => {
  const rom = casesInOneRom(PREAMBLE, bodies, { code });

  it.each(Object.keys(TRACES))("%s", async (name) => {
    expect((await rom.run(name)).accesses.join(", ")).toBe(TRACES[name][1]);
  });

  it.each(Object.keys(VALUES))("%s", async (name) => {
    expect((await rom.run(name)).numbers).toEqual(VALUES[name][1]);
  });

  it.each(Object.keys(PANICS))("panics at the user's line for %s", async (name) => {
    const { panic } = await rom.run(name);
    expect(panic).toContain(PANICS[name][1]);
    expect(panic).toContain(`main.ts:${rom.lineOf(name)}`);
  });
});

describe("emitted code", () => {
  const instructions = (build) =>
    build
      .emit("asm")
      .match(/^\t[a-z]+/gm)
      .map((word) => word.trim());

  it("writes a built newtype with one strh of a constant, and keeps no data for it", async () => {
    const build = await buildSource(
      withImports(`const RED = Color.rgb(31, 0, 0);
        DISPCNT.write(new DisplayControl().withMode(VideoMode.Mode3).withBg2(true));
        BG_PALETTE.index(3).write(RED);`),
      { code: "rom" },
    );
    const bare = await buildSource("store<u16>(0x04000000, 0x0403); store<u16>(0x05000006, 31);", { code: "rom" });
    expect(instructions(build).filter((name) => name.startsWith("str"))).toEqual(["strh", "strh"]);
    expect(instructions(build)).toEqual(instructions(bare));
    expect(build.image.usage).toEqual(bare.image.usage);
  });
});
