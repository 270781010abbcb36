import { beforeAll, describe, expect, it } from "vitest";
import { buildError, buildSource } from "../support/build.ts";
import { NATIVE_MGBA, runNativeLinked } from "../support/native-mgba.ts";
import { Random } from "../support/random.ts";
import { runRom } from "../support/run.ts";
import { itWith } from "../support/tools.ts";
import { sine, wavFile } from "../support/wav.ts";
import { linkUp, linesOf } from "./consoles.ts";

// While A is held it sends numbered messages as fast as it may: objects, and every third an array of some length.
const PROGRAM = `
import { cycleCounter, fixed, Fixed, includeMusic, includeSound, interrupts, Key, keys, link, LinkChannel, nextFrame } from "gbats";
import { TMCNT_H } from "gbats";

class Move {
  serial: i32 = 0;
  x: i16 = 0;
  fires: boolean = false;
  speed: Fixed = fixed(0);
}

const tone = includeSound("./tone.wav");
const song = includeMusic("./song.mod");
const moves = new LinkChannel<Move>(0);
const lists = new LinkChannel<u8[]>(63);
const move = new Move();
const list: u8[] = new Array<u8>(256).fill(0);
const LENGTHS = [2, 256, 15, 16, 3, 30, 8];
let serial: i32 = 0;

function sendNext(): boolean {
  if (serial % 3 == 2) {
    const bytes: u8[] = [serial as u8, (serial >> 8) as u8];
    while (bytes.length < LENGTHS[serial % 7]) bytes.push((serial & 1 ? 0 : bytes.length * 7 + link.player) as u8);
    return lists.send(bytes);
  }
  move.serial = serial;
  move.x = (-serial - link.player) as i16;
  move.fires = (serial & 1) == 1;
  move.speed = fixed(serial).div(4);
  return moves.send(move);
}

function spend(cycles: u32): void {
  cycleCounter.start();
  while (cycleCounter.read() < cycles) {}
}

export function main(): void {
  link.open();
  while (true) {
    nextFrame();
    for (let player = 0; player < 4; player++) {
      if (link.left(player)) console.log("event left", player, link.isConnected(player));
      if (link.joined(player)) console.log("event joined", player);
    }
    if (keys.pressed(Key.Up)) console.log("state", link.player, link.playerCount, serial);
    if (keys.pressed(Key.Down)) {
      song.play();
      for (let voice = 0; voice < 8; voice++) tone.loop(4);
    }
    if (keys.pressed(Key.Select)) link.close();
    if (keys.pressed(Key.Start)) link.open();
    if (keys.pressed(Key.Right)) link.open(3);
    if (keys.pressed(Key.Left)) console.log("timers", TMCNT_H.index(1).read().enabled, TMCNT_H.index(3).read().enabled);
    if (keys.held(Key.B)) interrupts.critical(() => spend(30000));
    if (keys.pressed(Key.L)) spend(50 * 280896);
    while (keys.held(Key.A) && sendNext()) serial++;
    if (keys.held(Key.R)) continue;
    while (lists.receive(list)) console.log("list", lists.sender, lists.size, digest(lists.size));
    while (moves.receive(move)) console.log("move", moves.sender, move.serial, move.x, move.fires, move.speed.mul(4).floor());
  }
}

function digest(size: i32): string {
  let sum: i32 = 0;
  for (let index = 2; index < size; index++) sum += list[index] * index;
  return \`\${list[0] + 256 * list[1]} \${sum}\`;
}`;

function expectedLine(sender, serial) {
  if (serial % 3 !== 2) return `move ${sender} ${serial} ${-serial - sender} ${serial % 2 === 1} ${serial}`;
  const size = [2, 256, 15, 16, 3, 30, 8][serial % 7];
  let sum = 0;
  for (let index = 2; index < size; index++) sum += (serial & 1 ? 0 : (index * 7 + sender) & 255) * index;
  return `list ${sender} ${size} ${serial} ${sum}`;
}

/** The serial numbers that a log has from `sender`, having checked that each is whole and in its channel's order. */
function serialsIn(log, sender) {
  const channels = ["move", "list"].map((word) => {
    const lines = log.filter((line) => line.startsWith(`${word} ${sender} `));
    const serials = lines.map((line) => Number(line.split(" ")[word === "move" ? 2 : 3]));
    expect(lines).toEqual(serials.map((serial) => expectedLine(sender, serial)));
    expect(serials.filter((serial, index) => serial <= serials[index - 1])).toEqual([]);
    return serials;
  });
  return channels.flat().sort((a, b) => a - b);
}

const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const sentBy = (log) => Number(linesOf(log, "state").at(-1).split(" ")[2]);

/** Every console got all that each other one had sent by its last press of Up. */
function expectAllDelivered(logs, players = range(0, logs.length)) {
  for (const sender of players) {
    expect(sentBy(logs[sender])).toBeGreaterThan(10);
    for (const receiver of players) {
      expect(serialsIn(logs[receiver], sender)).toEqual(receiver === sender ? [] : range(0, sentBy(logs[sender])));
    }
  }
}

const eventsOf = (log) => linesOf(log, "event");
const losses = (logs) => logs.flatMap(eventsOf).filter((line) => line.startsWith("left"));

/** A module of eight channels, each of which plays a new note of one looped wave in every row. */
function song() {
  const header = Buffer.alloc(1084);
  header.writeUInt16BE(16, 42);
  header.writeUInt8(40, 45);
  header.writeUInt16BE(16, 48);
  header.writeUInt8(1, 950);
  header.write("8CHN", 1080);
  const periods = [428, 339, 285, 214, 170];
  const notes = range(0, 64 * 8).flatMap((index) => [periods[index % 5] >> 8, periods[index % 5] & 255, 0x10, 0]);
  const wave = range(0, 32).map((index) => Math.round(100 * Math.sin((index * Math.PI) / 16)));
  return Buffer.concat([header, Buffer.from(notes), Buffer.from(wave)]);
}

let image;
beforeAll(async () => {
  ({ image } = await buildSource({ "main.ts": PROGRAM, "tone.wav": wavFile(0.2, sine(440)), "song.mod": song() }));
});

describe("typed messages", () => {
  it.each([2, 3, 4])("pass among %i consoles, each of which knows its number", (players) => {
    const { run, logs } = linkUp(image, players, { strict: players === 2 });
    run({ frames: 90, keys: Array(players).fill("10-30:a, 85:up") });
    expectAllDelivered(logs());
    logs().forEach((log, player) => {
      expect(linesOf(log, "state")[0]).toMatch(RegExp(`^${player} ${players} `));
      const others = range(0, players).filter((other) => other !== player);
      expect(eventsOf(log).sort()).toEqual(others.map((other) => `joined ${other}`));
    });
  });

  itWith(NATIVE_MGBA, "pass through the lock-step driver of native mGBA, while music plays", () => {
    for (const players of [2, 4]) {
      const logs = runNativeLinked(image.rom, 100, Array(players).fill("5:down, 15-35:a, 95:up"));
      expectAllDelivered(logs);
      logs.forEach((log, player) => expect(linesOf(log, "state")[0]).toMatch(RegExp(`^${player} ${players} `)));
    }
  });

  it.each([
    [2, 0.1],
    [4, 0.04],
  ])("survive on %i consoles that miss %d of the transfers, and get others damaged", (players, loss) => {
    const { cable, run, logs } = linkUp(image, players);
    const random = new Random(players);
    run({ frames: 10 });
    cable.loss = loss;
    cable.tamper = (words) =>
      words.map((word) => {
        if (!random.chance(0.02)) return word;
        return random.chance(0.5) ? word ^ (1 << random.below(16)) : random.below(0x10000);
      });
    run({ frames: 200, keys: Array(players).fill("10-:a") });
    expect(serialsIn(logs()[0], 1).length).toBeGreaterThan(10);
    cable.loss = 0;
    cable.tamper = undefined;
    run({ frames: 70, keys: Array(players).fill("275:up") });
    expectAllDelivered(logs());
    expect(losses(logs())).toEqual([]);
  });

  it("survive a frame that lasts a second, and interrupts held off in every frame", () => {
    const { run, logs } = linkUp(image, 3);
    run({ frames: 190, keys: ["10-110:a+b, 185:up", "10-110:a, 20:l, 185:up", "10-110:a+b, 185:up"] });
    expectAllDelivered(logs());
    expect(losses(logs())).toEqual([]);
  });

  it("wait for a console that is not reading, and `send` says when there is no more room", () => {
    const { run, logs } = linkUp(image, 2);
    run({ frames: 150, keys: ["10-100:a, 60:up, 90:up, 145:up", "10-20:a, 5-95:r, 145:up"] });
    const [early, late] = linesOf(logs()[0], "state");
    expect(late).toBe(early);
    expectAllDelivered(logs());
  });

  it("leave music and eight voices just as they are without a cable", () => {
    const listen = (isPlugged) => {
      const { cable, run, logs } = linkUp(image, 4);
      cable.unplug(0);
      run({ frames: 15, keys: Array(4).fill("8:down") });
      if (isPlugged) cable.plug(0);
      const sound = cable.consoles[0].recordAudio(() => run({ frames: 90, keys: Array(4).fill("25-45:a, 100:up") }));
      if (isPlugged) expectAllDelivered(logs());
      return sound;
    };
    const [linked, alone] = [listen(true), listen(false)];
    expect(Math.max(...alone.subarray(-2000))).toBeGreaterThan(5000);
    // mGBA may move the edge between two samples a little, when other events fall beside it, and so skip one.
    // That spoils 4 of these levels. A late restart of the sound's DMA would spoil 16 samples, or 57 levels, together.
    const isNear = (level, index) => [-4, -2, 0, 2, 4].some((offset) => alone[index + offset] === level);
    const spoilt = [...linked.subarray(0, 90_000).keys()].filter((index) => !isNear(linked[index], index));
    expect(spoilt.filter((index, nth) => spoilt[nth + 8] < index + 500)).toEqual([]);
    expect(spoilt.length).toBeLessThan(90);
  });
});

describe("the consoles on the cable", () => {
  it("take in a late joiner, who gets all that is sent from then on, while the others lose nothing", () => {
    const { cable, run, logs } = linkUp(image, 4);
    const keys = Array(4).fill("10-80:a, 140:up");
    cable.unplug(2);
    run({ frames: 30, keys });
    cable.plug(2);
    run({ frames: 115, keys });
    expectAllDelivered(logs(), [0, 1]);
    for (const sender of [0, 1]) {
      const serials = serialsIn(logs()[3], sender);
      expect(serials[0]).toBeGreaterThan(10);
      expect(serials).toEqual(range(serials[0], sentBy(logs()[sender])));
    }
    expect(logs().map((log) => linesOf(log, "state")[0].slice(0, 3))).toEqual(["0 4", "1 4", "2 4", "3 4"]);
    expect(losses(logs())).toEqual([]);
  });

  it("ride out a cable that is pulled for a moment", () => {
    const { cable, run, logs } = linkUp(image, 2);
    const keys = Array(2).fill("10-45:a, 80:up");
    run({ frames: 20, keys });
    cable.unplug(1);
    run({ frames: 20, keys });
    cable.plug(1);
    run({ frames: 45, keys });
    expectAllDelivered(logs());
    expect(losses(logs())).toEqual([]);
  });

  it("tell of a pulled cable in about half a second, and connect again when it is back", () => {
    const { cable, run, logs } = linkUp(image, 3);
    const keys = Array(3).fill("10-80:a, 58:up, 135:up");
    run({ frames: 20, keys });
    cable.unplug(2);
    run({ frames: 35, keys });
    expect(logs().map((log) => losses([log]).sort())).toEqual([
      ["left 2 false"],
      ["left 2 false"],
      ["left 0 false", "left 1 false"],
    ]);
    run({ frames: 10, keys });
    cable.plug(2);
    run({ frames: 75, keys });
    expect(logs().map((log) => linesOf(log, "state").map((line) => line.slice(0, 3)))).toEqual([
      ["0 2", "0 3"],
      ["1 2", "1 3"],
      ["2 1", "2 3"],
    ]);
    expectAllDelivered(logs(), [0, 1]);
    expect(serialsIn(logs()[2], 0).at(-1)).toBe(sentBy(logs()[0]) - 1);
    expect(serialsIn(logs()[0], 2).at(-1)).toBe(sentBy(logs()[2]) - 1);
  });

  it.each([0, 1])("tell that player %i was switched off and on, however quickly", (player) => {
    const { boot, run, logs } = linkUp(image, 2);
    run({ frames: 25, keys: Array(2).fill("10-:a") });
    const before = logs()[1 - player].length;
    boot(player);
    run({ frames: 60, keys: player === 0 ? ["15-25:a, 55:up", ""] : ["", "15-25:a, 55:up"] });
    const log = logs()[1 - player].slice(before);
    expect(eventsOf(log).map((line) => line.replace(/ (true|false)/, ""))).toEqual([
      `left ${player}`,
      `joined ${player}`,
    ]);
    const afresh = log.slice(log.indexOf(`event joined ${player}`) + 1);
    expect(serialsIn(afresh, player)).toEqual(range(0, sentBy(logs()[player])));
  });

  it("carry on past one that closes its link, which can open it again", () => {
    const { run, logs } = linkUp(image, 3);
    run({ frames: 125, keys: ["10-70:a, 120:up", "15:select, 60:start", "10-70:a, 120:up"] });
    expectAllDelivered(logs(), [0, 2]);
    expect(eventsOf(logs()[0]).filter((line) => line.includes(" 1"))).toEqual(["joined 1", "left 1 false", "joined 1"]);
  });
});

it("a console with no cable is alone and sends nothing, and runs only the timer that it was given", () => {
  const keys = "3-6:a, 8:up+left, 12:select, 16:left, 20:right, 24:left";
  expect(runRom(image.rom, { frames: 30, keys, strict: true }).log).toEqual([
    "state 0 1 0",
    "timers true false",
    "timers false false",
    "timers false true",
  ]);
});

it("runs on another timer", () => {
  const { run, logs } = linkUp(image, 2);
  run({ frames: 70, keys: Array(2).fill("3:select, 7:right, 20-30:a, 65:up") });
  expectAllDelivered(logs());
});

it("refuses at build time a message that holds a string", async () => {
  const source = `import { LinkChannel } from "gbats";
    class Chat { text: string = ""; }
    new LinkChannel<Chat>(0).send(new Chat());`;
  expect(await buildError(source)).toMatch(/^main.ts:3:.*sent.*no strings, arrays or objects/);
});

it("refuses at build time an array of other elements than the channel's", async () => {
  const source = `import { LinkChannel } from "gbats";
    const codes = [1, 2, 3].map((n) => n * 70000);
    new LinkChannel<u16[]>(0).send(codes);`;
  expect(await buildError(source)).toMatch(/^main.ts:3:.*declare it with the channel's type/);
});
