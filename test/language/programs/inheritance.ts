abstract class Enemy {
  hp = 5;
  abstract readonly kind: string;
  protected hits: i32[] = [];
  #secret = 42;
  constructor(readonly level: i32) { console.log("base sees", this.hp); }
  abstract attack(): i32;
  describe() { return `${this.kind} L${this.level} hp${this.hp}`; }
  get secret() { return this.#secret; }
}
class Slime extends Enemy {
  kind = "slime";
  attack() { return this.level; }
}
class Dragon extends Enemy {
  override hp = 50;
  kind = "dragon";
  fire = this.hp * 2;
  constructor(level: i32, public wings = 2) { super(level * 10); this.hits.push(1); }
  attack() { return this.fire; }
  override describe() { return super.describe() + "!"; }
}
const enemies = [new Slime(1), new Dragon(2)];
for (const enemy of enemies) {
  console.log(enemy.describe(), enemy.attack(), enemy.secret);
  if (enemy instanceof Dragon && enemy.wings > 0) console.log("flies", enemy.fire);
}
function wings(enemy: Enemy | null) {
  if (!(enemy instanceof Dragon)) return 0;
  return enemy.wings;
}
const dragons: Dragon[] = [new Dragon(1, 4)];
const seen: Enemy[] = dragons;
console.log(wings(null), wings(enemies[0]), wings(seen[0]), (enemies[1] as Dragon).fire);
