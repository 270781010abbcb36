// Colours within a string. They are marked by Unicode's noncharacters, which are set aside for such use, so no text that
// a player or a translator writes can be mistaken for one. Three marks hold red, green and blue, and another ends them.
import { Color } from "../color";

const FIRST_CHANNEL = 0xfdd0;
const END = 0xffff;

/**
 * `text` in a colour of its own, to be part of a longer string. The marks that it adds take no room on the screen.
 * @example dialogue.say(`You found the ${colored("Ruby Key", Color.RED)}!`);
 */
export function colored(text: string, color: Color): string {
  const start = markOf(color.red) + markOf(color.green) + markOf(color.blue);
  const end = String.fromCharCode(END);
  // Where a colour within it ends, this one goes on.
  return start + text.replaceAll(end, start) + end;
}

export function isColorMark(code: i32): boolean {
  "use inline";
  return code >= FIRST_CHANNEL && (code < FIRST_CHANNEL + 32 || code == END);
}

/** The bits of the text's colour once `mark` has been passed. */
export function colorAfter(mark: i32, color: i32, plain: i32): i32 {
  return mark == END ? plain : ((color & 0x7fff) >> 5) | ((mark - FIRST_CHANNEL) << 10);
}

function markOf(channel: i32): string {
  return String.fromCharCode(FIRST_CHANNEL + channel);
}
