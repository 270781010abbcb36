// The SDK with `fx32`, plain numbers and `await`, as a game under JavaScript's numbers uses it.
import { describe, expect, it } from "vitest";
import { runSource } from "../support/build.ts";

const OPTIONS = { numbers: "javascript", skipsTypeCheck: false, until: "end" } as const;

const FRACTIONS = `
import { atan2, Camera, clamp, cos, fixed, fixed8, nextFrame, random, Rect, sin, tween, vec2, Vec2 } from "gbats";

export function main() {
  const one = load<u16>(0x04000130) & 1;
  const half: fx32 = one / 2;
  let count = 0;
  while (count < load<u16>(0x04000130) - 993 || load<u16>(0x04000130) == 0) count += one;
  let frames = 0;
  for (; load<u16>(0x04000130) == 0 || frames != 30; frames++);

  const place = new Vec2(half, count);
  place.moveBy(vec2(half * 3, frames).mul(half));
  console.log(\`\${place} \${+place.x * 2} \${place.y.valueOf() / 4} \${Vec2.fromAngle(half * 180)} \${place.div(frames)}\`);
  console.log(+sin(frames) * 3, cos(half * 120).valueOf(), +atan2(frames, count), +atan2(half, -half));
  console.log(+fixed(half).mul(frames).add(half), fixed8(half).raw, clamp(half * 9, 0, 4), clamp(half, -1, frames) * half);
  console.log(random.chance(half * 2), random.chance(half - half), new Rect(half * 5, frames, 8, 8).right);
  console.log("" + fixed(0.1), \`\${half / 4}\`, (half * 3).toFixed(2));

  const camera = new Camera();
  camera.jumpTo(half * 401, frames);
  const slide = tween(half, frames, 4);
  nextFrame();
  console.log(camera.x, camera.y, slide.exact * 2, slide.value);
  console.log("end");
}`;

const SCRIPT = `
import { Dialogue, Menu, screen, TextLayer, tween } from "gbats";

export async function main() {
  const layer = new TextLayer();
  const dialogue = new Dialogue(layer);
  await dialogue.say("Hi");
  console.log("said", dialogue.isOpen);
  console.log("asked", await dialogue.ask("So?", ["Yes", "No"]));
  const menu = new Menu(layer, 8, 8);
  console.log("chose", await menu.choose(["a", "b", "c"]));
  console.log("left", await menu.choose(["a", "b"]));
  const slide = tween(0, 9, 10);
  await slide;
  console.log("slid", slide.value);
  await Promise.all([screen.fadeOut(8), tween(0, 1, 3)]);
  console.log("faded", screen.brightness);
  console.log("end");
}`;

describe("the SDK under JavaScript's numbers", () => {
  it("takes fx32 and whole numbers with no warning and no floats", async () => {
    const { log, build } = await runSource(FRACTIONS, OPTIONS);
    expect(build.warnings).toEqual([]);
    expect(log).toEqual([
      "(1.25, 45) 2.5 11.25 (0, 1) (0.0415, 1.5)",
      "1.5 0.5 45 135",
      "15.5 128 4 0.25",
      "true false 10",
      "0.1 0.125 1.50",
      "80 -50 15.75 8",
      "end",
    ]);
    // A sum that may outgrow 32 bits brings the addition of floats, for when it does.
    expect(build.emit("map")).not.toMatch(/f64_(mul|div|nearest)/);
  });

  it("awaits a dialogue, a menu, a tween and a fade", async () => {
    const keys = "30:a 60:down 70:a 80:down 90:down 100:a 110:b";
    const { log, build } = await runSource(SCRIPT, { ...OPTIONS, keys });
    expect(build.warnings).toEqual([]);
    expect(log).toEqual(["said false", "asked 1", "chose 2", "left -1", "slid 9", "faded -16", "end"]);
  });
});
