import { expect, it } from "vitest";
import { Key } from "../../emulator/keys.ts";
import { artOf, useExample } from "./example.ts";

const COLUMNS = 6;
const CARDS = Array.from({ length: 18 }, (_, card) => card);
const { play } = useExample("memory", { frames: 25, keys: "10:start" });

it("plays memory to the end, by looking at the cards", () => {
  const { emulator } = play({ frames: 20, keys: "10:start" });
  const art = artOf("memory/cards.png");
  /** Which picture a card shows, judged by a part that the hand does not cover. */
  const pictureOf = (card) => {
    const screen = emulator.screen();
    const [left, top] = [24 + (card % COLUMNS) * 32, 40 + Math.floor(card / COLUMNS) * 32];
    const points = Array.from({ length: 20 * 12 }, (_, index) => [6 + (index % 20), 6 + Math.floor(index / 20)]);
    const shows = (picture) => points.every(([x, y]) => screen.colorAt(left + x, top + y) === art(picture * 32 + x, y));
    return CARDS.findIndex(shows);
  };
  const tap = (key, wait) => {
    emulator.setKeys(key);
    emulator.run({ frames: 1 });
    emulator.setKeys(0);
    emulator.run({ frames: wait });
  };
  let hand = 0;
  const turn = (card) => {
    for (; hand % COLUMNS < card % COLUMNS; hand++) tap(Key.Right, 1);
    for (; hand % COLUMNS > card % COLUMNS; hand--) tap(Key.Left, 1);
    for (; hand < card; hand += COLUMNS) tap(Key.Down, 1);
    for (; hand > card; hand -= COLUMNS) tap(Key.Up, 1);
    tap(Key.A, 12);
    return pictureOf(card);
  };

  expect(CARDS.map(pictureOf)).toEqual(CARDS.map(() => 0));
  const faces = CARDS.map((card) => {
    const face = turn(card);
    if (card % 2 === 1) emulator.run({ frames: 50 });
    return face;
  });
  expect(faces.toSorted()).toEqual(CARDS.map((card) => 1 + (card >> 1)));
  const left = CARDS.filter((card) => faces[card] !== faces[card ^ 1]);
  expect(CARDS.filter((card) => pictureOf(card) === 0)).toEqual(left);

  for (const card of left.toSorted((a, b) => faces[a] - faces[b])) turn(card);
  expect(CARDS.map(pictureOf)).toEqual(faces);
  expect(emulator.log.at(-1).text).toBe(`All found in ${9 + left.length / 2} turns! Press Start`);
  expect([emulator.panic, emulator.faults]).toEqual([undefined, []]);
});
