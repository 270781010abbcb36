// Decompresses a stream of bit fields into literals and back references.
#include "kernel.h"

enum { INPUT = 4096, OUTPUT = 4096 };
static u8 input[INPUT];
static u8 output[OUTPUT + 16];

typedef struct { i32 position; u32 buffer; i32 count; } BitReader;

static i32 read_bits(BitReader *reader, i32 bits) {
  while (reader->count < bits) {
    reader->buffer |= (u32)input[reader->position++] << reader->count;
    reader->count += 8;
  }
  const i32 value = (i32)reader->buffer & ((1 << bits) - 1);
  reader->buffer >>= bits;
  reader->count -= bits;
  return value;
}

void setup(u32 seed) {
  for (i32 i = 0; i < INPUT; i++) {
    seed = seed * 1664525 + 1013904223;
    input[i] = (u8)(seed >> 24);
  }
}

static void unpack(i32 start) {
  BitReader reader = { start, 0, 0 };
  i32 length = 0;
  while (length < OUTPUT) {
    if (read_bits(&reader, 1) == 0 || length < 64) {
      output[length++] = (u8)read_bits(&reader, 8);
    } else {
      i32 from = length - 1 - read_bits(&reader, 6);
      for (i32 left = read_bits(&reader, 3) + 2; left > 0; left--) output[length++] = output[from++];
    }
  }
}

u32 run(void) {
  u32 sum = 0;
  for (i32 round = 0; round < 4; round++) {
    unpack(round * 100);
    for (i32 i = 0; i < OUTPUT; i += 7) sum = sum * 33 + output[i];
  }
  return sum;
}
