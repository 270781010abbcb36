enum Suit { Hearts, Spades = 5, Clubs }
const enum Flag { A = 1 << 0, B = 1 << 1, Both = A | B }
enum Mood { Happy = "happy", Sad = "sad" }
type Direction = "up" | "down" | "left";
const STEPS = { up: -1, down: 1, left: 0 } as const;
function symbol(suit: Suit): string {
  switch (suit) {
    case Suit.Hearts: return "H";
    case Suit.Spades: return "S";
    case Suit.Clubs: return "C";
  }
}
function turn(direction: Direction) {
  switch (direction) {
    case "up": return "down";
    case "down":
    case "left": return "up";
  }
}
let mood: Mood = Mood.Sad;
console.log(symbol(Suit.Clubs), Suit[5], Suit.Clubs, Flag.Both & Flag.B, mood, mood === "sad", turn("u" + "p" as Direction));
const ALL = ["up", "down", "left"] as const;
type Key = (typeof ALL)[number];
function step(key: Key, sign: 1 | -1) { return STEPS[key] * sign; }
console.log(ALL.map((key) => step(key, 1)), Object.keys(STEPS), Object.values(STEPS));
