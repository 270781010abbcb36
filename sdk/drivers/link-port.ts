import { LinkPortControl, LinkPortMode, RCNT } from "../registers/serial";
import { checkIndex } from "../volatile/element";

/** A pin of the link port. Its value is its level's bit in RCNT. */
export enum LinkPin {
  SC,
  SD,
  /** Other hardware drives this pin, so keep it an input. */
  SI,
  SO,
}

const IS_OUTPUT = 4;

/** A pin of the link port that the other side drives. It cannot be written. */
@final
@unmanaged
export class InputPin {
  /** Puts the port in general-purpose mode, and makes `pin` an input. */
  constructor(pin: LinkPin) {
    checkIndex(pin, 4);
    change(1 << (IS_OUTPUT + pin), 0);
    return changetype<InputPin>(pin);
  }

  /** Whether the pin is high. */
  read(): boolean {
    return ((RCNT.read().bits >> changetype<i32>(this)) & 1) != 0;
  }

  /** Makes the pin an output, high or low. */
  toOutput(high: boolean): OutputPin {
    return new OutputPin(changetype<LinkPin>(this), high);
  }
}

/** A pin of the link port that this console drives. */
@final
@unmanaged
export class OutputPin {
  /** Puts the port in general-purpose mode, and makes `pin` an output, high or low. */
  constructor(pin: LinkPin, high: boolean) {
    checkIndex(pin, 4);
    change(1 << pin, (1 << (IS_OUTPUT + pin)) | (high ? 1 << pin : 0));
    return changetype<OutputPin>(pin);
  }

  /** Drives the pin high or low. */
  write(high: boolean): void {
    const mask = 1 << changetype<i32>(this);
    change(mask, high ? mask : 0);
  }

  /** Makes the pin an input. */
  toInput(): InputPin {
    return new InputPin(changetype<LinkPin>(this));
  }
}

function change(clear: i32, set: i32): void {
  RCNT.write(new LinkPortControl((RCNT.read().bits & ~clear) | set).withMode(LinkPortMode.GeneralPurpose));
}
