// What this console knows of each of the others, and how two consoles come to agree that they are connected.
//
// Each tells the other its `Stage`, and where the other is to start in its streams. A console leaves `Apart` only when
// the other has not got past `Greeting`, so both ends of a connection always belong to the same one, however briefly
// either lost the other or was switched off.
import { Inbox, MAX_PLAYERS, Outbox } from "./streams";

export enum Stage {
  Apart,
  /** It has been heard, and our streams are kept for it. */
  Greeting,
  /** We know where its streams start. */
  Listening,
  /** And it knows where ours do. */
  Connected,
}

/** In frames. A handshake that takes this long is given up too, since it holds back the streams. */
const TIMEOUT = 30;
/** The step stream's word for leaving a match, which a lost connection stands for. */
export const STEP_STOP = 0;
export const STEP_WORDS = 64;
const MESSAGE_WORDS = 256;

/** Lock step has a stream of its own, so that it never waits behind messages that a game has not read. */
export const stepsOut: Outbox = new Outbox(new StaticArray<u16>(STEP_WORDS));
export const messagesOut: Outbox = new Outbox(new StaticArray<u16>(MESSAGE_WORDS));

@final
export class Peer {
  stage: Stage = Stage.Apart;
  /** How often it has become connected. */
  connections: i32 = 0;
  /** Frames since a packet came from it while connected. */
  silence: i32 = 0;

  // The packet that it is sending.
  lastWord: i32 = 0;
  header: i32 = 0;
  hash: u32 = 0;
  count: i32 = 0;
  /** 0 between packets. */
  wordsLeft: i32 = 0;
  readonly body: StaticArray<u16> = new StaticArray<u16>(32);

  /** Never full: a console that is not in the match lets the words be overwritten. */
  readonly steps: Inbox = new Inbox(new StaticArray<u16>(STEP_WORDS));
  readonly messages: Inbox = new Inbox(new StaticArray<u16>(MESSAGE_WORDS));

  constructor(readonly player: i32) {}

  /** Takes in the stage that it has for us, and its streams' starts. Returns whether our own stage has changed. */
  hearStatus(theirs: Stage, stepStart: i32, messageStart: i32): boolean {
    const before = this.stage;
    if (before == Stage.Apart && theirs <= Stage.Greeting) {
      stepsOut.addListener(this.player);
      messagesOut.addListener(this.player);
      this.stage = Stage.Greeting;
      this.silence = 0;
    }
    if (this.stage == Stage.Greeting && theirs != Stage.Apart) {
      this.steps.expected = stepStart;
      this.messages.expected = messageStart;
      this.stage = Stage.Listening;
    }
    if (this.stage >= Stage.Listening) {
      if (theirs >= Stage.Listening) this.confirm();
      else if (theirs == Stage.Apart || this.stage == Stage.Connected) this.drop();
    }
    return this.stage != before;
  }

  /** It has shown that it is listening to us, as we are to it. */
  confirm(): void {
    if (this.stage == Stage.Listening) this.connections++;
    this.stage = Stage.Connected;
    this.silence = 0;
  }

  /** Counts a frame, and returns whether that has ended the connection. */
  timesOut(): boolean {
    if (this.stage == Stage.Apart || ++this.silence < TIMEOUT) return false;
    this.drop();
    return true;
  }

  /** Its whole messages can still be read. */
  drop(): void {
    this.wordsLeft = 0;
    if (this.stage == Stage.Apart) return;
    this.stage = Stage.Apart;
    stepsOut.removeListener(this.player);
    messagesOut.removeListener(this.player);
    this.steps.append(STEP_STOP);
    this.messages.written = this.messages.whole;
  }
}

/** By player. This console's own is always `Apart`. */
export const peers: StaticArray<Peer> = [new Peer(0), new Peer(1), new Peer(2), new Peer(3)];

export function dropAllPeers(): void {
  for (let player = 0; player < MAX_PLAYERS; player++) peers[player].drop();
}
