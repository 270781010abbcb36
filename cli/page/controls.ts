import { Key } from "../../emulator/keys.ts";
import { element, make } from "./dom.ts";

/** Each key of the console: its `KeyboardEvent.code`, what to call that, and its button on a standard gamepad. */
const BINDINGS: Record<keyof typeof Key, [code: string, label: string, button: number]> = {
  Up: ["ArrowUp", "↑", 12],
  Down: ["ArrowDown", "↓", 13],
  Left: ["ArrowLeft", "←", 14],
  Right: ["ArrowRight", "→", 15],
  A: ["KeyX", "X", 0],
  B: ["KeyZ", "Z", 1],
  L: ["KeyA", "A", 4],
  R: ["KeyS", "S", 5],
  Start: ["Enter", "Enter", 9],
  Select: ["Backspace", "Backspace", 8],
};

const STICK_THRESHOLD = 0.5;

/** The keyboard, gamepads and a touch screen, as the console's keys. */
export class Controls {
  private readonly bindings = Object.entries(BINDINGS).map(([name, [code, label, button]]) => {
    const legend = make("li", "", name, make("kbd", "", label));
    return { key: Key[name as keyof typeof Key], code, button, legend };
  });
  private held = 0;
  private touched = 0;
  /** Pressed since the last frame: a tap may be over before the game has looked. */
  private tapped = 0;

  /** `shortcuts` are actions by `KeyboardEvent.code`. */
  constructor(shortcuts: Record<string, () => void>) {
    element("keys").append(...this.bindings.map(({ legend }) => legend));
    const keyOf = (event: KeyboardEvent) => this.bindings.find(({ code }) => code === event.code)?.key ?? 0;
    addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement) return;
      const key = keyOf(event);
      if (key) event.preventDefault();
      this.held |= key;
      this.tapped |= key;
      if (!event.repeat || event.code === "KeyN") shortcuts[event.code]?.();
    });
    addEventListener("keyup", (event) => (this.held &= ~keyOf(event)));
    addEventListener("blur", () => (this.held = 0));
  }

  /** Sets the keys that fingers are on. */
  touch(keys: number): void {
    this.tapped |= keys & ~this.touched;
    this.touched = keys;
  }

  /** The keys for the next frame. */
  read(): number {
    return this.readPlayers(1, 0)[0];
  }

  /** The same for several consoles. The keyboard is `typist`'s, and the gamepads go to the players from 1 on. */
  readPlayers(players: number, typist: number): number[] {
    const keys = Array.from({ length: players }, () => 0);
    keys[typist] = this.held | this.touched | this.tapped;
    this.tapped = 0;
    const pads = gamepads().filter((pad) => pad !== null);
    pads.forEach((pad, index) => {
      const player = (index + 1) % players;
      for (const { key, button } of this.bindings) if (pad.buttons[button]?.pressed) keys[player] |= key;
      const [x, y] = pad.axes;
      if (Math.abs(x) > STICK_THRESHOLD) keys[player] |= x < 0 ? Key.Left : Key.Right;
      if (Math.abs(y) > STICK_THRESHOLD) keys[player] |= y < 0 ? Key.Up : Key.Down;
    });
    for (const { key, legend } of this.bindings) legend.classList.toggle("held", (keys[typist] & key) !== 0);
    return keys;
  }
}

function gamepads(): (Gamepad | null)[] {
  try {
    return navigator.getGamepads();
  } catch {
    // A frame may be denied them, and so may a page without HTTPS.
    return [];
  }
}
