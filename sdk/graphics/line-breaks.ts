// Where a line of text may end: at spaces, after hyphens and dashes, and between Chinese or Japanese characters.

export const NEWLINE = 10;
export const SPACE = 32;
const HYPHEN = 0x2d;
const EN_DASH = 0x2013;
const EM_DASH = 0x2014;

/** Japanese typesetting keeps these from the start of a line, and the opening brackets from its end. */
const NEVER_FIRST = "、。，．・：；？！）］｝」』】〉》〕ー〜～…‥々ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮ!?,.:;)]”’";
const NEVER_LAST = "（［｛「『【〈《〔([“‘";

/** `next` is not a space. */
export function mayBreakBetween(previous: i32, next: i32): boolean {
  if (previous == SPACE || previous == EN_DASH || previous == EM_DASH) return true;
  // Not in "-5" or "--".
  if (previous == HYPHEN) return next > 0x40;
  if (!isUnspaced(previous) && !isUnspaced(next)) return false;
  return !holds(NEVER_FIRST, next) && !holds(NEVER_LAST, previous);
}

/** Where the line after one that ends at `end` starts: past the spaces at the break, and one line feed. */
export function nextLineStart(text: string, end: i32): i32 {
  while (end < text.length && text.charCodeAt(end) == SPACE) end++;
  return end < text.length && text.charCodeAt(end) == NEWLINE ? end + 1 : end;
}

/** The index of the first line feed from `start` on, or the length. */
export function newlineIn(text: string, start: i32): i32 {
  while (start < text.length && text.charCodeAt(start) != NEWLINE) start++;
  return start;
}

/** Of the scripts that put no spaces between words: the ideographs, kana, and their punctuation and wide forms. */
function isUnspaced(code: i32): boolean {
  return code >= 0x2e80 && (code < 0xa000 || (code >= 0xf900 && code < 0xfb00) || code >= 0xff00);
}

function holds(characters: string, code: i32): boolean {
  for (let index = 0; index < characters.length; index++) if (characters.charCodeAt(index) == code) return true;
  return false;
}
