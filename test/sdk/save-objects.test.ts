// Whole game states, across a reboot and across versions of a game.
import { describe, expect, it } from "vitest";
import { buildError, buildSource } from "../support/build.ts";
import { emulator, runRom } from "../support/run.ts";

const play = (rom, save?) => {
  const { log, panic } = runRom(rom, { save, until: "done", strict: true });
  expect(panic).toBeUndefined();
  return { log: log.slice(0, -1), save: new Uint8Array(emulator.saveData()) };
};
const build = async (source, numbers) => (await buildSource(source, { numbers })).image.rom;

const FIRST = `import { bits, fixed, fixed16, newtype8, SaveSlot, Sram } from "gbats";
  enum Job { Thief, Mage }
  class Look extends newtype8({ hat: bits(0, 3) }) {}
  class Item { constructor(public name: string, public count: number) {} label() { return this.name + "x" + this.count; } }
  abstract class Pet { abstract call(): string; }
  class Cat extends Pet { lives = 9; call() { return "cat" + this.lives; } }
  class Dog extends Pet { #trick = "sit"; learn(trick: string) { this.#trick = trick; } call() { return "dog" + this.#trick; } }
  type Quest = { kind: "find"; what: string } | { kind: "slay"; left: number } | { kind: "rest" } | { kind: "old" };
  interface Tree { value: number; children: Tree[] }
  const WEAPONS = [{ name: "stick", power: 1 }, { name: "sword", power: 7 }];
  class Game {
    name = "Hero"; job = Job.Thief; mode: "easy" | "hard" = "easy"; dropped = 1;
    gold: number = 0; ratio: number = 0; speed: fx32 = 0; old = fixed(0); fine = fixed16(0); look = new Look();
    big: u64 = 0; small: i8 = 0; single: f32 = 0; won = false;
    note?: string; gone?: number = 4; either: number | string | null = null;
    at = { x: 0, y: 0 }; weapon = WEAPONS[0]; bag: Item[] = []; pets: Pet[] = []; quests: Quest[] = [];
    grid = [[0, 0], [0, 0]]; pair: [number, string] = [0, "a"]; tiles = new Int16Array(2); flags = [false, false];
    seen = new Set<number>(); chests = new Map<string, Item[]>(); counts: Record<string, number> = {};
    tree: Tree = { value: 0, children: [] };
  }
  const slot = new SaveSlot(new Sram());
  const game = new Game();
  function advance(): void {
    game.name = "Zo" + String.fromCharCode(235); game.job = Job.Mage; game.mode = "hard";
    for (let i = 0; i < 40; i++) game.gold = game.gold * 2 + 1;
    game.ratio = 0.1; game.speed = -1.25; game.old = fixed(2.5); game.fine = fixed16(0.5); game.look = game.look.withHat(9);
    game.big = ~game.big; game.small = -100; game.single = 1.5; game.won = true;
    game.note = "hi"; delete game.gone; game.either = 3; game.either = game.name;
    game.at.x = -300; game.weapon = WEAPONS[1]; game.bag.push(new Item("herb", 2), new Item("key", 1));
    const dog = new Dog(); dog.learn("roll"); const cat = new Cat(); cat.lives--; game.pets.push(dog, cat);
    game.quests.push({ kind: "slay", left: 3 }, { kind: "old" }, { kind: "rest" }, { kind: "find", what: "ring" });
    game.grid[1][0] = 5; game.pair = [8, "b"]; game.tiles[1] = -2000; game.flags[1] = true;
    for (let i = 0; i < 12; i++) game.seen.add(i * i);
    game.seen.delete(4); game.chests.set("cave", [new Item("gem", 4)]); game.counts[game.name] = 6;
    game.tree.children.push({ value: 1, children: [{ value: 2, children: [] }] });
  }
  export function main(): void {
    if (!slot.load(game)) { advance(); assert(slot.save(game)); }
    console.log(game.name, game.job, game.mode, game.gold, game.ratio, game.speed, game.old, game.fine, game.look.hat);
    console.log(game.big, game.small, game.single, game.won, game.note, "gone" in game, game.either);
    console.log(game.at.x, game.weapon.name, WEAPONS[0].name, game.bag.map((it) => it.label()).join(), game.pets.map((it) => it.call()).join());
    console.log(JSON.stringify(game.quests));
    console.log(game.grid.join(";"), game.pair.join(), game.tiles.join(), game.flags.join(), game.seen.size, game.seen.has(121), game.seen.has(4));
    console.log(game.chests.get("cave")![0].label(), game.counts["Zoë"], game.tree.children[0].children[0].value);
    console.log("done");
  }`;

/** It only loads, and makes none of what the arrays hold. */
const READER = `import { SaveSlot, Sram } from "gbats";
  class Item { wear = 100; tags: string[] = []; constructor(public count: number, public name: string) {} }
  interface Tree { value: number; children: Tree[]; note?: string }
  class Game {
    added = "new"; bag: Item[] = []; gold: number = 0; ratio: number = 0; name = "?"; speed: number = 0; won = 5;
    at = { z: 7, x: 0 }; tiles = new Int16Array(3); chests = new Map<string, Item[]>(); counts: Record<string, number> = {};
    tree: Tree | null = null; note?: string;
  }
  const game = new Game();
  console.log(new SaveSlot(new Sram()).load(game), game.added, game.gold, game.ratio, game.name, game.speed, game.won);
  console.log(game.bag.map((it) => it.name + it.count + it.wear + it.tags.length).join(), game.at.x, game.at.z, game.tiles.join());
  console.log(game.chests.get("cave")![0].name, Object.keys(game.counts).join(), game.tree!.children[0].value, game.note);
  console.log("done");`;

/** It has lost a member of each union, and gained fields. */
const NEXT = `import { SaveSlot, Sram } from "gbats";
  class Cat { toy = "ball"; lives = 9; }
  class Bird { wings = 2; }
  type Quest = { kind: "find"; what: string } | { kind: "slay" } | { kind: "rest"; days: number };
  const game = { flags: [false, false, true], quests: [] as Quest[], pets: [] as (Cat | Bird)[] };
  const slot = new SaveSlot(new Sram());
  if (!slot.load(game)) {
    game.pets.push(new Bird(), new Cat());
    game.quests.push({ kind: "find", what: "" }, { kind: "slay" }, { kind: "rest", days: 1 });
  }
  console.log(JSON.stringify(game), slot.save(game));

  class Flat { level: u8 = 0; score = 0; music = false; time: number = 0; }
  class Longer extends Flat { name = "kept"; }
  const small = new SaveSlot(new Sram(), 200, 32);
  const [flat, longer] = [new Flat(), new Longer()];
  flat.level = 200; flat.score = -7; flat.music = true; flat.time = 0.25;
  const tiny = new SaveSlot(new Sram(), 400, 24);
  console.log(tiny.save(flat), tiny.load(longer), JSON.stringify(longer));
  const names: string[] = [];
  console.log(small.save(["a", "b"]), small.load(names), names.join(), small.load(flat));
  const scores = new Map([[1, 2.5]]);
  console.log(small.save(new Map([[3, 4.5]])), small.load(scores), [...scores].join());
  class Ring { next: Ring | null = null; }
  const ring = new Ring();
  ring.next = ring;
  console.log(slot.save(ring), slot.load(game));
  console.log("done");`;

describe.each(["integer", "javascript"])("under %s", (numbers) => {
  let save;

  it("keeps every kind of value across a reboot", async () => {
    const rom = await build(FIRST, numbers);
    const first = play(rom);
    save = first.save;
    expect(first.log).toEqual([
      "Zoë 1 hard 1099511627775 0.1 -1.25 2.5 0.5 9",
      "18446744073709551615 -100 1.5 true hi false Zoë",
      "-300 sword stick herbx2,keyx1 dogroll,cat8",
      '[{"kind":"slay","left":3},{"kind":"old"},{"kind":"rest"},{"kind":"find","what":"ring"}]',
      "0,0;5,0 8,b 0,-2000 false,true 11 true false",
      "gemx4 6 2",
    ]);
    expect(play(rom, save).log).toEqual(first.log);
  });

  it("loads by written types into a game that makes no such values", async () => {
    expect(play(await build(READER, numbers), save).log).toEqual([
      "true new 1099511627775 0.1 Zoë -1.25 5",
      "herb21000,key11000 -300 7 0,-2000,0",
      "gem Zoë 1 hi",
    ]);
  });

  it("loads into changed unions, falls back to format 1, and refuses a cycle", async () => {
    expect(play(await build(NEXT, numbers), save).log).toEqual([
      '{"flags":[false,true,true],"quests":[{"kind":"slay"},{"kind":"rest","days":0},{"kind":"find","what":"ring"}],' +
        '"pets":[{"toy":"ball","lives":8}]} true',
      'true true {"level":200,"score":-7,"music":true,"time":0.25,"name":"kept"}',
      "true true a,b false",
      "true true 3,4.5",
      expect.stringContaining("holds itself"),
      "false true",
    ]);
  });
});

it("names the field that cannot be saved", async () => {
  const message = await buildError(`import { SaveSlot, Sram } from "gbats";
    class Player { onHit = () => 1; }
    new SaveSlot(new Sram()).save({ players: [new Player()] });`);
  expect(message).toMatch(/^main\.ts:3:.*`onHit` can be a function, which cannot be saved/);
});

it("keeps the places of an array whose length never changes, when a class is gone or it has grown", async () => {
  const game = (items, stars) => `import { SaveSlot, Sram } from "gbats";
    class Sword { power = 3; } class Bow { range = 9; } class Wand { mana = 1; }
    const [slot, game] = [new SaveSlot(new Sram()), { items: [${items}], stars: [${stars}] }];
    console.log(slot.load(game), JSON.stringify(game), slot.save(game));
    console.log("done");`;
  const { save } = play(await build(game("new Bow(), new Wand(), new Sword()", "1, 2"), "javascript"));
  const { log } = play(await build(game("new Sword(), new Bow(), new Bow()", "0, 0, 7"), "javascript"), save);
  expect(log).toEqual(['true {"items":[{"range":9},{"range":9},{"power":3}],"stars":[1,2,7]} true']);
});
