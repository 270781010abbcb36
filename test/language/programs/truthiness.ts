function test(s: string, n: i32, f: number, o: i32[] | null) {
  console.log(s ? "y" : "n", !s, s || "empty", s && "full", n || -1, n && 9, f || 2.5, !!o, o && o.length > 0 ? 1 : 0, Boolean(n));
}
test("", 0, 0, null);
test("a", 4, NaN, []);
test("0", 256, 0.5, [1]);
let lives = 0;
lives ||= 3;
lives &&= lives - 1;
lives > 1 && console.log("alive", lives);
lives > 5 || console.log("not many");
let title: string | undefined;
console.log(title || "untitled", typeof title, typeof lives, typeof "s", typeof test, typeof true);
title = "";
console.log(title ?? "unset", title || "blank", Number(true) + Number(lives > 0));
