// Growth is out of line and reaches the fields by name, so that they keep their alias classes.

function ensureCapacity(array: usize, length: usize, alignLog2: u32, withRoom: bool = true): void {
  "use inline";
  const bytes = changetype<Array<u8>>(array);
  if (length > (bytes.__capacity as usize) >> alignLog2) grow(bytes, length, alignLog2, withRoom);
}

function grow(array: Array<u8>, length: usize, alignLog2: u32, withRoom: bool): void {
  "use noinline";
  if (length > BLOCK_MAXSIZE >> alignLog2) throw new RangeError(E_INVALIDLENGTH);
  let size = length << alignLog2;
  if (withRoom) size = max(size, max<usize>(4 << alignLog2, 2 * array.__capacity));
  array.__adopt(__renew(array.dataStart, size), size as i32);
}

export class Array<T> {
  constructor(length: i32 = 0) {
    if ((length as u32) > (BLOCK_MAXSIZE as u32) >> alignof<T>()) throw new RangeError(E_INVALIDLENGTH);
    const size = length << alignof<T>();
    const elements = __newElements(size, idof<Array<T>>());
    this.buffer = changetype<ArrayBuffer>(elements);
    this.dataStart = elements;
    this.byteLength = size;
    this.length_ = length;
  }

  get __capacity(): i32 {
    return this.byteLength;
  }

  __adopt(elements: usize, size: i32): void {
    "use inline";
    this.buffer = changetype<ArrayBuffer>(elements);
    store<usize>(changetype<usize>(this), elements, offsetof<Array<T>>("dataStart"));
    this.byteLength = size;
  }

  __setLength(length: i32): void {
    "use inline";
    this.length_ = length;
  }

  /** What lies past the end may be left over from `pop` or a shorter length, so new elements are cleared. */
  set length(length: i32) {
    if (length < 0) throw new RangeError(E_INVALIDLENGTH);
    if (length > this.length_) this.__extend(length, false);
    else this.length_ = length;
  }

  private __extend(length: i32, withRoom: bool): void {
    "use noinline";
    ensureCapacity(changetype<usize>(this), length, alignof<T>(), withRoom);
    const end = this.length_ << alignof<T>();
    memory.fill(this.dataStart + end, 0, (length << alignof<T>()) - end);
    this.length_ = length;
  }

  @operator("[]=")
  private __set(index: i32, value: T): void {
    if ((index as u32) >= (this.length_ as u32)) {
      if (index < 0) throw new RangeError(E_INDEXOUTOFRANGE);
      this.__extend(index + 1, true);
    }
    store<T>(this.dataStart + ((index as usize) << alignof<T>()), value);
  }

  push(value: T): i32 {
    const index = this.length_;
    ensureCapacity(changetype<usize>(this), index + 1, alignof<T>());
    store<T>(this.dataStart + ((index as usize) << alignof<T>()), value);
    this.length_ = index + 1;
    return index + 1;
  }

  flat(): T {
    if (!isArray<T>()) ERROR("flat() needs an array of arrays");
    const result = instantiate<T>();
    for (let i = 0; i < this.length_; i++) {
      const inner = changetype<nonnull<T>>(this.__uget(i));
      if (!changetype<usize>(inner)) continue;
      for (let j = 0; j < inner.length; j++) result.push(unchecked(inner[j]));
    }
    return result;
  }
}
