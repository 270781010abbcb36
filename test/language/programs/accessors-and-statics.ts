class Temperature {
  static readonly FREEZING = 0;
  static #made = 0;
  static get made() { return Temperature.#made; }
  static from(fahrenheit: number) { return new Temperature((fahrenheit - 32) / 1.8 + this.FREEZING); }
  private writes = 0;
  constructor(private _celsius: number = 20) { Temperature.#made++; }
  get celsius() { return this._celsius; }
  set celsius(value) { this.writes++; this._celsius = Math.max(value, -273.15); }
  get fahrenheit(): number { return this.celsius * 1.8 + 32; }
  set fahrenheit(value: number) { this.celsius = (value - 32) / 1.8; }
  report = () => `${this.celsius}C after ${this.writes}`;
}
const room = new Temperature();
room.celsius += 5;
room.celsius++;
room.fahrenheit = -1000;
console.log(room.report(), Temperature.from(212).celsius, Temperature.made);
class Registry {
  private static instance?: Registry;
  private constructor(public names: string[] = []) {}
  static get(): Registry { return (this.instance ??= new Registry()); }
}
Registry.get().names.push("only");
console.log(Registry.get().names, Registry.get() === Registry.get());
