class Cell {
  declare readonly ["constructor"]: new (index: number) => this;

  constructor(readonly index = 0) {}

  moved(index: number): this {
    return new this.constructor(index);
  }
}

function withSize(size: number) {
  return class extends Cell {
    get size() {
      return size;
    }
  };
}

class Small extends withSize(8) {}
class Large extends withSize(16) {
  cost = 2;
}

export function main() {
  for (const cell of [new Small(1), new Large(2)]) {
    const moved = cell.moved(7);
    console.log(moved.index, moved.size, moved.constructor === Small, moved instanceof Large, cell.constructor.name);
  }
}
