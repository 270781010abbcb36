// Format 2, against an encoder and expectations that are written here from docs/saves.md.
import { crc32 } from "node:zlib";
import { beforeAll, expect, it } from "vitest";
import { packageRoot } from "../../support/package-root.ts";
import { buildSource } from "../support/build.ts";
import { emulator, runRom } from "../support/run.ts";

const listed = (...names) => JSON.stringify(names.map((name) => String.fromCharCode(name.length + 1) + name).join(""));

const SOURCE = `import { Key, keys, SaveSlot, Sram } from "gbats";
  import { SavedKind, SaveReader } from "${packageRoot}/sdk/save/reader";
  import { Packing } from "${packageRoot}/sdk/save/tags";
  import { SaveWriter } from "${packageRoot}/sdk/save/writer";
  const slot = new SaveSlot(new Sram());
  const GAME = ${listed("", "name", "bag", "seen", "flags", "tiles", "numbers")};
  const ITEM = ${listed("Item", "id", "note")};
  const tiles: StaticArray<i16> = [-300, 7];

  function write(capacity: i32): SaveWriter {
    const writer = new SaveWriter(capacity);
    writer.beginObject(GAME);
    writer.writeString("Zoë \\ud83d");
    writer.beginArray(2);
    writer.beginObject(ITEM); writer.writeInteger(5); writer.writeNull();
    writer.beginObject(ITEM); writer.writeInteger(-200); writer.writeUndefined();
    writer.beginSet(1); writer.writeBoolean(true);
    writer.beginMap(1); writer.writeString(""); writer.writeBoolean(false);
    writer.beginPacked(Packing.I16, 2); writer.writeBits(tiles[0] as u64, 2); writer.writeBits(7, 2);
    writer.beginArray(7);
    writer.writeF64(300); writer.writeF64(-0.0); writer.writeF64(0.1); writer.writeF32(1.5);
    writer.writeFixed(-6144, 12); writer.writeUnsigned(~(0 as u64)); writer.writeInteger(i64.MIN_VALUE);
    return writer;
  }

  /** Shows any value, but for fields named "old", and reads each number in three ways. */
  function show(reader: SaveReader): string {
    const kind = reader.kind;
    if (kind == SavedKind.Boolean) return reader.readBoolean(false) ? "true" : "false";
    if (kind == SavedKind.String) return "'" + reader.readString("?") + "'";
    if (kind == SavedKind.Number) {
      const whole = reader.fork().readInteger(-1), raw = reader.fork().readFixed(-1, 8);
      return reader.readF64(-1).toString() + "/" + whole.toString() + "/" + raw.toString();
    }
    let text = reader.isInstance("Item") ? "Item" : "";
    if (kind == SavedKind.Object) {
      for (let field = reader.beginObject(); field > 0; field = reader.nextField(field)) {
        if (!reader.isNamed(field, "old")) text += " " + reader.nameOf(field) + "=" + show(reader);
        else if (reader.readBoolean(true)) text += " kept";
      }
      return "{" + text + "}";
    }
    const count = kind == SavedKind.Map ? 2 * reader.beginMap() : reader.beginArray();
    if (count < 0) return kind == SavedKind.Null ? "null" : "undefined";
    for (let index = 0; index < count; index++) text += " " + show(reader);
    return "[" + text + "]";
  }

  export function main(): void {
    keys.poll();
    if (keys.held(Key.A)) {
      console.log("saving");
      console.log(slot.saveWritten(write(slot.capacity), 3));
    } else if (keys.held(Key.B)) {
      console.log(slot.saveWritten(write(40), 3));
      const plain = new SaveWriter(slot.capacity);
      plain.beginPlain();
      plain.writePlain(200, 1); plain.writePlain(-5 as i64 as u64, 4); plain.writePlain(7, 2);
      console.log(slot.saveWritten(plain, 3));
    } else {
      const reader = slot.openSaved(3);
      if (reader == null) console.log("empty");
      else if (reader.format == 2) console.log(show(reader), slot.load(tiles, 3));
      else console.log([Packing.U8, Packing.I32, Packing.I16, Packing.I32].map((it) => reader.beginPlain(it) ? reader.readFixed(0, 0) : 9).join(" "));
    }
    console.log("done");
  }`;

const count = (n) => (BigInt(n) < 128n ? [Number(n)] : [Number(BigInt(n) % 128n) + 128, ...count(BigInt(n) / 128n)]);
const text = (s) => [s.length + 1, ...s.split("").map((unit) => unit.charCodeAt(0))].flatMap(count);
const shape = (...names) => [14, 0, ...names.flatMap(text), 0];
const bytesOf = (array) => [...new Uint8Array(array.buffer)];
const f64 = (value) => [8, ...bytesOf(Float64Array.of(value))];

const HEAD = [...shape("", "name", "bag", "seen", "flags", "tiles", "numbers"), 9, ...text("Zoë \ud83d"), 10, 2];
const WRITTEN = [
  HEAD,
  [...shape("Item", "id", "note"), 133, 1, 14, ...count(HEAD.length + 2), 5, ...count(199), 0],
  [12, 1, 3, 13, 1, 9, ...text(""), 2, 11, 0x12, 2, ...bytesOf(Int16Array.of(-300, 7))],
  [10, 7, 4, ...count(300), ...f64(-0), ...f64(0.1), 7, ...bytesOf(Float32Array.of(1.5)), 6, 12, ...count(12287)],
  [4, ...count(2n ** 64n - 1n), 5, ...count(2n ** 63n - 1n)],
].flat();
const SHOWN =
  "{ name='Zoë \ufffd' bag=[ {Item id=5/5/1280 note=null} {Item id=-200/-200/-51200 note=undefined}] seen=[ true]" +
  " flags=[ '' false] tiles=[ -300/-300/-76800 7/7/1792] numbers=[ 300/300/76800 0/0/0 0.1/0/25 1.5/1/384 -1.5/-1/-384" +
  " 18446744073709552000/-1/-256 -9223372036854776000/-9223372036854775808/0]} false";

function saveOf(format, data) {
  const header = Buffer.from([...Buffer.from("GTS"), format, 3, 0, data.length & 255, data.length >> 8, 1, 0, 0, 0]);
  const save = Buffer.alloc(0x8000, 0xff);
  save.set([...header, ...bytesOf(Uint32Array.of(crc32(Buffer.from(data), crc32(header)))), ...data]);
  return save;
}

const PLAIN = [200, 0, 0, 0, 0xfb, 0xff, 0xff, 0xff, 7, 0];

let rom;
beforeAll(async () => {
  rom = (await buildSource(SOURCE)).image.rom;
});

const play = (save, key = "") => runRom(rom, { save, until: "done", keys: key && `0-:${key}`, dirty: false });
const look = (save) => play(save).log.slice(0, -1).join("");

it("writes the documented bytes, and reads them back", () => {
  expect(play(undefined, "a").log).toEqual(["saving", "true", "done"]);
  expect(Buffer.from(emulator.saveData()).equals(saveOf(2, WRITTEN))).toBe(true);
  expect(look(saveOf(2, WRITTEN))).toBe(SHOWN);
});

it("passes over a field of another kind, whatever is in it", () => {
  // The shape of the first object is defined inside what is skipped.
  const inner = [10, 2, ...shape("", "x"), 11, 0x28, 1, ...f64(1).slice(1), 13, 1, 9, ...text("é".repeat(70)), 12, 0];
  const head = shape("", "old", "again");
  const long = "long ".repeat(20);
  expect(look(saveOf(2, [...head, ...inner, 14, head.length + 4, 9, ...text(long)]))).toBe(
    `{ kept again={ x='${long}'}} false`,
  );
});

it("reads numbers of every packing and size as integers, fixed-point numbers and floats", () => {
  const arrays = [
    [0x01, Uint8Array.of(255)],
    [0x11, Int8Array.of(-128)],
    [0x02, Uint16Array.of(65535)],
    [0x04, Uint32Array.of(2 ** 32 - 1)],
    [0x14, Int32Array.of(-(2 ** 31))],
    [0x18, BigInt64Array.of(-(2n ** 40n))],
    [0x24, Float32Array.of(-2.75, 2 ** 40, Infinity)],
    [0x28, Float64Array.of(1e15 + 0.5, -1e-300, 5e-324, NaN, 2 ** 70)],
  ];
  const cut = (bits, value) => (Number.isFinite(value) ? BigInt.asIntN(bits, BigInt(Math.trunc(value))) : 0);
  const shown = (value) => ` ${value}/${cut(64, value)}/${cut(32, value * 256)}`;
  const data = arrays.flatMap(([packing, array]) => [11, packing, array.length, ...bytesOf(array)]);
  expect(look(saveOf(2, [10, arrays.length, ...data]))).toBe(
    `[${arrays.map(([, array]) => ` [${Array.from(array, Number).map(shown).join("")}]`).join("")}] false`,
  );
});

it("survives data that is cut short or changed under a right checksum", () => {
  for (let at = 0; at < WRITTEN.length; at += 5) {
    const changed = WRITTEN.with(at, (at * 37 + 11) % (at % 2 ? 256 : 16));
    for (const data of [WRITTEN.slice(0, at), changed]) expect(play(saveOf(2, data)).stop).toBe("until");
  }
  expect(look(saveOf(3, WRITTEN))).toBe("empty");
});

it("keeps the old save if the new is too large, and still reads and writes format 1", () => {
  expect(play(undefined, "b").log).toEqual([expect.stringMatching(/^not saved: .* capacity/), "false", "true", "done"]);
  expect(Buffer.from(emulator.saveData()).equals(saveOf(1, PLAIN))).toBe(true);
  expect(look(saveOf(1, PLAIN))).toBe("200 -5 7 9");
});

it("holds the save of format 1 or that of format 2, whenever the power is cut", () => {
  const states = [saveOf(1, PLAIN)];
  runRom(rom, { save: new Uint8Array(states[0]), keys: "0-:a", frames: 0, dirty: false });
  emulator.core.intercept("store8", (store) => (self, address, value, cycles) => {
    if (address >>> 24 === 0x0e)
      states.push(Buffer.from(states.at(-1)).fill(value, address & 0x7fff, (address & 0x7fff) + 1));
    return store(self, address, value, cycles);
  });
  emulator.run({ frames: 60, until: "done", keys: "0-:a" });
  expect(states).toHaveLength(1 + WRITTEN.length + 16);
  // Every cut in the header, and every eighth in the data before it.
  const cuts = states.filter((_, index) => index % 8 === 0 || index >= WRITTEN.length);
  expect(cuts.map(look)).toEqual([...Array(cuts.length - 1).fill("200 -5 7 9"), SHOWN]);
});
