// What a register is worth to a piece.
import { commonLoop } from "../machine.ts";
import { type Target, literalCost } from "../target.ts";
import { type Line, type Occurrence, type Piece, STEP, UNASSIGNED, firstEndingAfter } from "./model.ts";

/** What an operand that a high register can serve still gains from a low one, as there may be no high one to spare. */
const HIGH_SHARE = 0.15;
/** What a high register saves over a stack slot when the value has to be moved to a low one anyway. */
const MOVE_SHARE = 0.1;

export function weigh(target: Target, line: Line, piece: Piece): void {
  piece.loop = commonLoop(line.blockAt(piece.from).loop, line.blockAt(piece.to - 1).loop);
  piece.benefit = benefitWithin(target, piece, piece.from, piece.to);
  piece.density = piece.benefit / workWithin(line, piece, piece.from, piece.to);
  const steps = ((piece.to - 1) >> 2) - (piece.from >> 2);
  if (piece.stage === "cluster" && steps === 0) piece.density = Infinity;
  // Between neighbours, a visit to the stack frees no register.
  else if (steps <= 1 && piece.occurrences.every(({ need }) => need === "low")) piece.density *= 1000;
}

export function benefitWithin(target: Target, piece: Piece, from: number, to: number): number {
  const { literal } = piece.web;
  const remake = literal ? literalCost(target, literal) : 0;
  let fetches = 0;
  let stores = 0;
  let moves = 0;
  for (const occurrence of piece.occurrences) {
    if (occurrence.position < from) continue;
    if (occurrence.position >= to) break;
    let weight = (occurrence.isLink ? crossingWeight(occurrence) : occurrence.frequency) * occurrence.share;
    if (piece.stage === "home") weight *= occurrence.need === "register" ? 1 : occurrence.isLink ? 0.01 : MOVE_SHARE;
    else if (occurrence.need === "register" && piece.stage !== "cluster") weight *= HIGH_SHARE;
    if (occurrence.isDef) stores += weight;
    else fetches += weight;
    if (occurrence.isDef) moves += occurrence.frequency;
  }
  if (piece.stage === "cluster") return (fetches + stores) * target.reloadCost * 0.75;
  if (!literal) return Math.max(fetches * target.reloadCost + stores * target.spillCost, 0);
  const fromSlot = fetches * target.reloadCost + stores * target.spillCost;
  const afresh = fetches * remake - (piece.stage === "home" ? moves * (remake + 1) : stores * remake);
  return Math.max(Math.min(fromSlot, afresh), 0);
}

/** How often a link leads to another piece. That one may well be on the stack too, so only part of it counts. */
function crossingWeight(occurrence: Occurrence): number {
  let weight = 0;
  for (const tie of occurrence.ties) {
    if (tie.occurrence.piece !== tie.others[0].piece) weight += tie.weight * 0.4;
  }
  return weight;
}

export function workWithin(line: Line, piece: Piece, from: number, to: number): number {
  let work = 0;
  for (let index = firstEndingAfter(piece.ranges, from); index < piece.ranges.length; index++) {
    const range = piece.ranges[index];
    if (range.from >= to) break;
    work += line.workBetween(Math.max(range.from, from), Math.min(range.to, to));
  }
  return work + line.workBetween(piece.from, piece.from + 1) / STEP + 1e-9;
}

/**
 * Adds to `gains`, for each register, the cost of the moves that `piece` would avoid there. Through neighbours that
 * have no register yet, it looks `depth` ties further.
 */
export function addTieGains(piece: Piece, gains: Float64Array, depth: number, limit = Infinity, origin?: Piece): void {
  for (const occurrence of piece.occurrences) {
    for (const { occurrence: result, others, register, weight } of occurrence.ties) {
      const gain = Math.min(weight, limit);
      if (register !== UNASSIGNED) gains[register] += gain;
      if (result !== occurrence) {
        if (
          others.some(
            (other) =>
              other.piece !== piece && isInRegister(other.piece) && other.piece.location === result.piece.location,
          )
        )
          continue;
      } else if (others.some((other) => other.piece === piece)) {
        continue;
      }
      for (const { piece: neighbour } of result === occurrence ? others : [result]) {
        if (neighbour === piece || neighbour === origin) continue;
        if (isInRegister(neighbour)) gains[neighbour.location] += gain;
        else if (
          depth > 0 &&
          neighbour.location === UNASSIGNED &&
          neighbour.stage !== "home" &&
          neighbour.occurrences.length < 12
        ) {
          addTieGains(neighbour, gains, depth - 1, gain * 0.6, piece);
        }
      }
    }
  }
}

export function isInRegister({ location }: Piece): boolean {
  return location >= 0 && location < 16;
}
