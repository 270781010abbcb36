let timer = 100;
function step(state: i32): i32 {
  switch (state) {
    case 0:
      let timer = 5;
    case 1:
      timer = 7;
      const read = () => timer;
      return read();
  }
  return 0;
}
class Enemy { static count = 1; }
class Bat extends Enemy {}

export function main(): void {
  console.log(step(opaque(0)), timer);
  let text = "";
  for (let i = 0; i < 3; i++) {
    var last: i32;
    if (i == 0) last = 7;
    text += last!;
  }
  console.log(text);
  Bat.count += 5;
  console.log(Enemy.count);
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
