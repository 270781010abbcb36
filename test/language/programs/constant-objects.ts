const CONFIG = { screen: { w: 240, h: 160 }, title: "x", debug: false, speeds: [1, 2.5] } as const;
type Config = typeof CONFIG;
function area(c: Config["screen"]) {
  return c.w * c.h;
}
const Dir = { Up: 0, Down: 1 } as const;
type Dir = (typeof Dir)[keyof typeof Dir];
function flip(d: Dir): Dir {
  switch (d) {
    case Dir.Up:
      return Dir.Down;
    default:
      return Dir.Up;
  }
}
console.log(area(CONFIG.screen), flip(Dir.Up), CONFIG.speeds[1]);
