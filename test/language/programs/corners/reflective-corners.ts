class RuleError extends Error {
  constructor(message: string) {
    const early = new.target.name;
    super(message);
    this.name = (() => new.target.name)() + early.length;
  }
}
class Foul extends RuleError {}

class Gold {
  [Symbol.toPrimitive](hint: string) {
    return hint === "number" ? 7 : hint;
  }
}

export function main() {
  console.log(`${new RuleError("no")}`, `${new Foul("out")}`);
  const [gold, literal]: any[] = [new Gold(), { [Symbol.toPrimitive]: () => 4 }];
  console.log(`${gold}`, gold + "!", gold * 2, gold < 8, gold == "default", literal * 2, Object.keys(literal).length);

  const purse = { valueOf: () => 3, toString: () => "purse" };
  const label = "has " + purse + `, ${purse}`;
  console.log(label, purse + "!", "" + [purse] + {});

  const key = "kj"[load<u16>(0x04000130) >> 10];
  const mixed = { [key]: 2, get total() { return 5; } };
  for (const copy of [{ ...mixed }, Object.assign({}, mixed)]) console.log(copy.total, copy[key], Object.keys(copy).length);

  try {
    structuredClone({ run() {} });
  } catch (error) {
    console.log((error as Error).name);
  }
  const speeds: fx32[] = [0, 1.5];
  console.log({ speeds }, [0], Object.is(speeds[0], 0));
}
