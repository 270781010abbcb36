// Drives the link port in multiplayer mode, in which one transfer takes a word from each console to all the others.
// The first console on the cable starts the transfers, paced by a timer; on the others that timer only counts frames.
import { Interrupt, interrupts } from "../drivers/interrupts";
import { holdInterrupts, releaseInterrupts } from "../drivers/master-enable";
import { BaudRate, LinkPortControl, RCNT, SerialMode, SerialMultiplayerControl } from "../registers/serial";
import { SIOCNT_MULTI, SIOMLT_SEND, SIOMULTI } from "../registers/serial";
import { TimerControl, TimerScale, TMCNT_H, TMCNT_L } from "../registers/timers";
import { countFrame, IDLE, nextWord, ownPlayer, receiveWord, startAfresh } from "./packets";
import { peers } from "./peers";
import { MAX_PLAYERS } from "./streams";

const ABSENT = 0xffff;
const CLOSED = -1;

// Times are in the timer's ticks, of 64 cycles.
const FRAME = 4389;
/** What each console adds to a transfer at 115,200 baud. */
const TICKS_PER_CONSOLE = 42;
/** Between transfers: every console must have read the last words and given its next one, however busy it is. */
const GAP = 100;
/** One damaged transfer must not be taken for a new place on the cable. */
const TRANSFERS_TO_RENUMBER = 4;

let timer: i32 = CLOSED;
let period: i32 = 0;
let ticksThisFrame: i32 = 0;
let consoles: i32 = MAX_PLAYERS;
let sending: i32 = IDLE;
let transfersElsewhere: i32 = 0;

export function portIsOpen(): boolean {
  return timer != CLOSED;
}

/** Inlined, so that the compiler sees which timer's interrupt is taken. */
export function openPort(timerNumber: i32): void {
  "use inline";
  const held = holdInterrupts();
  preparePort(timerNumber);
  interrupts.on(Interrupt.Serial, finishTransfer);
  interrupts.on((Interrupt.Timer0 + timerNumber) as Interrupt, tick);
  releaseInterrupts(held);
}

function preparePort(timerNumber: i32): void {
  timer = timerNumber;
  startAfresh(0);
  RCNT.write(new LinkPortControl());
  SIOCNT_MULTI.write(new SerialMultiplayerControl().withMode(SerialMode.Multiplayer).withBaudRate(BaudRate.Baud115200));
  send(IDLE);
  restartTimer(GAP);
}

/** The port stays in multiplayer mode, because one console in any other would stop the rest from talking. */
export function closePort(): void {
  const held = holdInterrupts();
  interrupts.off(Interrupt.Serial);
  interrupts.off((Interrupt.Timer0 + timer) as Interrupt);
  TMCNT_H.index(timer).write(new TimerControl());
  timer = CLOSED;
  send(IDLE);
  startAfresh(ownPlayer());
  releaseInterrupts(held);
}

function send(word: i32): void {
  sending = word;
  SIOMLT_SEND.write(word as u16);
}

/** Each period is counted from the tick's handler, so that a late one does not shorten the next gap. */
function restartTimer(ticks: i32): void {
  const control = TMCNT_H.uncheckedIndex(timer);
  period = ticks;
  control.write(new TimerControl());
  TMCNT_L.uncheckedIndex(timer).write(-ticks as u16);
  control.write(new TimerControl().withScale(TimerScale.Cycles64).withInterrupt(true).withEnabled(true));
}

function tick(): void {
  const control = SIOCNT_MULTI.read();
  const leads = !control.isChild && (control.allReady || control.active);
  if (leads && !control.active) SIOCNT_MULTI.write(control.withActive(true));
  ticksThisFrame += period;
  restartTimer(leads ? consoles * TICKS_PER_CONSOLE + GAP : FRAME);
  if (ticksThisFrame < FRAME) return;
  ticksThisFrame -= FRAME;
  countFrame();
}

function finishTransfer(): void {
  const control = SIOCNT_MULTI.read();
  // So late that the next transfer has begun, and has wiped out this one's words.
  if (control.active) return;
  const me = ownPlayer();
  if (control.player != me) {
    if (++transfersElsewhere >= TRANSFERS_TO_RENUMBER) startAfresh(control.player);
    return;
  }
  transfersElsewhere = 0;
  // A console hears its own word too. If it was not this one, this one has yet to go.
  const wasSent = (SIOMULTI.uncheckedIndex(me).read() as i32) == sending;
  let last = 0;
  for (let player = 0; player < MAX_PLAYERS; player++) {
    const word: i32 = SIOMULTI.uncheckedIndex(player).read();
    if (word == ABSENT) continue;
    last = player;
    const peer = peers[player];
    if (player != me && word != peer.lastWord) receiveWord(peer, word);
  }
  if (!wasSent) return;
  consoles = last + 1;
  // Last, so that a new packet answers those that have just ended. A word later, senders would run out of window.
  send(nextWord(sending));
}
