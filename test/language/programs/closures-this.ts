class Button {
  clicks = 0;
  label = "ok";
  onClick = () => { this.clicks++; };
  describe = (prefix: string) => `${prefix}${this.label}:${this.clicks}`;
  scaled(values: i32[]) {
    return values.map((value) => value * this.clicks);
  }
  nested() {
    return () => () => this.label.toUpperCase();
  }
  reset() { this.clicks = 0; }
}
const button = new Button();
const { onClick } = button;
onClick();
button.onClick();
console.log(button.describe("> "), button.scaled([1, 2]).join(), button.nested()()());
const reset = button.reset.bind(button);
reset();
console.log(button.clicks);
