function keepLowByte(values: u32[]): void { values[0] &= 0xff; }

export function main(): void {
  const colors = [0xff0000f1, 0xff00ff00];
  const before = colors[0];
  keepLowByte(colors);
  console.log(before, colors[0]);
}
