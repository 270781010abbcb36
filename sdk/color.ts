import { __constantCheck } from "./intrinsics";
import { bits, newtype16 } from "./newtype/declare";

/** A 15-bit colour, as palettes and bitmaps hold it. */
export class Color extends newtype16({
  /** From 0 to 31. */
  red: bits(0, 4),
  /** From 0 to 31. */
  green: bits(5, 9),
  /** From 0 to 31. */
  blue: bits(10, 14),
}) {
  /** No light. It is also what `new Color()` gives. */
  static readonly BLACK: Color = new Color(0x0000);
  /** All three channels at 31. */
  static readonly WHITE: Color = new Color(0x7fff);
  /** Red at 31. */
  static readonly RED: Color = new Color(0x001f);
  /** Green at 31. */
  static readonly GREEN: Color = new Color(0x03e0);
  /** Blue at 31. */
  static readonly BLUE: Color = new Color(0x7c00);
  /** Red and green at 31. */
  static readonly YELLOW: Color = new Color(0x03ff);
  /** Green and blue at 31. */
  static readonly CYAN: Color = new Color(0x7fe0);
  /** Red and blue at 31. */
  static readonly MAGENTA: Color = new Color(0x7c1f);

  /** A colour from channels of 0 to 31. A constant outside that is a build error, and any other value is masked. */
  static rgb(red: i32, green: i32, blue: i32): Color {
    return new Color().withRed(red).withGreen(green).withBlue(blue);
  }

  /** The colour nearest below a web colour such as `0xff8000`, whose channels have 8 bits. */
  static hex(rrggbb: i32): Color {
    __constantCheck(rrggbb >>> 24 == 0, "a web colour has at most six hexadecimal digits");
    return Color.rgb((rrggbb >> 19) & 31, (rrggbb >> 11) & 31, (rrggbb >> 3) & 31);
  }
}
