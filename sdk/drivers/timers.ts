import { __check, __constantCheck } from "../intrinsics";
import { TimerControl, TimerScale, TMCNT_H, TMCNT_L } from "../registers/timers";
import { checkIndex } from "../volatile/element";

// Both states of a timer are one word: the reload value, then the control's low byte, then the timer's number.
const CONTROL = 16;
const NUMBER = 24;

/**
 * The settings of one of the four timers, before it starts. Sampled sound uses timer 0, `link` 1, and `cycleCounter`
 * 2 and 3.
 * @example const timer = new Timer(1).withScale(TimerScale.Cycles1024).withPeriod(16384).start(); // a second
 */
@final
@unmanaged
export class Timer {
  /** Timer 0, 1, 2 or 3, set to tick every cycle and to overflow every 65536 ticks. */
  constructor(number: i32) {
    checkIndex(number, 4);
    return changetype<Timer>(number << NUMBER);
  }

  /** Ticks once in so many cycles of the 16,777,216 Hz clock. */
  withScale(scale: TimerScale): Timer {
    return this.withControl(controlOf(changetype<i32>(this)).withScale(scale).withCascade(false));
  }

  /** Ticks when the timer numbered one less overflows. */
  withCascade(): Timer {
    __constantCheck(changetype<i32>(this) >> NUMBER != 0, "timer 0 has no timer before it to count");
    __check(changetype<i32>(this) >> NUMBER != 0, "timer 0 has no timer before it to count");
    return this.withControl(controlOf(changetype<i32>(this)).withCascade(true));
  }

  /** Overflows every `ticks` ticks, from 1 to 65536. An overflow is the timer's interrupt. */
  withPeriod(ticks: i32): Timer {
    __constantCheck(((ticks - 1) as u32) < 0x10000, "a timer's period is from 1 to 65536 ticks");
    __check(((ticks - 1) as u32) < 0x10000, "a timer's period is from 1 to 65536 ticks");
    return changetype<Timer>((changetype<i32>(this) & ~0xffff) | (-ticks & 0xffff));
  }

  /** Starts the timer from the beginning of its period. A running timer has no settings to change. */
  start(): RunningTimer {
    const state = changetype<i32>(this);
    const stopped = stopTimer(state);
    TMCNT_L.uncheckedIndex(state >> NUMBER).write(state as u16);
    TMCNT_H.uncheckedIndex(state >> NUMBER).write(controlOf(state).withEnabled(true).or(stopped));
    return changetype<RunningTimer>(state);
  }

  private withControl(control: TimerControl): Timer {
    return changetype<Timer>((changetype<i32>(this) & ~(0xff << CONTROL)) | ((control.bits as i32) << CONTROL));
  }
}

/** A timer that has been started. */
@final
@unmanaged
export class RunningTimer {
  private constructor() {
    return unreachable();
  }

  /** The ticks since the start or the last overflow. */
  get ticks(): i32 {
    const state = changetype<i32>(this);
    return (TMCNT_L.uncheckedIndex(state >> NUMBER).read() - state) & 0xffff;
  }

  /** Stops the timer, and returns its settings. */
  stop(): Timer {
    stopTimer(changetype<i32>(this));
    return changetype<Timer>(this);
  }
}

function controlOf(state: i32): TimerControl {
  return new TimerControl((state >> CONTROL) & 0xff);
}

/** Keeps only the interrupt request that `interrupts.on` may have set, and returns that. */
function stopTimer(state: i32): TimerControl {
  const control = TMCNT_H.uncheckedIndex(state >> NUMBER);
  const stopped = control.read().and(new TimerControl().withInterrupt(true));
  control.write(stopped);
  return stopped;
}

/** Counts CPU cycles with timers 2 and 3. A frame is 280,896 cycles, and the count wraps after 256 seconds. */
export namespace cycleCounter {
  /** Starts counting from 0. */
  export function start(): void {
    stopTimer(2 << NUMBER);
    new Timer(3).withCascade().start();
    new Timer(2).start();
  }

  /** The cycles since `start`. */
  export function read(): u32 {
    // The low half may overflow between the two reads.
    while (true) {
      const high = TMCNT_L.index(3).read() as u32;
      const low = TMCNT_L.index(2).read() as u32;
      if (TMCNT_L.index(3).read() == high) return (high << 16) | low;
    }
  }

  /** Frees the two timers, and returns the cycles since `start`. */
  export function stop(): u32 {
    stopTimer(2 << NUMBER);
    stopTimer(3 << NUMBER);
    return read();
  }
}
