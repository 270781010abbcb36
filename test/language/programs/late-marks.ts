// A written type that reaches an array after its methods have been analysed, and properties that come and go among numbers.
type Triple = [number, number, number];
function parse(text: string): Triple {
  const values = text.split("").map((digit) => parseInt(digit, 16));
  for (let i = 0; i < 3; i++) {
    values[i + 1] += 16 * values[i];
    values.splice(i, 1);
  }
  return values as Triple;
}
console.log(parse("1a2b3c").slice().join());

function copy(from: Record<string, any>, to: Record<string, any>) {
  for (const key in from) {
    if (typeof to[key] === "undefined") to[key] = from[key];
    to[key] *= 1.0;
  }
  return to;
}
const copied = copy({ x: 0.5, y: "10" }, {});
console.log(copied.x, copied.y);
