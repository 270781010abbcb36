// Wraps lines of dialogue to a box in a proportional font, and searches them for words.
const LINES: StaticArray<string> = [
  "The ferry leaves at dawn, and the keeper of the light has not been seen since the storm took the north pier.",
  "Bring me three pearls from the reef and I will mend that net of yours, though I doubt it will hold the eel.",
  "You again? The shop is shut. Come back when the tide is out and the gulls have stopped their shouting.",
  "A rusty key lies under the mat. It is cold to the touch, and smells of the sea.",
];
const WORDS: StaticArray<string> = ["the", "and", "tide", "pearl", "ou"];
const widths = new StaticArray<u8>(128);

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < 128; i++) {
    seed = seed * 1664525 + 1013904223;
    widths[i] = <u8>(3 + (seed >> 30));
  }
}

function wrap(text: string, room: i32): u32 {
  let breaks: u32 = 0;
  let used: i32 = 0;
  let word: i32 = 0;
  for (let i: i32 = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const width: i32 = widths[code & 127];
    word = code == 32 ? 0 : word + width;
    used += width;
    if (used > room) {
      breaks = breaks * 5 + <u32>i;
      used = word;
    }
  }
  return breaks;
}

function occurrences(text: string, word: string): i32 {
  let found: i32 = 0;
  for (let at: i32 = 0; at + word.length <= text.length; at++) {
    let i: i32 = 0;
    while (i < word.length && text.charCodeAt(at + i) == word.charCodeAt(i)) i++;
    if (i == word.length) found++;
  }
  return found;
}

export function run(): u32 {
  let sum: u32 = 0;
  for (let round: i32 = 0; round < 20; round++) {
    for (let line: i32 = 0; line < LINES.length; line++) {
      sum += wrap(LINES[line], 100 + round * 4);
      sum = sum * 3 + <u32>occurrences(LINES[line], WORDS[<i32>(sum & 3) + (round & 1)]);
    }
  }
  return sum;
}
