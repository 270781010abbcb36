type Cell = { x: i32; y: i32 };
const DIRECTIONS: Record<string, Cell> = { U: { x: 0, y: -1 }, D: { x: 0, y: 1 }, L: { x: -1, y: 0 }, R: { x: 1, y: 0 } };
class Snake {
  body: Cell[] = [{ x: 2, y: 2 }];
  alive = true;
  private growth = 2;
  get head() { return this.body[0]; }
  move(key: string): void {
    const { x, y } = DIRECTIONS[key];
    const next = { x: this.head.x + x, y: this.head.y + y };
    if (this.body.some(part => part.x === next.x && part.y === next.y)) {
      this.alive = false;
      return;
    }
    this.body.unshift(next);
    if (this.growth-- <= 0) this.body.pop();
  }
}
const snake = new Snake();
for (const key of "RRDLLRU") {
  if (!snake.alive) break;
  snake.move(key);
  console.log(key, snake.body.map(({ x, y }) => `${x}:${y}`).join(" "), snake.alive);
}
