// Wraps lines of dialogue to a box in a proportional font, and searches them for words.
#include "kernel.h"

typedef struct { const char *characters; i32 length; } String;
#define STRING(text) { text, sizeof text - 1 }

static const String LINES[] = {
  STRING("The ferry leaves at dawn, and the keeper of the light has not been seen since the storm took the north pier."),
  STRING("Bring me three pearls from the reef and I will mend that net of yours, though I doubt it will hold the eel."),
  STRING("You again? The shop is shut. Come back when the tide is out and the gulls have stopped their shouting."),
  STRING("A rusty key lies under the mat. It is cold to the touch, and smells of the sea."),
};
static const String WORDS[] = { STRING("the"), STRING("and"), STRING("tide"), STRING("pearl"), STRING("ou") };
static u8 widths[128];

void setup(u32 seed) {
  for (i32 i = 0; i < 128; i++) {
    seed = seed * 1664525 + 1013904223;
    widths[i] = (u8)(3 + (seed >> 30));
  }
}

static u32 wrap(String text, i32 room) {
  u32 breaks = 0;
  i32 used = 0;
  i32 word = 0;
  for (i32 i = 0; i < text.length; i++) {
    const i32 code = text.characters[i];
    const i32 width = widths[code & 127];
    word = code == 32 ? 0 : word + width;
    used += width;
    if (used > room) {
      breaks = breaks * 5 + (u32)i;
      used = word;
    }
  }
  return breaks;
}

static i32 occurrences(String text, String word) {
  i32 found = 0;
  for (i32 at = 0; at + word.length <= text.length; at++) {
    i32 i = 0;
    while (i < word.length && text.characters[at + i] == word.characters[i]) i++;
    if (i == word.length) found++;
  }
  return found;
}

u32 run(void) {
  u32 sum = 0;
  for (i32 round = 0; round < 20; round++) {
    for (i32 line = 0; line < 4; line++) {
      sum += wrap(LINES[line], 100 + round * 4);
      sum = sum * 3 + (u32)occurrences(LINES[line], WORDS[(i32)(sum & 3) + (round & 1)]);
    }
  }
  return sum;
}
