// WAV files made for tests and benchmarks.

export interface WavOptions {
  rate?: number;
  bits?: number;
  channels?: number;
  float?: boolean;
  extensible?: boolean;
  /** The first and last sample of a loop. */
  loop?: [number, number];
}

function chunk(name: string, body: Buffer): Buffer {
  const head = Buffer.from(`${name}\0\0\0\0`);
  head.writeUInt32LE(body.length, 4);
  return Buffer.concat([head, body, Buffer.alloc(body.length % 2)]);
}

/** `sample` gives a level from -1 to 1 for a time in seconds and a channel. */
export function wavFile(seconds: number, sample: (time: number, channel: number) => number, options: WavOptions = {}) {
  const { rate = 44100, bits = 16, channels = 1, float = false, extensible = false, loop } = options;
  const size = bits / 8;
  const data = Buffer.alloc(Math.round(seconds * rate) * channels * size);
  for (let index = 0; index * size < data.length; index++) {
    const level = sample(Math.floor(index / channels) / rate, index % channels);
    const integer = Math.round(level * (2 ** (bits - 1) - 1));
    if (float) data[bits === 32 ? "writeFloatLE" : "writeDoubleLE"](level, index * size);
    else if (bits === 8) data[index] = integer + 128;
    else data.writeIntLE(integer, index * size, size);
  }
  const format = Buffer.alloc(extensible ? 40 : 16);
  if (extensible) format.writeUInt16LE(0xfffe, 0);
  format.writeUInt16LE(float ? 3 : 1, extensible ? 24 : 0);
  format.writeUInt16LE(channels, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt32LE(rate * channels * size, 8);
  format.writeUInt16LE(channels * size, 12);
  format.writeUInt16LE(bits, 14);
  const chunks = [Buffer.from("WAVE"), chunk("fmt ", format), chunk("LIST", Buffer.from("odd")), chunk("data", data)];
  if (loop) {
    chunks.push(chunk("smpl", Buffer.from(Uint32Array.of(0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, ...loop, 0, 0).buffer)));
  }
  return chunk("RIFF", Buffer.concat(chunks));
}

export function sine(frequency: number, level = 0.9) {
  return (time: number) => level * Math.sin(2 * Math.PI * frequency * time);
}
