const TEXT = "a#é€😀\0";
const kinds = (c: string | undefined) =>
  c === "a" ? 1 : "#" === c ? 2 : c === "é" ? 3 : c === "\0" ? 4 : c === "" ? 5 : 0;

function compareAll(text: string): number[] {
  const made = [...text, text.slice(0, 1), text.slice(2, 3), text.slice(0, 2), text.slice(1, 1), text.charAt(2), "a"];
  return made.flatMap((one) => [kinds(one), made.filter((other) => other === one).length]);
}

const AT_BUILD_TIME = compareAll(TEXT);

export function main() {
  console.log(AT_BUILD_TIME.join(""), compareAll(TEXT).join(""), kinds(TEXT.at(9)), "x".padStart(3, "é"), "-".repeat(4));
}
