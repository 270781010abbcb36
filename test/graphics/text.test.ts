import { describe } from "vitest";
import { CLEAR, noise, png } from "../support/media.ts";
import { itShows, placed, stack } from "./scenes.ts";

// A font of 4×6 cells with no spacing, so that each line's place follows from its length.
const CHARACTERS = "abcdefghijklmnopqrstuvwxyz-.?あいう。「」";
const [WHITE, RED, GREEN, BLUE, YELLOW] = [0x7fff, 0x1f, 0x3e0, 0x7c00, 0x3ff];
const [FILL, BORDER, DIM] = [3 | (3 << 5) | (8 << 10), 24 | (24 << 5) | (29 << 10), 15 | (15 << 5) | (18 << 10)];
const isInk = (glyph, x, y) => glyph >= 0 && noise(glyph, x, y) % 3 > 0;
const line = (left, top, text, color = WHITE) =>
  placed(left, top, 4 * text.length, 6, (x, y) => (isInk(CHARACTERS.indexOf(text[x >> 2]), x & 3, y) ? color : CLEAR));
const lines = (left, top, ...texts) => texts.map((text, row) => line(left, top + 6 * row, text));
const frame = (left, top, width, height) =>
  placed(left, top, width, height, (x, y) => (x % (width - 1) && y % (height - 1) ? FILL : BORDER));
const arrow = (tipX, tipY, dx, dy) => (x, y) => {
  const back = (tipX - x) * dx + (tipY - y) * dy;
  return back >= 0 && back < 3 && Math.abs((tipX - x) * dy + (tipY - y) * dx) <= back ? YELLOW : CLEAR;
};
// Its glyph's outline is a column wide on each side, and lies over its neighbour's ink.
const outlined = (x) => (x % 3 === 1 ? WHITE : BLUE);

const program = {
  imports: "Align, colored, Dialogue, includeFont, Key, keys, Menu, Mode3, Mode4, screen, TextBox, TextLayer",
  setUp: `const font = includeFont("./font.png", { width: 4, height: 6, characters: "${CHARACTERS}", monospace: true });
    const outlined = includeFont("./outlined.png", { width: 3, height: 2, characters: "a", monospace: true, spacing: -2 });
    const layer = new TextLayer(), box = new TextBox(layer, 10, 20, 40, 30), menu = new Menu(layer, 100, 10);
    const dialogue = new Dialogue(layer, 8, 100, 56, 22);
    box.font = menu.font = dialogue.font = font;
    let letters = 0;
    function wait(frames: i32): void { for (let i = 0; i < frames; i++) nextFrame(); }
    function step(): void { nextFrame(); if (keys.pressed(Key.A)) console.log("the game saw A"); }
    function press(key: Key, frames: i32 = 0): void {
      console.log("keys " + key.toString()); while (!keys.held(key)) step();
      wait(frames); console.log("keys 0"); while (keys.held(key)) step();
    }
    function report(result: i32): void { console.log(result); }`,
  files: {
    "font.png": png(4 * CHARACTERS.length, 6, (x, y) => (isInk(x >> 2, x & 3, y) ? WHITE : CLEAR)),
    "outlined.png": png(3, 2, (x, y) => (y ? CLEAR : outlined(x))),
  },
};

const menuOf = (left, top, items, selected, { extra = 0, dim = -1 } = {}) => [
  arrow(left + 8, top + 7 + 6 * selected, 1, 0),
  ...items.map((item, row) =>
    line(left + 12, top + 5 + 6 * row, item, row === dim ? DIM : row === selected ? YELLOW : WHITE),
  ),
  frame(left, top, 17 + 4 * Math.max(...items.map((item) => item.length)) + extra, 10 + 6 * items.length),
];
const BOX = frame(8, 100, 56, 22);
const MORE = arrow(56, 116, 0, 1);

describe("text", () => {
  itShows(
    program,
    [
      [
        "is aligned line by line",
        `layer.drawText(50, 0, "ab\\nabcde", Color.WHITE, font, Align.Center);
         layer.drawText(50, 20, "ab\\n\\nabcde", Color.WHITE, font, Align.Right);`,
        stack(line(46, 0, "ab"), line(40, 6, "abcde"), line(42, 20, "ab"), line(30, 32, "abcde")),
      ],
      [
        "changes colour within a line, and back to the colour around it",
        `layer.clear(); const text = "a" + colored("b" + colored("c\\nd", Color.GREEN) + "e", Color.RED) + "f";
         layer.drawText(0, 0, text, Color.BLUE, font); console.log(font.measure(text));`,
        stack(
          line(0, 0, "a", BLUE),
          line(4, 0, "b", RED),
          line(8, 0, "c", GREEN),
          line(0, 6, "d", GREEN),
          line(4, 6, "e", RED),
          line(8, 6, "f", BLUE),
        ),
        ["12"],
      ],
      [
        "wraps at spaces and hyphens, cuts long words, and keeps Japanese punctuation in its place",
        `layer.clear();
         for (const text of ["ab cd  efg", "abcde fghij ", "a bc-de", "abcdefghijkl", "a\\n\\n b\\n", "あいうあい。あいう「あ」", "a\\u00a0b c\\u00a0d", ""]) {
           console.log("[" + font.wrap(text, 20).replaceAll("\\n", "|") + "]");
         }
         console.log(font.wrap("ab", 0).replace("\\n", "|"));
         layer.drawText(0, 0, font.wrap(colored("abcde", Color.RED) + " fg " + colored("hij", Color.BLUE), 20), Color.WHITE, font);`,
        stack(line(0, 0, "abcde", RED), line(0, 6, "fg"), line(0, 12, "hij", BLUE)),
        [
          "[ab cd|efg]",
          "[abcde|fghij]",
          "[a bc-|de]",
          "[abcde|fghij|kl]",
          "[a|| b|]",
          "[あいうあ|い。あいう|「あ」]",
          "[a\u00a0b|c\u00a0d]",
          "[]",
          "a|b",
        ],
      ],
      [
        "reuses the palette's entries for colours that are gone",
        `layer.clear(); layer.drawText(0, 0, "a", Color.RED, font);
         for (let i = 1; i <= 40; i++) layer.drawText(4, 0, "b", new Color(i << 5), font);`,
        stack(line(0, 0, "a", RED), line(4, 0, "b", 40 << 5)),
      ],
      [
        "fills a box as far as it goes",
        'layer.clear(); box.show("z"); box.show("one two three four five six seven eight nine ten eleven");',
        stack(...lines(10, 20, "one two", "three four", "five six", "seven", "eight nine")),
      ],
      [
        "is centred in a framed box",
        'box.framed = true; box.align = Align.Center; box.lineGap = 2; box.show("one two six");',
        stack(line(16, 25, "one two"), line(24, 33, "six"), frame(10, 20, 40, 30)),
      ],
      [
        "is typed at its speed",
        `box.framed = false; box.align = Align.Left; box.lineGap = 0;
         box.type("one " + colored("two", Color.RED) + " three", 20).then(report); wait(17);`,
        stack(line(10, 20, "one"), line(26, 20, "tw", RED)),
        [],
      ],
      ["to its end", "wait(17);", stack(line(10, 20, "one"), line(26, 20, "two", RED), line(10, 26, "three")), ["0"]],
      [
        "is typed with an outline as it is drawn whole",
        'box.font = outlined; box.show("aaa"); layer.drawText(10, 10, "aaa", Color.WHITE, outlined);',
        stack(...[10, 20].map((top) => placed(10, top, 5, 1, (x) => (x % 4 ? WHITE : BLUE)))),
      ],
      [
        "opens a menu",
        `layer.clear(); menu.onSelect = (index) => console.log("at " + index.toString()); menu.isEnabled = (index) => index != 2;
         menu.choose(["new", "load", "quit"]).then(report);`,
        stack(...menuOf(100, 10, ["new", "load", "quit"], 0, { dim: 2 })),
        ["at 0"],
      ],
      [
        "whose cursor goes round, and cannot choose what is disabled",
        "press(Key.Up); press(Key.A); press(Key.Up);",
        stack(...menuOf(100, 10, ["new", "load", "quit"], 1, { dim: 2 })),
        ["at 2", "at 1"],
      ],
      [
        "and which closes with a choice that the game does not see as a press",
        "press(Key.A); press(Key.A);",
        stack(),
        ["1", "the game saw A"],
      ],
      [
        "scrolls a long menu, stops a held key at its end, and keeps it on the screen",
        `menu.onSelect = null; menu.isEnabled = null; menu.rows = 2; menu.x = 239; menu.y = 159;
         menu.choose(["a", "b", "c", "d"]).then(report); press(Key.Down, 40); press(Key.Up); press(Key.Up);`,
        stack(arrow(232, 143, 0, -1), arrow(232, 154, 0, 1), ...menuOf(212, 138, ["b", "c"], 0, { extra: 7 })),
      ],
      ["cancels a menu with B", "press(Key.B); console.log(menu.isOpen);", stack(), ["-1", "false"]],
      [
        "types a dialogue's first page",
        `dialogue.onLetter = (): void => { letters++; };
         dialogue.say("one two " + colored("three four five", Color.RED)).then(report);
         dialogue.ask("yes or no?", ["yes", "no"], "ann").then((choice) => { report(choice); dialogue.say("bye"); });
         wait(40); console.log(letters);`,
        stack(line(13, 105, "one two"), line(13, 111, "three four", RED), MORE, BOX),
        ["15"],
      ],
      [
        "turns the page with A, and hurries it with another",
        "dialogue.speed = 1; press(Key.A); press(Key.A); dialogue.speed = 60;",
        stack(line(13, 105, "five", RED), MORE, BOX),
        [],
      ],
      [
        "goes on to a question, with its speaker and choices",
        "press(Key.B); wait(20); press(Key.Down); press(Key.B);",
        stack(line(13, 105, "ann", YELLOW), line(13, 111, "yes or no?"), BOX, ...menuOf(35, 76, ["yes", "no"], 1)),
        ["0"],
      ],
      ["gives the answer", "press(Key.A); wait(5);", stack(line(13, 105, "bye"), MORE, BOX), ["1"]],
      [
        "and closes",
        "console.log(dialogue.isOpen); press(Key.A); console.log(dialogue.isOpen);",
        stack(),
        ["true", "false"],
      ],
      [
        "closes a dialogue with all that is queued",
        'dialogue.ask("", ["a"]).then(report); dialogue.say("b").then(report); wait(3); dialogue.close();',
        stack(),
        ["-1", "-1"],
      ],
      [
        "cancels what was on a layer that is disposed of, and has colours and alignment on a bitmap",
        `dialogue.say("abc").then(report); menu.choose(["a"]).then(report); box.type("aaaaaaaa").then(report); wait(2);
         Mode3.show(); Mode3.clear(Color.BLACK); Mode3.drawText(20, 0, "a" + colored("b", Color.RED), Color.GREEN, font, Align.Right); wait(2);`,
        stack(line(12, 0, "a", GREEN), line(16, 0, "b", RED)),
        ["-1", "-1", "-1"],
      ],
      [
        "keeps to one index in Mode 4",
        `Mode4.show(); Mode4.setColor(3, Color.BLUE); Mode4.clear(0);
         Mode4.drawText(0, 0, "a" + colored("b", Color.RED), 3, font); Mode4.flip();`,
        stack(line(0, 0, "ab", BLUE)),
      ],
    ],
    [
      ["does not lie within its text layer", "new TextBox(new TextLayer(0, 16), 0, 8, 100, 16);"],
      ["at least one item", "const none: string[] = []; menu.choose(none);"],
    ],
  );
});
