// Opening the link cable, and who is on it. The game sees changes only at a poll, so a frame has one view of them.
import { frameWork, runIfSet } from "../graphics/frame";
import { __check, __constantCheck } from "../intrinsics";
import { checkIndex } from "../volatile/element";
import { ownPlayer } from "./packets";
import { peers, Stage } from "./peers";
import { closePort, openPort, portIsOpen } from "./port";
import { MAX_PLAYERS } from "./streams";

let afterPoll: (() => void) | null = null;

/** For lock step, which only a game that uses it links. */
export function setPollHook(hook: () => void): void {
  afterPoll = hook;
}

export function countPlayers(bits: i32): i32 {
  return (bits & 1) + ((bits >> 1) & 1) + ((bits >> 2) & 1) + (bits >> 3);
}

export function hasPlayer(bits: i32, player: i32): boolean {
  "use inline";
  checkIndex(player, MAX_PLAYERS);
  return ((bits >> player) & 1) != 0;
}

/** The type of `link`. */
@final
export class Link {
  private own: i32 = 0;
  // A bit for each other player.
  private others: i32 = 0;
  private arrived: i32 = 0;
  private gone: i32 = 0;
  private readonly connections: StaticArray<i32> = new StaticArray<i32>(MAX_PLAYERS);

  /**
   * Starts looking for other consoles. The link then runs by itself, on the serial interrupt and on `timer`, which is
   * 1 unless you choose 2 or 3. Nothing happens if it is open already.
   */
  open(timer: i32 = 1): void {
    "use inline";
    __constantCheck(timer >= 1 && timer <= 3, "the link can use timer 1, 2 or 3");
    __check(timer >= 1 && timer <= 3, "the link can use timer 1, 2 or 3");
    if (portIsOpen()) return;
    frameWork.pollLink = pollLink;
    openPort(timer);
  }

  /** Leaves the other consoles, and frees the timer. Messages that have not yet gone out are lost. */
  close(): void {
    if (portIsOpen()) closePort();
  }

  /** This console's number, from 0 to 3, by its place on the cable. It is 0 until another console is connected. */
  get player(): i32 {
    return this.own;
  }

  /** How many consoles are connected, this one included. */
  get playerCount(): i32 {
    return 1 + countPlayers(this.others);
  }

  /** Whether `player`, from 0 to 3, is this console or is connected to it. */
  isConnected(player: i32): boolean {
    "use inline";
    return hasPlayer(this.others | (1 << this.own), player);
  }

  /** Whether `player` has just become connected. */
  joined(player: i32): boolean {
    "use inline";
    return hasPlayer(this.arrived, player);
  }

  /** Whether `player` has just been lost: its cable was pulled, it closed its link, or it was switched off. */
  left(player: i32): boolean {
    "use inline";
    return hasPlayer(this.gone, player);
  }

  /** Notes who is connected, and takes a step of lock step. Call it once a frame, unless you call `nextFrame`. */
  poll(): void {
    runIfSet(afterPoll);
    let others = 0;
    let renewed = 0;
    for (let player = 0; player < MAX_PLAYERS; player++) {
      const peer = peers[player];
      if (peer.stage != Stage.Connected) continue;
      const connections = peer.connections;
      others |= 1 << player;
      if (connections != this.connections[player]) renewed |= 1 << player;
      this.connections[player] = connections;
    }
    this.arrived = renewed;
    this.gone = this.others & (~others | renewed);
    this.others = others;
    if (others != 0) this.own = ownPlayer();
  }
}

/**
 * The link cable, which joins two to four consoles.
 * @example link.open(); while (link.playerCount < 2) nextFrame();
 */
export const link: Link = new Link();

function pollLink(): void {
  link.poll();
}
