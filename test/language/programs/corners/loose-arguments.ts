interface Thing {
  x: boolean;
  y: number;
  hp: boolean;
}

export function main() {
  const zero = load<u16>(0x04000130) >> 10;
  const loose: any[] = [1.5, "5", true, [5]];
  for (const item of loose) console.log("1.5 true".startsWith(item), "1.5 true 5".lastIndexOf(item), "".padEnd(4, item));

  const [largest] = new Uint32Array([zero - 1]);
  console.log(`${"ab".substring(largest, 1)} ${"ab".slice(0, (zero - 1) >>> 0)} ${[1, 2].slice(largest).length}`);

  const things: Thing[] = [
    { x: true, y: 1, hp: true },
    { hp: true, x: true, y: 2 },
  ];
  const owned: { level: number; hp?: string; owner: number | null } = { level: 1, hp: "a", owner: null };
  const { owner, ...rest } = Object.assign({}, owned);
  console.log(owner, Object.keys(rest).join(), JSON.stringify({ ...Object.assign({}, owned), owner: 5, more: 1 }));

  for (const thing of things) console.log(JSON.stringify({ ...thing, x: false }));
}
