import { describe, expect, test } from "vitest";
import { buildError, buildSource, runSource } from "../support/build.ts";
import { regionOf } from "./regions.ts";

const KEYS = "load<u16>(0x04000130)";

describe("top-level code", () => {
  test("a table that a loop computes costs no RAM and no start-up time", async () => {
    const program = (length) => `
      const sines = new StaticArray<i16>(${length});
      for (let i = 0; i < sines.length; i++) sines[i] = <i16>Math.round(Math.sin(i * Math.PI / 512) * 4096);
      export function main(): void { console.log(sines[${KEYS} - 1000], sines[${KEYS} - 1020]); }`;
    const [small, large] = [await runSource(program(32)), await runSource(program(4096))];
    const sine = (i) => Math.round(Math.sin((i * Math.PI) / 512) * 4096);
    expect(large.log).toEqual([`${sine(23)} ${sine(3)}`]);
    expect(large.build.image.usage.iwram.used).toBe(small.build.image.usage.iwram.used);
    expect(large.build.image.usage.ewram.used).toBe(0);
    expect(Math.abs(large.lines[0].cycle - small.lines[0].cycle)).toBeLessThan(50);
  });

  test("objects, strings and maps made at build time keep their links, and can change and grow later", async () => {
    const { log } = await runSource(
      `
      class Link { constructor(public value: i32, public next: Link | null) {} }
      let head: Link | null = null;
      const names = new Map<string, i32>();
      const squares: i32[] = [];
      for (let i = 1; i <= 4; i++) {
        head = new Link(i, head);
        names.set("n" + i.toString(), i);
        squares.push(i * i);
      }
      export function main(): void {
        head!.next!.value += ${KEYS};
        for (let i = 0; i < 3000; i++) head!.next!.next!.next!.next = new Link(i, null);
        for (let i = 0; i < 20; i++) squares.push(i);
        __collect();
        for (let i = 0; i < 300; i++) names.set("x", new Link(-1, null).value);
        let text = "";
        for (let link = head; link; link = link.next) text += link.value.toString() + " ";
        console.log(text, names.get("n3")!, squares.length, squares[3]);
      }`,
      { frames: 60 },
    );
    expect(log).toEqual(["4 1026 2 1 2999  3 24 16"]);
  });

  test("the statement that first touches the hardware runs whole on the console, and once", async () => {
    const { log } = await runSource(`
      let count = 0;
      const list: i32[] = [];
      count += 1;
      for (let i = 0; i < 3; i++) {
        count += 10;
        list.push(i);
        if (i == 2) count += ${KEYS} & 1;
      }
      console.log(count, list.length);
      count *= 2;
      export function main(): void { console.log(count); }`);
    expect(log).toEqual(["32 3", "64"]);
  });

  test("a panic in top-level code comes when the game runs", async () => {
    const { panic } = await runSource("const a = new StaticArray<u8>(4);\nfor (let i = 0; i < 9; i++) a[i] = 1;");
    expect(panic).toMatch(/out of range.*main\.ts:2/s);
  });

  test("an endless loop does not hang the build", async () => {
    const build = await buildSource("let turns = 0;\nwhile (true) turns++;");
    expect(build.image.rom.length).toBeLessThan(1024);
  });
});

describe("the place of data", () => {
  test("follows its size and use, unless the user chooses", async () => {
    const { log } = await runSource(`
      import { ewram, iwram, rom } from "gbats";
      const constant: StaticArray<i32> = [1, 2, 3];
      const small = new StaticArray<i32>(8);
      const large = new StaticArray<u8>(40000);
      const chosenRom = rom(new StaticArray<i32>(8));
      const chosenIwram = iwram(new StaticArray<u8>(20000));
      const chosenEwram = ewram([1, 2, 3]);
      export function main(): void {
        const i = ${KEYS} & 1;
        small[i] = large[i] = chosenIwram[i] = chosenEwram[i] = constant[i] + chosenRom[i];
        console.log(small[1] + large[1] + chosenIwram[1] + chosenEwram[1]);
        console.log(changetype<u32>(small), changetype<u32>(large), changetype<u32>(chosenRom), changetype<u32>(chosenIwram));
        console.log(changetype<u32>(chosenEwram), <u32>chosenEwram.dataStart, changetype<u32>("text"));
      }`);
    expect(log[0]).toBe("8");
    expect(log.slice(1).join(" ").split(" ").map(regionOf)).toEqual([
      "iwram",
      "ewram",
      "rom",
      "iwram",
      "ewram",
      "ewram",
      "rom",
    ]);
  });

  test("a write to an object in ROM is a build error", async () => {
    const message = await buildError(`import { rom } from "gbats";
      const table = rom(new StaticArray<i32>(8));
      export function main(): void { table[${KEYS} & 7] = 1; }`);
    expect(message).toMatch(/^main\.ts:3:\d+: error: this writes to an object that `rom\(…\)` put in ROM/);
  });

  test("placing an object after the first hardware access names that access", async () => {
    const message = await buildError(`import { iwram } from "gbats";
      store<u16>(0x04000000, 3);
      const late = iwram(new StaticArray<i32>(8));`);
    expect(message).toMatch(/^main\.ts:3:\d+: error: .*made at build time\n.*uses the hardware, at main\.ts:2\./);
  });
});

test("the map names each small variable, though they share one block", async () => {
  const { image } = await buildSource(`
    let score = 0, lives = 3;
    export function main(): void { while (${KEYS}) console.log(score++, lives--); }`);
  expect(image.map).toMatch(/^ {2}03\w{6} +main\/score$/m);
  expect(image.map).toMatch(/^ {2}03\w{6} +main\/lives$/m);
});
