// This file is AssemblyScript: the parts of its library on text that std/ calls. A string is passed as its address.

export function __as_upperCase(text: i32): i32 { return changetype<i32>(changetype<string>(text).toUpperCase()); }
export function __as_lowerCase(text: i32): i32 { return changetype<i32>(changetype<string>(text).toLowerCase()); }
export function __as_encodeURI(text: i32): i32 { return changetype<i32>(encodeURI(changetype<string>(text))); }
export function __as_encodeURIComponent(text: i32): i32 { return changetype<i32>(encodeURIComponent(changetype<string>(text))); }
export function __as_decodeURI(text: i32): i32 { return changetype<i32>(decodeURI(changetype<string>(text))); }
export function __as_decodeURIComponent(text: i32): i32 { return changetype<i32>(decodeURIComponent(changetype<string>(text))); }
export function __as_parseFloat(text: i32): f64 { return parseFloat(changetype<string>(text)); }

export function __renew(object: usize, size: usize): usize {
  const renewed = __new(size, load<u32>(object - 8));
  memory.copy(renewed, object, min(size, load<usize>(object - 4)));
  return renewed;
}
