class Animal {
  constructor(protected name: string) { this.init(); }
  protected init(): void {}
  speak(times = 1, loud?: boolean): string { return this.sound.repeat(times) + (loud ? "!" : ""); }
  get sound() { return "..."; }
  update(delta: i32, frame: i32) { console.log(this.name, delta, frame); }
  clone(): Animal { return new Animal(this.name); }
}
class Dog extends Animal {
  tricks: string[] = [];
  public init() { console.log("init", this.name); }
  get sound() { return "woof"; }
  update(delta: i32) { super.update(delta * 2, 0); }
  clone(): Dog { return new Dog(this.name + "2"); }
}
class Puppy extends Dog {
  speak(times = 3) { return [1].map(() => super.speak(times).toUpperCase())[0]; }
}
const zoo: Animal[] = [new Animal("x"), new Dog("rex"), new Puppy("bit")];
for (const animal of zoo) {
  console.log(animal.speak(), animal.speak(2, true), animal.clone().sound);
  animal.update(1, 2);
}
const dogs = zoo.filter((animal): animal is Dog => animal instanceof Dog);
console.log(dogs.length, dogs[0].tricks.length);
function isDog(animal: Animal): animal is Dog { return animal instanceof Dog; }
if (isDog(zoo[1])) console.log("a dog");
for (const animal of zoo) if (isDog(animal)) console.log(animal.tricks.length);
class GameError extends Error {
  constructor(message: string, public code: i32) { super(message); }
}
console.log(new GameError("bad", 4).message);
