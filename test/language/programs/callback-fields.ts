class Timer {
  constructor(
    public ticks: i32,
    public done = () => {},
  ) {}
}
const t = new Timer(1);
t.done();
const handlers: Record<string, () => void> = {
  a() {
    console.log("a");
  },
};
handlers.a();
let cb: (() => void) | null = null;
cb?.();
cb = () => console.log("cb");
cb();
const table = [(a: i32) => a + 1, (a: i32) => a * 0.5];
console.log(table.map((f) => f(3)));
