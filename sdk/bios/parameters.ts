// What BIOS calls take. The classes are laid out as the BIOS reads them.
import { bit, bits, newtype32, newtype8 } from "../newtype/declare";

/** What `bios.unsafeRegisterRamReset` clears. */
export class ResetFlags extends newtype8({
  /** All 256 KB, which hold the heap and large variables. */
  ewram: bit(0),
  /** All but the last 512 bytes. It holds the stack, variables and fast code. */
  iwram: bit(1),
  /** Both palettes. */
  palette: bit(2),
  /** All of video RAM. */
  vram: bit(3),
  /** OAM, whose zeros mean 128 visible sprites. */
  oam: bit(4),
  /** The serial registers. */
  serial: bit(5),
  /** The sound registers. */
  sound: bit(6),
  /** All other registers. */
  otherRegisters: bit(7),
}) {}

/** A background's rotation and scale about a point, for `bios.bgAffineSet`. */
@final
export class BgAffineSource {
  /** The point's x in the background, in 256ths of a pixel. */
  backgroundX: i32 = 0;
  /** The point's y in the background, in 256ths of a pixel. */
  backgroundY: i32 = 0;
  /** The point's x on the screen, in pixels. */
  screenX: i16 = 0;
  /** The point's y on the screen, in pixels. */
  screenY: i16 = 0;
  /** The background's pixels for each of the screen's, across, in 256ths: larger shrinks. */
  scaleX: i16 = 256;
  /** As `scaleX`, down. */
  scaleY: i16 = 256;
  /** Anticlockwise, with 65536 to the turn. The BIOS uses only the high byte. */
  angle: u16 = 0;
}

/** A sprite's rotation and scale, for `bios.objAffineSet`. */
@final
export class ObjAffineSource {
  /** The sprite's pixels for each of the screen's, across, in 256ths: larger shrinks. */
  scaleX: i16 = 256;
  /** As `scaleX`, down. */
  scaleY: i16 = 256;
  /** Anticlockwise, with 65536 to the turn. The BIOS uses only the high byte. */
  angle: u16 = 0;
}

/** The settings of the BIOS's sound driver, for `bios.soundDriverMode`. */
export class SoundDriverMode extends newtype32({
  /** The strength of the echo. */
  reverb: bits(0, 6),
  /** Applies `reverb`. */
  setsReverb: bit(7),
  /** The voices that can play at once, 1 to 12. */
  voices: bits(8, 11),
  /** The master volume, 1 to 15. */
  volume: bits(12, 15),
  /** 1 to 12, for rates from 5,734 to 42,048 Hz. 4 is 13,379 Hz. */
  rate: bits(16, 19),
  /** 8 to 11, for an output of 9 down to 6 bits. */
  resolution: bits(20, 23),
}) {}

/** How `bios.multiBoot` sends. */
export enum MultiBootMode {
  /** Normal mode at 256 kHz, to one console. */
  Normal,
  /** Multiplayer mode at 115,200 baud, to up to three. */
  Multiplayer,
  /** Normal mode at 2 MHz, which may be unreliable. */
  NormalFast,
}

/** What the handshake before `bios.multiBoot` has agreed, and what to send. */
@final
export class MultiBootParameters {
  protected reserved00: u64 = 0;
  protected reserved08: u64 = 0;
  protected reserved10: u32 = 0;
  /** The handshake byte; used in normal mode only. */
  handshake: u8 = 0;
  protected reserved15: u8 = 0;
  protected reserved16: u16 = 0;
  protected reserved18: u8 = 0;
  /** The byte that the first child answered with, or 0xFF. */
  client1: u8 = 0xff;
  /** The byte that the second child answered with, or 0xFF. */
  client2: u8 = 0xff;
  /** The byte that the third child answered with, or 0xFF. */
  client3: u8 = 0xff;
  /** The colour and motion of the logo that the children show. */
  palette: u8 = 0;
  protected reserved1d: u8 = 0;
  /** Bits 1 to 3 are set for the children that were found. */
  clients: u8 = 0;
  /** The address of the image's first byte after its 192-byte header. */
  start: u32 = 0;
  /** The address past its last byte: a multiple of 16 bytes, and at least 256, after `start`. */
  end: u32 = 0;
  protected reserved28: u64 = 0;
  protected reserved30: u64 = 0;
  protected reserved38: u64 = 0;
  protected reserved40: u64 = 0;
  protected reserved48: u32 = 0;
}
