// Regular expressions must do in mGBA what they do in Node, on seeded random patterns and texts.
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { compileRegExp } from "../../compiler/frontend/regexp/compile.ts";
import { buildError, runSource } from "../support/build.ts";
import { Random } from "../support/random.ts";

const ATOMS = String.raw`a a a b b c A é . . \d \w \W \s \S \n [ab] [^a] [a-c1] [^\sb] [à-ÿ] [^] [] \ud83d k`.split(
  " ",
);
const WIDE_ATOMS = String.raw`😀 \p{L} \P{Ll} \p{Lu} [😀-😎a] [^😀] \u{1d400} \ude00`.split(" ");
const ASSERTIONS = String.raw`^ $ \b \B`.split(" ");
const COUNTS = "* * + + ? ? {2} {0} {1,2} {0,3} {2,}".split(" ");
const LETTERS = [..."aaaaabbbbcAB1 _\néÉK\u212a\u2028😀"];

function randomPattern(random, atoms = ATOMS, unicode = "") {
  let groups = 0;
  const list = (most, make) => Array.from({ length: random.between(1, most) }, make);
  const choice = (depth) => list(random.chance(0.4) ? 3 : 1, () => (random.chance(0.06) ? "" : terms(depth))).join("|");
  const terms = (depth) => list(3, () => term(depth)).join("");
  const atom = (depth) => {
    if (groups > 0 && random.chance(0.12)) return `\\${random.between(1, groups)}`;
    if (depth === 0 || random.chance(0.55)) return random.pick(atoms);
    const opening = random.chance(0.3) ? "?:" : ++groups && random.chance(0.3) ? `?<g${groups}>` : "";
    return `(${opening}${choice(depth - 1)})`;
  };
  const term = (depth) => {
    if (random.chance(0.08)) return random.pick(ASSERTIONS);
    if (depth > 0 && random.chance(0.1)) return `(?${random.pick(["=", "!", "<=", "<!"])}${choice(depth - 1)})`;
    return atom(depth) + (random.chance(0.45) ? random.pick(COUNTS) + (random.chance(0.3) ? "?" : "") : "");
  };
  const flags = [..."gims"].filter(() => random.chance(0.35)).join("") + (random.chance(0.15) ? "y" : "");
  return new RegExp(choice(2), flags + unicode);
}

function randomText(random, letters = LETTERS) {
  return Array.from({ length: random.below(8) }, () => random.pick(letters)).join("");
}

/** Logs a line for each pattern: a hash of all that it does with its texts. It is valid in both languages. */
const DRIVER = `
let hash = 0;
function note(value) {
  const text = value === undefined ? "?" : "" + value;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + (text.charCodeAt(at) | 0)) | 0;
  hash = (Math.imul(hash, 33) + 1) | 0;
}
function noteMatch(match) {
  if (match === null) return note("none");
  for (const part of match) note(part);
  note(match.index);
  note(match.input);
  if (match.groups) for (const name of Object.keys(match.groups)) note(name + match.groups[name]);
}
function exercise(pattern, texts) {
  hash = 0;
  for (const text of texts) {
    noteMatch(pattern.exec(text));
    note(pattern.lastIndex);
    note(pattern.test(text));
    note(text.search(pattern));
    if (pattern.global) for (const match of text.matchAll(pattern)) noteMatch(match);
    noteMatch(text.match(pattern));
    note(text.replace(pattern, "[$1|$2$<g1>$&$$$01$10$0$\`$'$<$]"));
    note(text.replace(pattern, (whole, second, third) => whole.replace(/a/g, "x") + typeof second + typeof third));
    note(pattern.lastIndex);
    for (const part of text.split(pattern)) note(part);
    for (const part of text.split(pattern, 2)) note(part);
  }
  console.log(hash);
}
`;

function logOf(source) {
  const lines = [];
  runInNewContext(source, { console: { log: (...values) => lines.push(values.join(" ")) } });
  return lines;
}

/** Its first line is a hardware access, so that the rest is not run at build time. */
const whole = (body) => `console.log("start");\n${body}\nconsole.log("done");`;

describe("regular expressions", () => {
  it.each([
    ["", 150, ATOMS, LETTERS],
    ["u", 120, [...ATOMS, ...WIDE_ATOMS], [...LETTERS, ..."😀😎𝐀𝐚", "\ud83d", "\ude00"]],
  ])("agree with Node on random patterns and texts, with the flags '%s'", async (unicode, length, atoms, letters) => {
    const random = new Random(13);
    const patterns = Array.from({ length }, () => randomPattern(random, atoms, unicode)).filter(
      ({ source, flags }) => !unicode || "program" in compileRegExp(source, flags),
    );
    expect(patterns.length).toBeGreaterThan(length / 4);
    const texts = Array.from({ length: 40 }, () => randomText(random, letters));
    const source = whole(`${DRIVER}
      const texts = ${JSON.stringify(texts)};
      [${patterns.join(",\n")}].forEach((pattern, index) => exercise(pattern, texts.slice(index % 36, (index % 36) + 5)));`);
    const { log, panic } = await runSource(source, { numbers: "javascript", frames: 6000, until: "done" });
    const labelled = (lines) => lines.map((line, index) => `${patterns[index - 1] ?? ""} ${line}`);
    expect(panic).toBeUndefined();
    expect(labelled(log)).toEqual(labelled(logOf(source)));
  });

  it("do everyday jobs, and panic when a match runs out of room", async () => {
    const source = whole(String.raw`
      const { year, month } = /(?<year>\d{4})-(?<month>\d\d)/.exec("on 2001-03-21").groups;
      console.log(year, month, "2001-03".replace(/(?<year>\d+)-(?<month>\d+)/, "$<month>/$<year>$<day>"));
      console.log("hp 7, mp 12".replaceAll(/(\w+) (\d+)/g, (_, name, value, at) => name.toUpperCase() + value * 2 + at));
      console.log("a-b".replace("-", "[$&$$$1$']"), "1234567".replace(/\B(?=(\d{3})+$)/g, ","));
      const word = new RegExp("[a-z/]+", "yi");
      word.lastIndex = 2;
      console.log(word.test("1 Ab 2"), word.lastIndex, word.test("1 Ab 2"), word.lastIndex, word.source, word.flags);
      console.log(word.toString(), word.global, word.ignoreCase, word.multiline, word.dotAll, word.sticky, word.unicode);
      console.log(/^\u{e9}+$/u.test("éé"), /(é)\1/i.test("éÉ"), "a1b2".matchAll(/\d/g).next().value.index);
      console.log(/^.*b$/.test("a".repeat(20000) + "b"), /^(?:a|b)*$/.test("ab".repeat(1000)));`);
    const options = { numbers: "integer", quick: true, frames: 600 };
    const { log, panic } = await runSource(`${source}\nconsole.log(/^(?:a|b)*$/.test("ab".repeat(5000)));`, options);
    expect(log).toEqual(logOf(source));
    expect(panic).toContain("this regular expression has too many ways left to try");
  });

  it.each([
    ["a", "d", "cannot have the flag d"],
    ["a", "gg", "the flag g is given twice"],
    ["(a", "", "not valid: unterminated group"],
    ["(?<a>.)\\k<b>", "", "not valid: invalid named capture referenced"],
    ["a{70000}", "", "too large"],
    ["((ab){300}){300}", "", "too large"],
    ["\\ba", "iu", "the flag u is not supported with \\b and the flag i"],
    ["a*", "u", "can match an empty text"],
  ])("refuse /%s/%s", (source, flags, cause) => {
    expect(compileRegExp(source, flags)).toEqual({
      message: expect.stringContaining(cause),
      remedy: expect.any(String),
    });
  });

  it("are refused at their line", async () => {
    expect(await buildError(`\nconsole.log(/a/d.test("a"));`)).toMatch(
      /^main\.ts:2:13: error: .* the flag d\n.*Use only/,
    );
  });
});
