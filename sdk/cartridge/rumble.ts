// The motor in a rumble cartridge, which turns while the last pin of the cartridge's port is high.
import { frameWork } from "../graphics/frame";
import { keepMarker } from "../save/memory";
import { openCartridgePort, setDirections, writePins } from "./port";

declare const __gbats_rumble_marker: usize;

const MOTOR = 8;

/** 0 while the motor is off, or on until `stop`. */
let framesLeft: i32 = 0;

/** The type of `rumble`. */
@final
export class Rumble {
  /**
   * Whether the cartridge has the port that a motor is wired to. A motor cannot be sensed, so one with only a clock says
   * yes too. The other calls are harmless on any cartridge.
   */
  get isPresent(): boolean {
    keepMarker(__gbats_rumble_marker);
    return openCartridgePort();
  }

  /** Runs the motor until `stop`. */
  start(): void {
    setMotor(true);
  }

  /** Runs the motor for this many calls of `nextFrame`. */
  pulse(frames: i32): void {
    setMotor(frames > 0);
    framesLeft = max<i32>(frames, 0);
    frameWork.countRumble = countDown;
  }

  /** Stops the motor. */
  stop(): void {
    setMotor(false);
  }
}

/**
 * The motor that some cartridges have.
 * @example rumble.pulse(10);
 */
export const rumble: Rumble = new Rumble();

function setMotor(on: boolean): void {
  keepMarker(__gbats_rumble_marker);
  framesLeft = 0;
  openCartridgePort();
  setDirections(MOTOR, MOTOR);
  writePins(MOTOR, on ? MOTOR : 0);
}

function countDown(): void {
  if (framesLeft > 0 && --framesLeft == 0) setMotor(false);
}
