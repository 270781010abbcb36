class State {
  name(): string { return "title"; }
}
class Title extends State {}
class Playing extends State {
  name(): string { return "playing"; }
}
class Game {
  state: State = new Title();
  start(): void { this.state = new Playing(); }
  press(): void {
    if (this.state instanceof Title) {
      this.start();
      console.log(this.state.name());
    }
  }
}

export function main(): void {
  new Game().press();
}
