// Memory: turn two cards with A, and find all nine pairs.
// Cards at rest are tiles of a background. One that is turning is a sprite, from the same picture.
import { Background, Color, includeBackground, includeSprites, includeTiles, TextLayer, TileGrid } from "gbats";
import { clamp, Key, keys, nextFrame, Note, random, Sprite, square1 } from "gbats";

const COLUMNS = 6;
const ROWS = 3;
const PAIRS = (COLUMNS * ROWS) / 2;
const SIZE = 32;
const LEFT = 24;
const TOP = 40;
/** The first picture of cards.png. The faces follow it. */
const BACK = 0;

new Background(includeBackground("./table.png"));
const board = new TileGrid(includeTiles("./cards.png", { width: SIZE, height: SIZE }), 8, 5);
const text = new TextLayer(8, 24);
const turningCard = new Sprite(includeSprites("./cards.png", { width: SIZE }));
const hand = includeSprites("./hand.png");

class Card {
  constructor(
    readonly column: number,
    readonly row: number,
    readonly face: number,
  ) {}

  get isFaceUp() {
    return board.get(this.column, this.row) !== BACK;
  }

  /** Narrows the card to its edge, and widens it again with the other side up. */
  turn() {
    const before = board.get(this.column, this.row);
    const after = before === BACK ? this.face : BACK;
    board.set(this.column, this.row, -1);
    for (let width = -7; width <= 7; width += 2) {
      turningCard.frame = width < 0 ? before : after;
      turningCard.stretch(0, (Math.abs(width) as fx32) / 8, 1);
      turningCard.draw(LEFT + this.column * SIZE, TOP + this.row * SIZE);
      endFrame();
    }
    board.set(this.column, this.row, after);
  }
}

const cards: Card[] = [];
let column = 0;
let row = 0;

function endFrame() {
  hand.draw(LEFT + column * SIZE + 16, TOP + row * SIZE + 20);
  nextFrame();
}

function say(message: string) {
  text.clear();
  text.drawText(LEFT + 4, 21, message, Color.hex(0x184038));
  text.drawText(LEFT + 3, 20, message, Color.hex(0xfff8e8));
  console.log(message);
}

function deal() {
  const faces: number[] = [];
  for (let index = 0; index < 2 * PAIRS; index++) faces.push(1 + (index % PAIRS));
  random.shuffle(faces);
  cards.length = 0;
  for (const face of faces) cards.push(new Card(cards.length % COLUMNS, Math.floor(cards.length / COLUMNS), face));
  for (const card of cards) board.set(card.column, card.row, BACK);
}

/** Lets the player move the hand until they turn a card over. */
function pick() {
  while (true) {
    endFrame();
    if (keys.repeated(Key.Left | Key.Right)) column = clamp(column + keys.axisX(), 0, COLUMNS - 1);
    if (keys.repeated(Key.Up | Key.Down)) row = clamp(row + keys.axisY(), 0, ROWS - 1);
    const card = cards[row * COLUMNS + column];
    if (keys.pressed(Key.A) && !card.isFaceUp) {
      card.turn();
      return card;
    }
  }
}

function play() {
  let turns: i32 = 0;
  for (let pairs = 0; pairs < PAIRS; turns++) {
    say(`Pairs ${pairs} of ${PAIRS}     Turns ${turns}`);
    const first = pick();
    const second = pick();
    if (first.face === second.face) {
      pairs++;
      square1.playTune([Note.E5, Note.A5], 5);
    } else {
      for (let frame = 0; frame < 30; frame++) endFrame();
      first.turn();
      second.turn();
    }
  }
  say(`All found in ${turns} turns! Press Start`);
}

export function main() {
  board.scrollTo(-LEFT, -TOP);
  say("Memory. Press Start");
  while (true) {
    while (!keys.pressed(Key.Start)) {
      random.stir();
      nextFrame();
    }
    deal();
    play();
  }
}
