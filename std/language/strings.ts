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
