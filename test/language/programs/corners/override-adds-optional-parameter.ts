class Actor {
  act(power: number): void {
    console.log(power);
  }
}
class Hero extends Actor {
  act(power: number, bonus?: number): void {
    console.log(power + (bonus ?? 0));
  }
}

export function main(): void {
  const hero = new Hero();
  hero.act(1, 2);
  const actor: Actor = hero;
  actor.act(1);
}
