import { expect, it } from "vitest";
import { runRom } from "../support/run.ts";
import { linkWithRuntime, stringObject } from "./machine.ts";

function run(code, data = "") {
  const { rom } = linkWithRuntime(`push {lr}\n${code}\npop {lr}\nbx lr\n.ltorg\n${data}`);
  return runRom(rom, { frames: 4, strict: true });
}

function logTexts(texts, level = 3) {
  return run(
    texts.map((_, index) => `ldr r0, =text${index}\nmov r1, #${level}\nbl __gbats_log`).join("\n"),
    texts.map((text, index) => stringObject(`text${index}`, text)).join(""),
  );
}

it("logs UTF-8", () => {
  const texts = ["plain", "", "\x7f\x80é\u07ff\u0800€\uffff", "a😀b\u{10ffff}"];
  expect(logTexts(texts).log).toEqual(texts);
});

it("replaces lone surrogates and zeros", () => {
  expect(logTexts(["a\ud83db\ude00\0c\ud83d"]).log).toEqual(["a\ufffdb\ufffd\ufffdc\ufffd"]);
});

it("splits a long line between characters", () => {
  const texts = ["x".repeat(256), "y".repeat(600), `${"z".repeat(254)}😀!`];
  expect(logTexts(texts).log).toEqual([
    texts[0],
    "y".repeat(256),
    "y".repeat(256),
    "y".repeat(88),
    "z".repeat(254),
    "😀!",
  ]);
});

it("keeps only the end of a long fatal line fatal", () => {
  const { lines } = logTexts([`${"x".repeat(256)}end`], 0);
  expect(lines.map(({ level }) => level)).toEqual(["error", "fatal"]);
});

it("logs integers, booleans and null in pieces", () => {
  const values = [0n, 9n, 10n, -1n, 2n ** 31n, 2n ** 32n, 2n ** 63n, 12345678901234567890n, 10n ** 10n, 655360n << 32n];
  const kinds = {
    i32: (v) => BigInt.asIntN(32, v),
    u32: (v) => BigInt.asUintN(32, v),
    i64: (v) => BigInt.asIntN(64, v),
    u64: (v) => BigInt.asUintN(64, v),
  };
  const piece = (kind, value) =>
    `ldr r1, =${BigInt.asUintN(32, value)}\nldr r2, =${BigInt.asUintN(32, value >> 32n)}
    bl __gbats_log_${kind}\nmov r1, #' '\nbl __gbats_log_char\n`;
  const line = (pieces) => `mov r0, #3\nbl __gbats_log_begin\n${pieces.join("")}bl __gbats_log_end\n`;
  const { log } = run(
    values.map((value) => line(Object.keys(kinds).map((kind) => piece(kind, value)))).join("") +
      line([piece("bool", 1n), piece("bool", 0n), piece("string", 0n)]),
  );
  expect(log).toEqual([
    ...values.map((value) =>
      Object.values(kinds)
        .map((read) => `${read(value)} `)
        .join(""),
    ),
    "true false null ",
  ]);
});

it.each([0, 1])("holds interrupts during a line and gives IME back as %i", (enabled) => {
  const { log, emulator } = run(`
    ldr r4, =0x04000208
    mov r0, #${enabled}
    strh r0, [r4]
    mov r0, #3
    bl __gbats_log_begin
    ldrh r1, [r4]
    bl __gbats_log_u32
    bl __gbats_log_end`);
  expect(log).toEqual(["0"]);
  expect(emulator.read16(0x04000208)).toBe(enabled);
});
