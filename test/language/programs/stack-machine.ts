const enum Op { Push, Add, Multiply, Duplicate, JumpIfPositive, Print, Halt }
class Machine {
  private stack: i32[] = [];
  private counter = 0;
  private readonly operations = new Map<Op, () => void>([
    [Op.Push, () => this.stack.push(this.fetch())],
    [Op.Add, () => this.binary((a, b) => a + b)],
    [Op.Multiply, () => this.binary((a, b) => a * b)],
    [Op.Duplicate, () => { this.stack.push(this.stack[this.stack.length - 1]); }],
    [Op.Print, () => console.log("out", this.stack.pop())],
    [Op.JumpIfPositive, () => {
      const target = this.fetch();
      if (this.stack.pop()! > 0) this.counter = target;
    }],
  ]);
  constructor(private code: readonly i32[]) {}
  private fetch() { return this.code[this.counter++]; }
  private binary(apply: (a: i32, b: i32) => i32) {
    const [b, a] = [this.stack.pop()!, this.stack.pop()!];
    this.stack.push(apply(a, b));
  }
  run() {
    let op: Op;
    while ((op = this.fetch()) !== Op.Halt) this.operations.get(op)!();
  }
}
new Machine([Op.Push, 3, Op.Duplicate, Op.Duplicate, Op.Multiply, Op.Print, Op.Push, -1, Op.Add, Op.Duplicate, Op.JumpIfPositive, 2, Op.Halt]).run();
