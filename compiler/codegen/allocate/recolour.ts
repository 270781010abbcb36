// Removes moves that the order of assignment left: each tied piece tries its neighbour's register, bringing along the
// pieces that it is already tied to, and pushing others aside.
import type { Assignment } from "./assign.ts";
import { isInRegister } from "./costs.ts";
import { type Ordering, type Piece, type Tie, UNASSIGNED } from "./model.ts";

const MOST_MOVED = 8;
const MOST_SWAPPED = 32;
/** A piece with more is left alone, since each attempt on it would take time in proportion. */
const MOST_OCCURRENCES = 200;

export function recolour(assignment: Assignment, pieces: Piece[]): void {
  const ties = new Set(pieces.flatMap(({ occurrences }) => occurrences.flatMap((occurrence) => occurrence.ties)));
  const broken = [...ties].filter((tie) => !holds(tie)).sort((a, b) => b.weight - a.weight);
  for (const tie of broken) {
    const result = tie.occurrence.piece;
    const attempts: [Piece, number][] = tie.register === UNASSIGNED ? [] : [[result, tie.register]];
    for (const { piece } of tie.others) attempts.push([result, piece.location], [piece, result.location]);
    for (const [piece, register] of attempts) {
      if (holds(tie)) break;
      if (!isInRegister(piece) || piece.location === register || !assignment.registersFor(piece).includes(register))
        continue;
      const family = tiedFamily(piece);
      const moved = (group: Piece[]) => tryMove(assignment, group, register) || trySwap(assignment, group, register);
      if (!moved(family) && family.length > 1) moved([piece]);
    }
  }
  const orderings = new Set(
    pieces.flatMap(({ occurrences }) => occurrences.flatMap((occurrence) => occurrence.orderings ?? [])),
  );
  for (let round = 0, changed = true; changed && round < 4; round++) {
    changed = false;
    for (const ordering of orderings) changed = (!isInOrder(ordering) && putInOrder(assignment, ordering)) || changed;
  }
}

function isInOrder({ lower, higher }: Ordering): boolean {
  return lower.piece.location < higher.piece.location;
}

function putInOrder(assignment: Assignment, { lower: { piece: lower }, higher: { piece: higher } }: Ordering): boolean {
  if (lower.location === higher.location) return false;
  if (trySwap(assignment, tiedFamily(lower), higher.location)) return true;
  return assignment
    .registersFor(lower)
    .some(
      (register) =>
        (register > lower.location && trySwap(assignment, tiedFamily(higher), register)) ||
        (register < higher.location && trySwap(assignment, tiedFamily(lower), register)),
    );
}

function holds({ occurrence: { piece }, others, register }: Tie): boolean {
  return piece.location === register || others.some((other) => other.piece.location === piece.location);
}

function tiedFamily(piece: Piece): Piece[] {
  const family = [piece];
  for (const member of family) {
    if (member.occurrences.length > MOST_OCCURRENCES) break;
    for (const { occurrence, others } of member.occurrences.flatMap(({ ties }) => ties)) {
      for (const { piece: other } of [occurrence, ...others]) {
        if (other.location === piece.location && !family.includes(other) && family.push(other) >= MOST_MOVED)
          return family;
      }
    }
  }
  return family;
}

function brokenWeight(pieces: Piece[]): number {
  const broken = new Set<Tie | Ordering>();
  let weight = 0;
  for (const { occurrences } of pieces) {
    for (const { ties, orderings } of occurrences) {
      for (const tie of ties) if (!holds(tie)) broken.add(tie);
      for (const ordering of orderings ?? []) {
        if (isInOrder(ordering)) continue;
        broken.add(ordering);
        // Getting nearer counts for a little, so that a run can be sorted one exchange at a time.
        weight += ordering.weight * 0.001 * (ordering.lower.piece.location - ordering.higher.piece.location);
      }
    }
  }
  for (const each of broken) weight += each.weight;
  return weight;
}

/** Keeps the change only if it saves moves. */
function tryMove(assignment: Assignment, family: Piece[], register: number): boolean {
  const { file } = assignment;
  const displaced = new Set<Piece>();
  for (const piece of family) {
    const conflicts =
      piece.occurrences.length > MOST_OCCURRENCES ? undefined : file.conflicts(piece, register, MOST_MOVED);
    if (!conflicts) return false;
    for (const other of conflicts) displaced.add(other);
  }
  const affected = [...family, ...displaced];
  if (affected.some(({ occurrences }) => occurrences.length > MOST_OCCURRENCES)) return false;
  const locations = affected.map(({ location }) => location);
  let gain = brokenWeight(affected) - assignment.entryCost(register);
  for (const piece of affected) file.release(piece);
  for (const piece of family) file.assign(piece, register);
  for (const piece of displaced) {
    const free = assignment.bestFree(piece);
    if (free === UNASSIGNED) gain = -Infinity;
    if (gain <= 0) break;
    if (!locations.includes(free)) gain -= assignment.entryCost(free);
    file.assign(piece, free);
  }
  if (gain > 0 && gain - brokenWeight(affected) > 1e-6) return true;
  for (const piece of affected) if (piece.location !== UNASSIGNED) file.release(piece);
  affected.forEach((piece, index) => file.assign(piece, locations[index]));
  return false;
}

/** Exchanges two registers among `family` and all that overlap it in them, directly or through each other. */
function trySwap(assignment: Assignment, family: Piece[], register: number): boolean {
  const { file } = assignment;
  const opposite = register + family[0].location;
  const chain = new Set(family);
  for (const piece of chain) {
    const conflicts =
      piece.occurrences.length > MOST_OCCURRENCES
        ? undefined
        : file.conflicts(piece, opposite - piece.location, MOST_SWAPPED);
    if (!conflicts || chain.size > MOST_SWAPPED) return false;
    for (const other of conflicts) chain.add(other);
  }
  const pieces = [...chain];
  const before = brokenWeight(pieces) - assignment.entryCost(register);
  const flip = () => pieces.forEach((piece) => (piece.location = opposite - piece.location));
  flip();
  const gains = before - brokenWeight(pieces) > 1e-6;
  flip();
  if (!gains) return false;
  const locations = pieces.map(({ location }) => opposite - location);
  for (const piece of pieces) file.release(piece);
  pieces.forEach((piece, index) => file.assign(piece, locations[index]));
  return true;
}
