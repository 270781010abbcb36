import { buildText, type Figure, timeRom } from "../measure.ts";

export const title = "everyday TypeScript against the same work written with plain loops and variables";

/** The body of `run`, in the everyday form and the plain one. */
const PAIRS = {
  "for…of": [
    "let sum = 0; for (const value of values) sum += value ^ seed; return sum;",
    "let sum = 0; for (let i = 0; i < values.length; i++) sum += values[i] ^ seed; return sum;",
  ],
  "for…of over objects": [
    "for (const dot of dots) dot.x += dot.speed + seed; return dots[7].x;",
    "for (let i = 0; i < dots.length; i++) { const dot = dots[i]; dot.x += dot.speed + seed; } return dots[7].x;",
  ],
  forEach: [
    "let sum = 0; values.forEach((value) => { sum += value ^ seed; }); return sum;",
    "let sum = 0; for (let i = 0; i < values.length; i++) sum += values[i] ^ seed; return sum;",
  ],
  "forEach over objects": [
    "dots.forEach((dot) => { dot.x += dot.speed + seed; }); return dots[7].x;",
    "for (let i = 0; i < dots.length; i++) { const dot = dots[i]; dot.x += dot.speed + seed; } return dots[7].x;",
  ],
  swap: [
    `for (let i = 0, j = values.length - 1; i < j; i++, j--) [values[i], values[j]] = [values[j], values[i]];
    return values[seed & 7];`,
    `for (let i = 0, j = values.length - 1; i < j; i++, j--) {
      const first = values[i];
      values[i] = values[j];
      values[j] = first;
    }
    return values[seed & 7];`,
  ],
};

function program(body: string): string {
  return `
    const values = Array.from({ length: 1000 }, (_, i) => i * i);
    const dots = Array.from({ length: 200 }, (_, i) => ({ x: i, speed: i & 3 }));
    function run(values: i32[], dots: { x: i32; speed: i32 }[], seed: i32): i32 {
      "use noinline";
      ${body}
    }
    export function main(): void {
      const seed = load<u16>(0x04000130);
      values[seed & 1] = seed;
      values.length -= seed & 1;
      dots.length -= seed & 1;
      console.log("start");
      const result = run(values, dots, seed);
      console.log("stop");
      console.log(result);
      console.log("done");
    }`;
}

export function measure(): Figure[] {
  return Object.entries(PAIRS).flatMap(([name, bodies]) =>
    [false, true].map((unchecked) => {
      const [everyday, plain] = bodies.map((body) => timeRom(buildText(program(body), { unchecked }).image.rom));
      if (everyday.results[0] !== plain.results[0]) throw new Error(`the two forms of ${name} give different results`);
      return {
        name: unchecked ? `${name}, --unchecked` : name,
        value: everyday.cycles,
        against: { name: "plain", value: plain.cycles },
      };
    }),
  );
}
