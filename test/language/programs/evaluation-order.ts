const trace: string[] = [];
function note<T>(name: string, value: T): T { trace.push(name); return value; }
function three(a: i32, b: i32, c: i32) { return a * 100 + b * 10 + c; }
let n = 1;
console.log(three(n++, n++, n), n + (n = 10), (n = 2) + n, [n++, n++], { b: n++, a: n++ });
note("object", { add: (k: i32) => k })
  .add(note("argument", 1));
note("array", [1])[note("index", 0)] = note("value", 2);
const flag = note("left", 0) && note("skipped", 1) || note("right", 2);
const { a = note("unused", 1), b = note("default", 2) } = { a: 5, b: undefined as i32 | undefined };
let target: { run(k: i32): void } | null = null;
target?.run(note("never", 1));
console.log(note("first", "x"), note("second", 2) + "y", flag, a, b);
switch (note("subject", 2)) {
  case note("one", 1): trace.push("no");
  default: trace.push("default");
  case note("two", 2): trace.push("yes");
  case note("three", 3): trace.push("through");
}
console.log(trace.join(" "));
let current = (k: i32) => k + 1;
function replace() { current = k => k + 100; return 1; }
console.log(current(replace()), current(1));
