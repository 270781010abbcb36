// Lock step. Guests send their keys to player 0, the host, which makes each frame's row of keys and sends that to all.
// Since one console decides, the others agree on everything, even on the frame in which a player was lost.
import { bios } from "../bios/bios";
import { Key } from "../drivers/keys";
import { frameWork } from "../graphics/frame";
import { __check } from "../intrinsics";
import { random } from "../math/random";
import { KEYINPUT } from "../registers/keypad";
import { countPlayers, hasPlayer, link, setPollHook } from "./link";
import { ownPlayer } from "./packets";
import { peers, Stage, STEP_STOP, STEP_WORDS, stepsOut } from "./peers";
import { portIsOpen } from "./port";
import { Inbox, MAX_PLAYERS } from "./streams";

const HOST = 0;
/** The frames from a key's press to its row: time for it to reach the host, and for the row to come back. */
const DELAY = 3;
/** A console that has not called `start` for this many frames no longer wants to play. */
const PATIENCE = 15;

/** The top three bits of a word of the step stream. Below them are a player in two bits, and a value in ten. */
enum Word {
  /** `STEP_STOP`. */
  Stop,
  /** From a guest, with a ticket that tells this request from its earlier ones. */
  Ready,
  /** The next match has the guest who gave this ticket. */
  Admit,
  /** Twelve bits of the seed. */
  Seed,
  /** The seed's last eight bits, over a bit for each player. */
  Start,
  /** From a guest, its keys. From the host, a change to a guest's. */
  Keys,
  Left,
  /** The host's own keys, which end a row. */
  Row,
}

enum State {
  Idle,
  Waiting,
  Running,
}

function makeWord(kind: Word, player: i32, value: i32): i32 {
  return (kind << 12) | (player << 10) | value;
}

function kindOf(word: i32): Word {
  return (word >> 12) as Word;
}

function playerOf(word: i32): i32 {
  return (word >> 10) & 3;
}

function valueOf(word: i32): i32 {
  return word & 0x3ff;
}

// Both waits end when the other console is lost, if not before. They last whole frames, which keeps the game's own work
// at the start of one, and lets a console that is early fall into step once and for all.

function send(word: i32): void {
  while (stepsOut.room == 0) bios.vblankIntrWait();
  stepsOut.put(stepsOut.head, word);
  stepsOut.head++;
}

function waitForWord(inbox: Inbox): i32 {
  while (inbox.read == inbox.written) bios.vblankIntrWait();
  return inbox.at(inbox.read++);
}

/** Each player's keys, and then the same for the frame before. */
const rows = new StaticArray<u16>(2 * MAX_PLAYERS);

/** One player's keys in lock step. They are the same on every console. */
@final
export class PlayerKeys {
  /** @internal */
  constructor(private readonly player: i32) {}

  /** Whether `key` is down. */
  held(key: Key): boolean {
    return (rows[this.player] & key) != 0;
  }

  /** Whether `key` has just gone down. */
  pressed(key: Key): boolean {
    return (rows[this.player] & ~rows[MAX_PLAYERS + this.player] & key) != 0;
  }

  /** Whether `key` has just come up. */
  released(key: Key): boolean {
    return (~rows[this.player] & rows[MAX_PLAYERS + this.player] & key) != 0;
  }

  /** 1 while Right is held, -1 while Left is, and otherwise 0. */
  axisX(): i32 {
    return (this.held(Key.Right) ? 1 : 0) - (this.held(Key.Left) ? 1 : 0);
  }

  /** 1 while Down is held, -1 while Up is, and otherwise 0. */
  axisY(): i32 {
    return (this.held(Key.Down) ? 1 : 0) - (this.held(Key.Up) ? 1 : 0);
  }
}

const playerKeys: StaticArray<PlayerKeys> = [
  new PlayerKeys(0),
  new PlayerKeys(1),
  new PlayerKeys(2),
  new PlayerKeys(3),
];

let state: State = State.Idle;
let isHost: boolean = false;
/** A bit for each player in the match. */
let players: i32 = 0;
let frames: i32 = 0;
let framesUnasked: i32 = 0;
/** The host's last `DELAY` sets of keys, ten bits each. */
let hostKeys: i32 = 0;
let ticket: i32 = 0;
/** Which of its connections to the host a waiting guest has asked on. */
let askedOn: i32 = 0;
let isAdmitted: boolean = false;
let seed: u32 = 0;

/** The type of `lockStep`. */
@final
export class LockStep {
  /**
   * Asks for a match, and returns whether it has begun: call it each frame until it has. It begins when at least
   * `least` consoles are connected and all of them are asking. `random` is then seeded alike on each. It opens the link
   * if that is closed.
   */
  start(least: i32 = 2): boolean {
    __check(least >= 2 && least <= MAX_PLAYERS, "a match has from 2 to 4 players");
    if (state == State.Running) return true;
    if (!portIsOpen()) link.open();
    setPollHook(step);
    framesUnasked = 0;
    if (ownPlayer() == HOST) offerMatch(least);
    else askForMatch();
    return this.isRunning;
  }

  /** Leaves the match, or stops asking for one. When player 0 leaves, the match is over for all. */
  stop(): void {
    leave();
  }

  /** True until this console stops, or loses player 0, or is the only one left. */
  get isRunning(): boolean {
    return state == State.Running;
  }

  /** The frames since the match began. */
  get frame(): i32 {
    return frames;
  }

  /** How many players are still in the match. */
  get playerCount(): i32 {
    return countPlayers(players);
  }

  /** Whether `player` is in the match. The consoles that play on all see one leave in the same frame. */
  isPlaying(player: i32): boolean {
    "use inline";
    return hasPlayer(players, player);
  }

  /** The keys of `player`, from 0 to 3, for this frame. None is down for a player who is not in the match. */
  keys(player: i32): PlayerKeys {
    return playerKeys[player];
  }
}

/**
 * Runs one game on all the linked consoles: in a match, `nextFrame` waits for every player's keys.
 * @example while (!lockStep.start()) nextFrame();
 */
export const lockStep: LockStep = new LockStep();

function offerMatch(least: i32): void {
  let ready = 1 << HOST;
  for (let player = 1; player < MAX_PLAYERS; player++) {
    const { stage, steps } = peers[player];
    if (stage == Stage.Apart) continue;
    steps.read = steps.written;
    if (kindOf(steps.at(steps.read - 1)) != Word.Ready) return;
    ready |= 1 << player;
  }
  if (countPlayers(ready) < least) return;
  for (let player = 1; player < MAX_PLAYERS; player++) {
    const steps = peers[player].steps;
    if (hasPlayer(ready, player)) send(makeWord(Word.Admit, player, valueOf(steps.at(steps.read - 1))));
  }
  seed = random.nextU32() + (frameWork.count as u32);
  send(makeWord(Word.Seed, 0, (seed >>> 20) as i32));
  send(makeWord(Word.Seed, 0, ((seed >>> 8) & 0xfff) as i32));
  send(makeWord(Word.Start, 0, (((seed & 0xff) as i32) << 4) | ready));
  begin(ready, true);
}

function askForMatch(): void {
  const host = peers[HOST];
  if (host.stage != Stage.Connected) return;
  const inbox = host.steps;
  if (state == State.Idle || askedOn != host.connections) {
    state = State.Waiting;
    askedOn = host.connections;
    isAdmitted = false;
    inbox.read = inbox.written;
    ticket = valueOf(ticket + 1);
    send(makeWord(Word.Ready, 0, ticket));
  }
  // These are the rows of other players' match, and are being overwritten.
  if (inbox.written - inbox.read > STEP_WORDS / 2) inbox.read = inbox.written - STEP_WORDS / 2;
  while (state == State.Waiting && inbox.read != inbox.written) {
    const word = inbox.at(inbox.read++);
    if (word == makeWord(Word.Admit, ownPlayer(), ticket)) isAdmitted = true;
    else if (kindOf(word) == Word.Seed) seed = (seed << 12) | ((word & 0xfff) as u32);
    else if (kindOf(word) == Word.Start && isAdmitted) {
      seed = (seed << 8) | (((word >> 4) & 0xff) as u32);
      begin(word & 15, false);
    }
  }
}

function begin(members: i32, asHost: boolean): void {
  state = State.Running;
  isHost = asHost;
  players = members;
  frames = 0;
  hostKeys = 0;
  random.seed(seed);
}

function leave(): void {
  if (state != State.Idle) send(STEP_STOP);
  state = State.Idle;
  players = 0;
  for (let index = 0; index < rows.length; index++) rows[index] = 0;
}

function step(): void {
  if (state == State.Waiting && ++framesUnasked > PATIENCE) leave();
  if (state != State.Running) return;
  for (let player = 0; player < MAX_PLAYERS; player++) rows[MAX_PLAYERS + player] = rows[player];
  const own = ~(KEYINPUT.read().bits as i32) & Key.Any;
  if (isHost) makeRow(own);
  else followRow(own);
  if (state == State.Running) frames++;
}

function makeRow(own: i32): void {
  for (let player = 1; player < MAX_PLAYERS && frames >= DELAY; player++) {
    if (!hasPlayer(players, player)) continue;
    const word = waitForWord(peers[player].steps);
    if (kindOf(word) != Word.Keys) publish(makeWord(Word.Left, player, 0));
    else if (valueOf(word) != rows[player]) publish(makeWord(Word.Keys, player, valueOf(word)));
  }
  if (players == 1 << HOST) return leave();
  publish(makeWord(Word.Row, HOST, valueOf(hostKeys)));
  hostKeys = (hostKeys >> 10) | (own << (10 * (DELAY - 1)));
}

function publish(word: i32): void {
  send(word);
  apply(word);
}

function followRow(own: i32): void {
  send(makeWord(Word.Keys, 0, own));
  while (true) {
    const word = waitForWord(peers[HOST].steps);
    if (word == STEP_STOP || word == makeWord(Word.Left, ownPlayer(), 0)) return leave();
    apply(word);
    if (kindOf(word) == Word.Row) return;
  }
}

function apply(word: i32): void {
  rows[playerOf(word)] = valueOf(word) as u16;
  if (kindOf(word) == Word.Left) players &= ~(1 << playerOf(word));
}
