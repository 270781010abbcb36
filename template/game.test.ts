import { Key, nextFrame } from "gbats";
import { expect, holdKeys, test } from "gbats/test";
import { Game } from "./game";

test("Down moves the paddle down", () => {
  const game = new Game();
  const before = game.paddleY;
  holdKeys(Key.Down);
  nextFrame();
  game.update();
  expect(game.paddleY).toBeGreaterThan(before);
});
