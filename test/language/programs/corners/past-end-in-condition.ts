const slots: number[] = [5, 6];

export function main(): void {
  for (let i = 0; i < 3; i++) {
    if (slots[i]) console.log("used", i);
    else console.log("free", i);
  }
}
