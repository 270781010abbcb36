interface Chooser {
  pick<T>(items: T[]): T;
}
class First implements Chooser {
  pick<T>(items: T[]): T {
    return items[0];
  }
}

export function main(): void {
  console.log(new First().pick(["a"]));
}
