// Turns outlines into pixels of two colours, by TrueType's rules: a pixel is inked if its centre is inside, by the
// non-zero winding rule, and a stroke that passes between two centres inks the nearer so that it does not drop out.

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Each contour is a closed polygon. The pixel (x, y) has its centre at (x + 0.5, y + 0.5). */
export function scanConvert(contours: readonly (readonly Point[])[]): Point[] {
  const swapped = contours.map((contour) => contour.map(({ x, y }) => ({ x: y, y: x })));
  const rows = spansOf(contours).map((span) => ({ ...span, at: (x: number) => ({ x, y: span.line }) }));
  const columns = spansOf(swapped).map((span) => ({ ...span, at: (y: number) => ({ x: span.line, y }) }));
  const ink = new Map<string, Point>();
  const keyOf = ({ x, y }: Point) => `${x + 0} ${y + 0}`;
  const add = (point: Point) => ink.set(keyOf(point), point);
  for (const { from, to, at } of rows) for (let x = Math.ceil(from - 0.5); x + 0.5 <= to; x++) add(at(x));
  for (const spans of [rows, columns]) {
    for (const { line, from, to, at } of spans) {
      const before = Math.floor(to - 0.5);
      if (before + 0.5 >= from || ink.has(keyOf(at(before))) || ink.has(keyOf(at(before + 1)))) continue;
      // The tip of a stroke, which goes on to no line on one side, is left out.
      const goesOn = (step: number) =>
        spans.some((it) => it.line === line + step && it.from < to + 1 && it.to > from - 1);
      if ((goesOn(-1) && goesOn(1)) || to - from >= 0.5) add(at(Math.floor((from + to) / 2)));
    }
  }
  return [...ink.values()];
}

/** The stretches inside the contours along the middle of each row. */
function spansOf(contours: readonly (readonly Point[])[]): { line: number; from: number; to: number }[] {
  const crossings = new Map<number, { x: number; winding: number }[]>();
  for (const contour of contours) {
    contour.forEach((a, index) => {
      const b = contour[(index + 1) % contour.length];
      for (let line = Math.ceil(Math.min(a.y, b.y) - 0.5); line + 0.5 < Math.max(a.y, b.y); line++) {
        const x = a.x + ((b.x - a.x) * (line + 0.5 - a.y)) / (b.y - a.y);
        crossings.set(line + 0, [...(crossings.get(line) ?? []), { x, winding: Math.sign(b.y - a.y) }]);
      }
    });
  }
  const spans = [];
  for (const [line, list] of crossings) {
    let [depth, from] = [0, 0];
    for (const { x, winding } of list.sort((a, b) => a.x - b.x)) {
      if (depth === 0) from = x;
      depth += winding;
      if (depth === 0 && x > from) spans.push({ line, from, to: x });
    }
  }
  return spans;
}
