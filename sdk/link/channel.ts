// Typed messages. All channels share one stream, in which a message is a header and then its bytes, packed 15 bits to
// the word. A message that is read before an earlier one of another channel is marked, and freed along with that one.
import { __check, __constantCheck, __elementBytes } from "../intrinsics";
import { addressOfData, sizeOfData } from "../save/memory";
import { valueof } from "../volatile/editor-types";
import { messagesOut, peers, Stage } from "./peers";
import { Inbox, MAX_PLAYERS, messageBytes, messageWords, SIZE_BITS } from "./streams";

const CHANNELS = 64;
const MAX_BYTES = 256;
/** In a header in an inbox. No word on the wire has this bit. */
const TAKEN = 0x8000;
const NONE = -1;

/**
 * Messages of one type, between the consoles on the link cable. Each reaches every other console whole, once and in
 * order. `T` is an array of numbers, or a class whose fields are numbers, booleans, enums, fixed-point values or
 * newtypes, of up to 256 bytes.
 * @example const moves = new LinkChannel<Move>(0);
 */
@final
export class LinkChannel<T extends object> {
  private lastSender: i32 = 0;
  private lastHeader: i32 = 0;

  /** Give each channel a `number` of its own, from 0 to 63. */
  constructor(private readonly number: i32) {
    __constantCheck(number >= 0 && number < CHANNELS, "a link channel's number goes from 0 to 63");
    __check(number >= 0 && number < CHANNELS, "a link channel's number goes from 0 to 63");
  }

  /** The player who sent the message that `receive` last gave. */
  get sender(): i32 {
    return this.lastSender;
  }

  /** The size of that message in bytes, which tells how long an array was. */
  get size(): i32 {
    return messageBytes(this.lastHeader);
  }

  /**
   * Queues a copy of `message` for the other consoles, and returns at once. Returns false, having sent nothing, if none
   * is connected or the queue is full; it is never too full for long unless another console has stopped reading.
   */
  send(message: T): boolean {
    "use inline";
    checkElements<T>(message);
    const size = sizeOfData<T>(message);
    __constantCheck(size <= MAX_BYTES, "a link message holds at most 256 bytes: send it in parts");
    __check(size <= MAX_BYTES, "a link message holds at most 256 bytes: send it in parts");
    return sendBytes((this.number << SIZE_BITS) | size, addressOfData<T>(message));
  }

  /**
   * Fills `message` with the next one that has come on this channel, or returns false if there is none. An array keeps
   * its length, and takes as much as fits.
   */
  receive(message: T): boolean {
    "use inline";
    checkElements<T>(message);
    return this.receiveBytes(addressOfData<T>(message), sizeOfData<T>(message));
  }

  /** The senders take turns. */
  private receiveBytes(to: usize, size: i32): boolean {
    for (let turn = 1; turn <= MAX_PLAYERS; turn++) {
      const player = (this.lastSender + turn) & 3;
      const header = takeMessage(peers[player].messages, this.number, to, size);
      if (header == NONE) continue;
      this.lastSender = player;
      this.lastHeader = header;
      return true;
    }
    return false;
  }
}

/** To TypeScript all arrays of numbers have one type, but their bytes must mean the same at both ends of the cable. */
function checkElements<T extends object>(message: T): void {
  "use inline";
  if (isArrayLike<T>(message) && (isInteger<valueof<T>>() || isFloat<valueof<T>>())) {
    __constantCheck(
      __elementBytes(message) == (sizeof<valueof<T>>() as i32),
      "this array's elements are not the channel's: declare it with the channel's type, as in `const codes: u16[] = …`",
    );
  }
}

function sendBytes(header: i32, from: usize): boolean {
  let isHeard = false;
  for (let player = 0; player < MAX_PLAYERS; player++) if (peers[player].stage == Stage.Connected) isHeard = true;
  if (!isHeard || messagesOut.room < messageWords(header)) return false;
  let position = messagesOut.head;
  messagesOut.put(position++, header);
  let bits = 0;
  let count = 0;
  for (let index = 0; index < messageBytes(header); index++) {
    bits |= (load<u8>(from + index) as i32) << count;
    count += 8;
    if (count < 15) continue;
    messagesOut.put(position++, bits & 0x7fff);
    bits >>= 15;
    count -= 15;
  }
  if (count > 0) messagesOut.put(position++, bits);
  messagesOut.head = position;
  return true;
}

/** Copies out the first message on `channel`, and returns its header. */
function takeMessage(inbox: Inbox, channel: i32, to: usize, size: i32): i32 {
  const end = inbox.whole;
  let position = inbox.read;
  while (position != end && inbox.at(position) >> SIZE_BITS != channel) position += messageWords(inbox.at(position));
  if (position == end) return NONE;
  const header = inbox.at(position);
  inbox.put(position++, header | TAKEN);
  let bits = 0;
  let count = 0;
  for (let index = 0; index < min<i32>(size, messageBytes(header)); index++) {
    if (count < 8) {
      bits |= inbox.at(position++) << count;
      count += 15;
    }
    store<u8>(to + index, bits as u8);
    bits >>= 8;
    count -= 8;
  }
  while (inbox.read != end && inbox.at(inbox.read) & TAKEN) inbox.read += messageWords(inbox.at(inbox.read));
  return header;
}
