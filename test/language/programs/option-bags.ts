interface Options { x?: i32; y?: i32; label?: string; visible?: boolean; scale?: number; onDone?: () => void }
function show({ x = 10, y = 20, label = "none", visible = true }: Options = {}) {
  console.log(x, y, label, visible);
}
show();
show({ x: 0, visible: false });
show({ label: "" });
function run(options: Options) {
  console.log(options.x ?? -1, options.x || -1, options.scale, options.label?.length, options.x === undefined);
  options.onDone?.();
  if (options.y !== undefined) console.log(options.y + 1);
}
run({});
run({ x: 0, y: 4, scale: 1.5, label: "abc", onDone: () => console.log("done") });
const defaults = { x: 1, y: 2, label: "d" };
const chosen: Options = { y: 9 };
const merged = { ...defaults, ...chosen };
console.log(merged.x, merged.y, merged.label);
function greet(name?: string, times?: i32, mark = "!") { return (name ?? "you").repeat(times ?? 1) + mark; }
console.log(greet(), greet("a"), greet("b", 2, undefined), greet(undefined, 0, "?"));
