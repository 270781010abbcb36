function label(names: string[], share: number): string {
  return names[Math.floor(share)] ?? "none";
}

export function main(): void {
  console.log(label(["low"], 0.0 / 0.0));
}
