type Shape = { kind: "circle"; radius: i32 } | { kind: "square"; side: i32 };
function area(shape: Shape): i32 {
  return shape.kind === "circle" ? 3 * shape.radius * shape.radius : shape.side * shape.side;
}

export function main(): void {
  console.log(area({ kind: "square", side: opaque(2) }));
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
