// What the build tells a published page, in game.js.

export interface WebGame {
  /** In base 64. */
  rom: string;
  /** For the download. */
  fileName: string;
  /** From the header, if that names the game. It finds the player's save after the page has moved. */
  identity?: string;
}
