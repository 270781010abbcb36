// Methods of strings, and the steps of `for…of` over one.

export function characterOrUndefined(self: string, index: i32): string | undefined {
  return (index as u32) < (self.length as u32) ? self.charAt(index) : undefined;
}

export function at(self: string, index: i32): string | undefined {
  return characterOrUndefined(self, index < 0 ? index + self.length : index);
}

export function concatAll(self: string, ...others: string[]): string {
  return self + others.join("");
}

export function fromCharCodes(...codes: i32[]): string {
  return String.fromCharCodes(codes);
}

/** In UTF-16 code units. */
export function characterWidth(self: string, index: i32): i32 {
  return self.codePointAt(index) > 0xffff ? 2 : 1;
}

export function characterAt(self: string, index: i32): string {
  return self.substring(index, index + characterWidth(self, index));
}

/** Letters are in the order of the alphabet whatever their case, and then a small one comes before its capital. */
export function localeCompare(self: string, other: string): i32 {
  let byCase = 0;
  for (let i = 0; i < self.length && i < other.length; i++) {
    const [a, b] = [self.charCodeAt(i), other.charCodeAt(i)];
    if (rank(a) != rank(b)) return rank(a) < rank(b) ? -1 : 1;
    byCase ||= Math.sign(b - a);
  }
  return Math.sign(self.length - other.length) || byCase;
}

/** Punctuation, then digits, then letters. */
function rank(code: i32): i32 {
  const small = code | 0x20;
  if (small >= 0x61 && small <= 0x7a) return 0x200 + small;
  return code >= 0x30 && code <= 0x39 ? 0x100 + code : code < 0x80 ? code : 0x300 + code;
}
