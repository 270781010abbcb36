class Counter {
  declare private count: number;
  constructor() {
    this.count = 2;
  }
  read(): number {
    return this.count;
  }
}

export function main(): void {
  console.log(new Counter().read());
}
