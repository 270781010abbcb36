interface Scene {
  name: string;
  update(frame: i32): Scene | null;
  enter?(): void;
}
class Title implements Scene {
  name = "title";
  enter() { console.log("enter title"); }
  update(frame: i32): Scene | null { return frame >= 1 ? playing : null; }
}
class Credits {
  readonly name = "credits";
  update() { return null; }
}
const playing: Scene = {
  name: "playing",
  update(frame) {
    console.log(this.name, frame);
    return frame >= 3 ? new Credits() : null;
  },
};
let scene: Scene = new Title();
scene.enter?.();
for (let frame = 0; frame < 5; frame++) {
  const next = scene.update(frame);
  if (next) {
    scene = next;
    next.enter?.();
  }
  console.log(scene.name);
}
