/** A growing little-endian buffer. */
export class ByteWriter {
  private buffer = Buffer.alloc(256);
  length = 0;

  private reserve(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], Math.max(this.length, at * 2));
    return at;
  }

  u8(...values: number[]): this {
    return this.bytes(values);
  }

  u16(...values: number[]): this {
    for (const value of values) this.integer(value, 2);
    return this;
  }

  u32(...values: number[]): this {
    for (const value of values) this.integer(value, 4);
    return this;
  }

  /** The low `size` bytes of `value`; `size` is at most 4. */
  integer(value: number, size: number): this {
    const at = this.reserve(size);
    for (let index = 0; index < size; index++) this.buffer[at + index] = value >>> (8 * index);
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    const at = this.reserve(values.length);
    this.buffer.set(values, at);
    return this;
  }

  fill(byte: number, count: number): this {
    const at = this.reserve(count);
    this.buffer.fill(byte & 0xff, at, at + count);
    return this;
  }

  /** UTF-8 with a closing zero. */
  text(text: string): this {
    return this.bytes(Buffer.from(`${text.replaceAll("\0", "")}\0`));
  }

  unsignedLeb(value: number): this {
    for (; value > 0x7f; value >>>= 7) this.integer(value | 0x80, 1);
    return this.integer(value, 1);
  }

  signedLeb(value: number): this {
    for (; value > 0x3f || value < -0x40; value >>= 7) this.integer(value | 0x80, 1);
    return this.integer(value & 0x7f, 1);
  }

  /** Pads with zeros. */
  align(alignment: number): this {
    return this.fill(0, -this.length & (alignment - 1));
  }

  /** Writes a word that holds the size of what `write` then adds. */
  sized(write: () => void): this {
    const at = this.reserve(4);
    write();
    this.buffer.writeUInt32LE(this.length - at - 4, at);
    return this;
  }

  finish(): Buffer {
    return this.buffer.subarray(0, this.length);
  }
}
