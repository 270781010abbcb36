// slide.ts as a C programmer writes it.
#include "kernel.h"

static i32 seed, score, board[4][4], slid[4][4];
void setup(u32 start) { seed = start; }

static void slide(const i32 *row, i32 *merged) {
  i32 tiles[4], count = 0, length = 0;
  for (i32 i = 0; i < 4; i++)
    if (row[i]) tiles[count++] = row[i];
  for (i32 i = 0; i < count; i++) {
    if (i + 1 < count && tiles[i] == tiles[i + 1]) score += merged[length++] = tiles[i++] * 2;
    else merged[length++] = tiles[i];
  }
  while (length < 4) merged[length++] = 0;
}

static int isFull(void) {
  for (i32 y = 0; y < 4; y++)
    for (i32 x = 0; x < 4; x++)
      if (!board[y][x]) return 0;
  return 1;
}

u32 run(void) {
  for (i32 move = 0; move < 200; move++) {
    seed = (seed * 75 + 74) & 0xffff;
    i32 *row = board[(seed >> 5) & 3];
    for (i32 x = 0; x < 4; x++)
      if (!row[x]) {
        row[x] = 2;
        break;
      }
    for (i32 y = 0; y < 4; y++) slide(board[y], slid[y]);
    for (i32 x = 0; x < 4; x++)
      for (i32 y = 0; y < 4; y++) board[x][y] = slid[3 - y][x];
    if (isFull())
      for (i32 x = 0; x < 4; x++) board[0][x] = 0;
  }
  return score + board[0][0];
}
