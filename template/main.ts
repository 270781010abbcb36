import { nextFrame } from "gbats";
import { Game } from "./game";

export function main() {
  const game = new Game();
  while (true) {
    game.update();
    game.draw();
    nextFrame();
  }
}
