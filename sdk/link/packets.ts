// Packets on the wire, sent and received a word at a time by the interrupt handlers. docs/link.md has the format.
//
// Only a header has its top bits 10, so a receiver finds the next packet after any damage. Every later word is XORed
// with 15 bits of a hash of the words before it, and the last two must then come out as 0. A console whose handler
// was late sends a word twice; receivers skip a repeat, and senders put `IDLE` between words that really are alike.
import { dropAllPeers, messagesOut, Peer, peers, Stage, stepsOut } from "./peers";
import { Inbox, MAX_BURST, MAX_PLAYERS, messageWords, Outbox, POSITION_MASK } from "./streams";

/** Goes into the hash, so that consoles with different protocols never connect. */
const VERSION = 1;
export const IDLE = 0xc000;
const HEADER = 0x8000;
const COUNT_SHIFT = 5;
const KIND_SHIFT = 9;
const ADDRESSED_SHIFT = 11;
const CHECK_WORDS = 2;

enum Kind {
  Steps,
  Messages,
  Status,
}

let me: i32 = 0;

/** The packet being sent, before the XOR: its header, a word with five bits for each peer, the data and the check. */
const outgoing = new StaticArray<u16>(2 + MAX_BURST + CHECK_WORDS);
let outgoingLength: i32 = 0;
let outgoingSent: i32 = 0;
let outgoingHash: u32 = 0;
let lastKind: Kind = Kind.Status;
/** A bit for each kind of packet that some peer is waiting for. */
let owed: i32 = 0;
let sentThisFrame: boolean = false;
/** A console that is not yet connected has been heard. */
let isGreeting: boolean = false;

/** This console's place on the cable. */
export function ownPlayer(): i32 {
  return me;
}

/** Ends all connections. */
export function startAfresh(player: i32): void {
  me = player;
  dropAllPeers();
  announceStages();
}

/** Called once a frame, by the link's own clock. */
export function countFrame(): void {
  if (isGreeting || !sentThisFrame) owed |= 1 << Kind.Status;
  isGreeting = false;
  for (let player = 0; player < MAX_PLAYERS; player++) {
    const peer = peers[player];
    if (peer.timesOut()) announceStages();
    if (peer.stage == Stage.Greeting || peer.stage == Stage.Listening) isGreeting = true;
  }
  sentThisFrame = false;
}

/** Also gives up the packet being sent, so that what a peer hears of our stages is never out of date. */
function announceStages(): void {
  outgoingLength = 0;
  owed |= 1 << Kind.Status;
}

function firstHash(sender: i32, header: i32): u32 {
  return mix(((VERSION * MAX_PLAYERS + sender) << 16) as u32, header);
}

function mix(hash: u32, word: i32): u32 {
  return (hash ^ (hash >>> 15) ^ (word as u32)) * 0x2c1b3c6d;
}

function keyOf(hash: u32): i32 {
  return (hash >>> 17) as i32;
}

/** Fields for the three other consoles start with the one after the sender. */
function peerInSlot(slot: i32): Peer {
  return peers[(me + 1 + slot) & 3];
}

/** The word to send after `last`. */
export function nextWord(last: i32): i32 {
  if (outgoingSent >= outgoingLength) {
    if (!composePacket()) return IDLE;
    const header: i32 = outgoing[0];
    outgoingSent = 1;
    outgoingHash = firstHash(me, header);
    if (header != last) return header;
    outgoingLength = 0;
    owed |= 1 << lastKind;
    return IDLE;
  }
  const word = (outgoing[outgoingSent] as i32) ^ keyOf(outgoingHash);
  if (word == last) return IDLE;
  outgoingSent++;
  outgoingHash = mix(outgoingHash, word);
  return word;
}

/** New keys go first; otherwise the two streams take turns. Returns false if there is nothing to say. */
function composePacket(): boolean {
  const wantsSteps = (owed & (1 << Kind.Steps)) != 0 || stepsOut.hasUnacknowledged;
  const wantsMessages = (owed & (1 << Kind.Messages)) != 0 || messagesOut.hasUnacknowledged;
  if (owed & (1 << Kind.Status)) composeStatus();
  else if (wantsSteps && (!wantsMessages || lastKind != Kind.Steps || stepsOut.hasUnsent)) composeData(Kind.Steps);
  else if (wantsMessages) composeData(Kind.Messages);
  else if (isGreeting) composeStatus();
  else return false;
  return true;
}

function composeStatus(): void {
  let stages = 0;
  let stepStarts = 0;
  let messageStarts = 0;
  for (let slot = 0; slot < 3; slot++) {
    const peer = peerInSlot(slot);
    stages |= peer.stage << (5 * slot);
    stepStarts |= (stepsOut.acknowledged[peer.player] & POSITION_MASK) << (5 * slot);
    messageStarts |= (messagesOut.acknowledged[peer.player] & POSITION_MASK) << (5 * slot);
  }
  outgoing[2] = stepStarts as u16;
  outgoing[3] = messageStarts as u16;
  finishPacket(Kind.Status, 0, stages, 2);
}

function composeData(kind: Kind): void {
  const outbox: Outbox = kind == Kind.Steps ? stepsOut : messagesOut;
  const count = outbox.takeBurst();
  const position = outbox.next - count;
  for (let index = 0; index < count; index++) unchecked((outgoing[2 + index] = outbox.at(position + index) as u16));
  let fields = position & POSITION_MASK;
  let acknowledgements = 0;
  for (let slot = 0; slot < 3; slot++) {
    const peer = peerInSlot(slot);
    if (peer.stage < Stage.Listening || !outbox.hasReached(peer.player)) continue;
    fields |= 1 << (ADDRESSED_SHIFT + slot);
    acknowledgements |= (inboxOf(peer, kind).expected & POSITION_MASK) << (5 * slot);
  }
  finishPacket(kind, fields, acknowledgements, count);
}

function finishPacket(kind: Kind, fields: i32, forPeers: i32, count: i32): void {
  outgoing[0] = (HEADER | (kind << KIND_SHIFT) | (count << COUNT_SHIFT) | fields) as u16;
  outgoing[1] = forPeers as u16;
  outgoing[2 + count] = 0;
  outgoing[3 + count] = 0;
  outgoingLength = 2 + count + CHECK_WORDS;
  owed &= ~(1 << kind);
  lastKind = kind;
  sentThisFrame = true;
}

function inboxOf(peer: Peer, kind: Kind): Inbox {
  return kind == Kind.Steps ? peer.steps : peer.messages;
}

/** Takes a word from `peer` that differs from its last. */
export function receiveWord(peer: Peer, word: i32): void {
  peer.lastWord = word;
  if (word >= IDLE) return;
  if (word >= HEADER) {
    peer.header = word;
    peer.hash = firstHash(peer.player, word);
    peer.count = 0;
    peer.wordsLeft = 1 + ((word >> COUNT_SHIFT) & 15) + CHECK_WORDS;
    return;
  }
  const left = peer.wordsLeft - 1;
  if (left < 0) return;
  const value = word ^ keyOf(peer.hash);
  peer.hash = mix(peer.hash, word);
  peer.wordsLeft = left;
  if (left >= CHECK_WORDS) peer.body[peer.count++] = value as u16;
  else if (value != 0) peer.wordsLeft = 0;
  else if (left == 0) receivePacket(peer);
}

function receivePacket(peer: Peer): void {
  const { header, body } = peer;
  const slot = (me - peer.player - 1) & 3;
  const forMe = ((body[0] as i32) >> (5 * slot)) & POSITION_MASK;
  const kind = ((header >> KIND_SHIFT) & 3) as Kind;
  if (kind == Kind.Status) {
    const stepStart = (body[1] as i32) >> (5 * slot);
    const messageStart = (body[2] as i32) >> (5 * slot);
    if (peer.hearStatus(forMe as Stage, stepStart, messageStart)) announceStages();
  } else if (peer.stage >= Stage.Listening && (header >> (ADDRESSED_SHIFT + slot)) & 1) {
    peer.confirm();
    (kind == Kind.Steps ? stepsOut : messagesOut).acknowledge(peer.player, forMe);
    if (peer.count > 1) receiveData(peer, kind);
  } else if (peer.stage == Stage.Connected) {
    peer.silence = 0;
  }
  if (peer.stage != Stage.Connected) isGreeting = true;
}

function receiveData(peer: Peer, kind: Kind): void {
  owed |= 1 << kind;
  const inbox = inboxOf(peer, kind);
  const first = 1 + ((inbox.expected - peer.header) & POSITION_MASK);
  const end = kind == Kind.Steps ? peer.count : min<i32>(peer.count, first + inbox.room);
  if (first >= end) return;
  inbox.appendAll(peer.body, first, end);
  inbox.expected += end - first;
  while (kind == Kind.Messages && inbox.whole != inbox.written) {
    const words = messageWords(inbox.at(inbox.whole));
    if (inbox.written - inbox.whole < words) break;
    inbox.whole += words;
  }
}
