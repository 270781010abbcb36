enum Kind { Coin, Door }
enum Tool { Axe = "axe", Rod = "rod" }
const NAMES = ["bat", "ogre"] as const;
type Name = (typeof NAMES)[number];
type Thing = { kind: Kind.Coin; worth: i32 } | { kind: Kind.Door; to: Name };
type Handlers<E> = { [K in keyof E]?: ((payload: E[K]) => void)[] };

class Emitter<E> {
  private readonly handlers: Handlers<E> = {};
  on<K extends keyof E>(name: K, handler: (payload: E[K]) => void): void {
    (this.handlers[name] ??= []).push(handler);
  }
  emit<K extends keyof E>(name: K, payload: E[K]): void {
    this.handlers[name]?.forEach((handler) => handler(payload));
  }
}

class Entity { talk?(): string; }
class Guide extends Entity { talk() { return "hello"; } }

export function main(): void {
  const events = new Emitter<{ touched: Thing; said: string }>();
  events.on("touched", (thing) => console.log(thing.kind === Kind.Coin ? thing.worth : thing.to));
  events.on("said", (text) => console.log(text.length));
  events.emit("touched", { kind: Kind.Door, to: NAMES[1] });
  events.emit("touched", { kind: Kind.Coin, worth: 5 });
  for (const entity of [new Entity(), new Guide()]) events.emit("said", entity.talk?.() ?? "");
  console.log(Object.values(Tool).join());
}
