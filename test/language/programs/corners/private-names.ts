class Actor {
  #timer = 0;
  #label(): string { return "actor"; }
  tick(): i32 { return ++this.#timer; }
  label(): string { return this.#label(); }
}
class Boss extends Actor {
  #timer = 100;
  #label(): string { return "boss"; }
  rage(): i32 { return this.#timer; }
}

export function main(): void {
  const boss = new Boss();
  console.log(boss.tick(), boss.rage(), boss.label());
}
