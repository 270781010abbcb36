const s = "Hello";
console.log(
  s[0],
  s[9] ?? "none",
  s.split("").map((c) => c.charCodeAt(0)),
  s.substr(1, 2),
  s.slice(-3),
  s + 1.5,
  "5" + 1,
  s.concat("a", "b"),
  s.startsWith("He"),
  s < "Z",
  s.codePointAt(0),
  "ab".padStart(5, "xy"),
  "a,b".split(",", 1),
  "".split(""),
  "".split(","),
);
console.log("%d apples and %s", 3, "pears");
