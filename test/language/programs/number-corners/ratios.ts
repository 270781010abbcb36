class Hero {
  hp = 3;
  maxHp = 10;
  get health() {
    return this.hp / this.maxHp;
  }
}

export function main(): void {
  const hero = new Hero();
  const t = 5 / (hero.maxHp * 2);
  console.log(Math.round(100 * t * t), Math.round(hero.health * 40), hero.health < 0.25);
  let [a, b] = [0, 1];
  for (let i = 0; i < 90; i++) [a, b] = [b, a + b];
  let score = 2147483000;
  for (let i = 0; i < hero.hp; i++) score += 500;
  console.log(a, score, hero.hp / 0, 0 / 0, -7 % 2, 2 ** 53 + 1);
}
