// Classes and functions as values.
class Entity {
  static count = 0;
  static registry: string[] = [];
  static { Entity.registry.push("ready"); }
  #hp = 3;
  static make() { this.count++; return new this(); }
  get hp() { return this.#hp; }
  set hp(value: number) { this.#hp = Math.max(value, 0); }
  hit(by = this.hp, note = `by ${by}`) { this.hp -= by; return note; }
  toString() { return `${this.constructor.name}(${this.hp})`; }
}
class Ogre extends Entity {
  #hp = "own";
  set hp(value: number) { super.hp = value + 1; }
  get hp() { return super.hp; }
  describe() { return this.#hp; }
}
const kinds = { entity: Entity, ogre: Ogre };
for (const name of ["ogre", "entity"] as const) {
  const made = kinds[name].make();
  console.log(made.hit(), `${made}`, made instanceof Ogre && made.describe(), new kinds[name]().hp);
}
console.log(Entity.count, Ogre.count, Entity.registry);
const Timed = <T extends new (...args: any[]) => object>(Base: T, start: number) => class extends Base { age = start; tick() { return ++this.age; } };
const Old = Timed(Ogre, 40);
console.log(new Old().tick(), new Old() instanceof Entity);
function greet(this: { name: string }, first: string, second = "!") { return first + this.name + second; }
const hero = { name: "Ada" };
console.log(greet.call(hero, "Hi "), greet.apply(hero, ["Yo ", "?"]), greet.bind(hero, "Oh ")("."));
const tag = (parts: TemplateStringsArray, ...values: number[]) => parts.raw.join("|") + values.join();
console.log(tag`a${1}\n${2}`);
const listeners: ((n: number, text: string) => void)[] = [];
const listener = (n: number) => console.log(n);
listeners.push(listener, () => {});
listeners.splice(listeners.indexOf(listener), 1);
console.log(listeners.length, listener.length, greet.length, tag.name);
