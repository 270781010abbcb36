/** `value` modulo `size`, from 0 up. */
export function wrap(value: i32, size: i32): i32 {
  if ((value as u32) < (size as u32)) return value;
  const rest = value % size;
  return rest < 0 ? rest + size : rest;
}
