import { Key } from "../../emulator/keys.ts";
import { LinkCable } from "../../emulator/link-cable.ts";
import { createEmulator } from "../../emulator/node.ts";
import { buildText, emulator, type Figure } from "../measure.ts";

export const title = "the link cable, on player 0, which has the most to do";

const FRAMES = 600;
const LATENCY_BUDGET = { name: "what the SDK allows itself", value: 3000 };

/** A floods the cable with messages, B asks for a match, L starts timing another interrupt, and Start reports. */
const PROGRAM = `
import { Interrupt, interrupts, Key, keys, link, LinkChannel, lockStep, nextFrame, Timer, TMCNT_L } from "gbats";
const PERIOD = 8191;
const channel = new LinkChannel<StaticArray<u8>>(0);
const message = new StaticArray<u8>(64);
let received: i32 = 0;
let longestWait: i32 = 0;
export function main(): void {
  link.open();
  while (true) {
    nextFrame();
    while (keys.held(Key.A) && channel.send(message)) {}
    while (channel.receive(message)) received += message.length;
    if (keys.held(Key.B)) lockStep.start();
    if (keys.pressed(Key.L)) {
      interrupts.on(Interrupt.Timer2, () => { longestWait = max<i32>(longestWait, (TMCNT_L.index(2).read() + PERIOD) & 0xffff); });
      new Timer(2).withPeriod(PERIOD).start();
    }
    if (keys.pressed(Key.Start)) console.log(received, lockStep.frame, longestWait);
  }
}`;

export async function measure(): Promise<Figure[]> {
  const emulators = [emulator, await createEmulator(), await createEmulator(), await createEmulator()];
  const roms = { auto: buildText(PROGRAM).image.rom, rom: buildText(PROGRAM, { code: "rom" }).image.rom };

  function play(players: number, keys: number, loss = 0, code: keyof typeof roms = "auto") {
    const consoles = emulators.slice(0, players);
    consoles.forEach((each, player) => {
      each.load(roms[code]);
      // Real consoles do not start their frames together.
      each.core.serial.runFor(player * 81_001);
    });
    const cable = new LinkCable(consoles);
    const run = (frames: number, held: number) => {
      for (const each of consoles) each.setKeys(held);
      cable.run({ frames });
    };
    run(20, 0);
    run(20, keys);
    run(20, keys | Key.Start);
    cable.loss = loss;
    const { cycles, idleCycles } = emulator;
    run(FRAMES - 20, keys);
    const busy = Math.round((emulator.cycles - cycles - (emulator.idleCycles - idleCycles)) / (FRAMES - 20));
    run(20, keys | Key.Start);
    const [before, after] = emulator.log.map(({ text }) => text.split(" ").map(Number));
    const framesPerKilobyte = Math.round((FRAMES * 1024 * (players - 1)) / (after[0] - before[0]));
    return { busy, framesPerKilobyte, stalls: FRAMES - (after[1] - before[1]), longestWait: after[2] };
  }

  return [2, 4].flatMap((players): Figure[] => {
    const name = (what: string) => `${players} consoles, ${what}`;
    const [flood, match] = [play(players, Key.A), play(players, Key.B)];
    const everything = Key.A | Key.B | Key.L;
    return [
      { name: name("idle"), value: play(players, 0).busy },
      { name: name("lock step"), value: match.busy },
      { name: name("lock step, --code rom"), value: play(players, Key.B, 0, "rom").busy },
      { name: name("all sending"), value: flood.busy },
      { name: name("a kilobyte from each"), value: flood.framesPerKilobyte, unit: "frames" },
      { name: name("the same, 1% lost"), value: play(players, Key.A, 0.01).framesPerKilobyte, unit: "frames" },
      { name: name(`stalls in ${FRAMES} frames`), value: match.stalls, unit: "frames" },
      { name: name("the same, 5% lost"), value: play(players, Key.B, 0.05).stalls, unit: "frames" },
      { name: name("another handler's wait"), value: play(players, everything).longestWait, against: LATENCY_BUDGET },
      {
        name: name("the same, --code rom"),
        value: play(players, everything, 0, "rom").longestWait,
        against: LATENCY_BUDGET,
      },
    ];
  });
}
