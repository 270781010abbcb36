// Bodies that attract each other, in software floats.
const N: i32 = 8;
const x = new StaticArray<f32>(N);
const y = new StaticArray<f32>(N);
const vx = new StaticArray<f32>(N);
const vy = new StaticArray<f32>(N);

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < N; i++) {
    seed = seed * 1664525 + 1013904223;
    x[i] = <f32>(<i32>(seed >> 24));
    y[i] = <f32>(<i32>((seed >> 16) & 127));
  }
}

export function run(): u32 {
  const softening: f32 = 16;
  const strength: f32 = 3.5;
  const drag: f32 = 0.96875;
  const edge: f32 = 200;
  let sum: u32 = 0;
  for (let step: i32 = 0; step < 24; step++) {
    for (let i: i32 = 0; i < N; i++) {
      for (let j: i32 = i + 1; j < N; j++) {
        const dx: f32 = x[j] - x[i];
        const dy: f32 = y[j] - y[i];
        const pull: f32 = strength / (dx * dx + dy * dy + softening);
        vx[i] += dx * pull;
        vy[i] += dy * pull;
        vx[j] -= dx * pull;
        vy[j] -= dy * pull;
      }
    }
    for (let i: i32 = 0; i < N; i++) {
      if (x[i] > edge) vx[i] *= drag;
      x[i] += vx[i];
      y[i] += vy[i];
      sum = sum * 31 + <u32>(<i32>(x[i] * softening) + <i32>y[i]);
    }
  }
  return sum;
}
