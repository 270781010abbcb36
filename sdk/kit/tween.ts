import { Numeric } from "../math/editor-types";
import { fixed, isWhole } from "../math/fixed";
import { Action } from "./action";
import { Ease, EASE_BITS, eased } from "./easing";

const FRACTION_BITS: i64 = 12;

/** A number on its way from one value to another. `tween` makes one. */
export class Tween extends Action {
  private frame: i32 = 0;
  /** As `from` and `to`, with an `fx32`'s fraction. They are wide, so that a score may pass an `fx32`'s range. */
  private current: i64;
  private listener: ((value: i32, exact: fx32) => void) | null = null;

  /** @internal */
  constructor(
    private readonly from: i64,
    private readonly to: i64,
    private readonly frames: i32,
    private readonly ease: Ease,
  ) {
    super();
    this.current = frames > 0 ? from : to;
  }

  /** Where it is now, to the nearest whole number. */
  get value(): i32 {
    return (((this.current >> (FRACTION_BITS - 1)) + 1) >> 1) as i32;
  }

  /** Where it is now, with the fraction. */
  get exact(): fx32 {
    return changetype<fx32>(this.current as i32);
  }

  /** Calls `listener` now and in each frame to the last, in place of any earlier one. It returns the tween. */
  onUpdate(listener: (value: i32, exact: fx32) => void): Tween {
    this.listener = listener;
    listener(this.value, this.exact);
    return this;
  }

  protected advance(): void {
    const progress = eased(this.ease, ++this.frame, this.frames);
    this.current = this.from + (((this.to - this.from) * (progress as i64)) >> (EASE_BITS as i64));
    if (this.frame >= this.frames) this.finish(0);
    const listener = this.listener;
    if (listener != null) listener(this.value, this.exact);
  }
}

/**
 * Starts a number moving from `from` to `to`, which it reaches after `frames` frames.
 * @example tween(160, 40, 30, Ease.OutBounce).onUpdate((y) => (titleY = y));
 */
export function tween<From extends Numeric, To extends Numeric>(
  from: From,
  to: To,
  frames: i32,
  ease: Ease = Ease.Linear,
): Tween {
  "use inline";
  return new Tween(widened<From>(from), widened<To>(to), frames, ease);
}

function widened<T extends Numeric>(value: T): i64 {
  "use inline";
  if (isWhole<T>(value)) return (value as i64) << FRACTION_BITS;
  if (isFloat<T>()) return nearest<f64>((value as f64) * 4096.0) as i64;
  return fixed<T>(value).raw as i64;
}
