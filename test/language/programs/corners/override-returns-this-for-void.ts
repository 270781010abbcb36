abstract class Level {
  abstract fill(): void;
}
class Cave extends Level {
  size = 0;
  fill() {
    this.size = 3;
    return this;
  }
}

export function main(): void {
  console.log(new Cave().fill().size);
}
