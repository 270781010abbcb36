const xs = [1, null, 3];
console.log(
  xs.filter((x) => x !== null).map((x) => x! * 2),
  xs.map((x) => x ?? 0),
  xs.join("-"),
  xs.indexOf(null),
  xs.includes(3),
);
const board: (string | null)[] = Array(4).fill(null);
board[1] = "X";
console.log(
  board.map((c) => c ?? ".").join(""),
  board.every((c) => c === null),
  board.filter(Boolean).length,
);
const slots = new Array<i32 | undefined>(3);
slots[1] = 0;
console.log(slots[0], slots[1]);
