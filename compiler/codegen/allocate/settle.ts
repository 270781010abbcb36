// Second thoughts once every piece has a location, when it is known what lies across each cut.
import { FIRST_SLOT, type Location } from "../machine.ts";
import { type Target, literalCost } from "../target.ts";
import type { Assignment } from "./assign.ts";
import { isInRegister } from "./costs.ts";
import { type Line, type Occurrence, type Piece, REMADE, UNASSIGNED } from "./model.ts";
import { makeClusters } from "./split.ts";

/** Returns the pieces that are then in use. */
export function settle(assignment: Assignment, line: Line, pieces: Piece[]): Piece[] {
  const all = [...pieces];
  for (let round = 0, changed = true; changed && round < 3; round++) {
    changed = false;
    for (const piece of pieces)
      if (!piece.retired && piece.stage !== "cluster") changed = joinNeighbour(assignment, line, piece, all) || changed;
    const clusters = new Map<Piece, Piece[]>();
    for (const piece of all) {
      if (piece.home && !piece.retired)
        (clusters.get(piece.home) ?? clusters.set(piece.home, []).get(piece.home)!).push(piece);
    }
    const homes = pieces.filter(({ stage }) => stage === "home").sort((a, b) => b.benefit - a.benefit);
    for (const home of homes) changed = promote(assignment, home, clusters.get(home) ?? []) || changed;
  }
  return all.filter((piece) => !piece.retired);
}

function isLow(target: Target, location: Location): boolean {
  return location >= 0 && location < (target.thumb ? 8 : FIRST_SLOT);
}

/** The moves and reloads that `occurrences` need if their piece is at `location`. */
function costAt(target: Target, piece: Piece, occurrences: Occurrence[], location: Location): number {
  const { literal } = piece.web;
  const remake = literal ? literalCost(target, literal) : 0;
  const move = (from: Location, to: Location) => {
    if (from === to || to === REMADE) return 0;
    const fetch = from === REMADE ? remake : from === FIRST_SLOT ? target.reloadCost : 0;
    const store = to === FIRST_SLOT ? target.spillCost : 0;
    const detour =
      !isLow(target, from) && !isLow(target, to) && (fetch === 0 || store === 0) && fetch + store > 0 ? 1 : 0;
    return Math.max(fetch + store + detour, 1);
  };
  let cost = 0;
  for (const occurrence of occurrences) {
    const { isLink, isDef, need, frequency, share, ties } = occurrence;
    if (isLink) {
      for (const {
        occurrence: after,
        others: [before],
        weight,
      } of ties) {
        const other = (isDef ? before : after).piece;
        if (other === piece) continue;
        // A move on an edge may need a jump as well.
        const [from, to] = isDef ? [other.location, location] : [location, other.location];
        cost += 1.2 * weight * move(from, to) * (to === FIRST_SLOT ? after.share : 1);
      }
    } else if (literal && isDef) {
      cost += frequency * move(REMADE, location);
    } else if (!isLow(target, location) && (need === "low" || location === REMADE || location === FIRST_SLOT)) {
      cost += frequency * share * (isDef ? move(0, location) : move(location, 0));
    }
  }
  return cost;
}

/**
 * Gives up a register for the home that the value has next door, if the moves across cost more than the register saves.
 */
function joinNeighbour({ target, file }: Assignment, line: Line, piece: Piece, all: Piece[]): boolean {
  const { location: old, occurrences, web } = piece;
  const candidates = new Set<Location>(web.literal ? [REMADE, FIRST_SLOT] : []);
  for (const { isLink, ties } of occurrences) {
    for (const { occurrence, others } of isLink ? ties : []) {
      for (const { piece: other } of [occurrence, others[0]])
        if (other.stage === "home" && other.web === web) candidates.add(other.location);
    }
  }
  candidates.delete(old);
  if (candidates.size === 0) return false;
  // Operands that used a high register directly would need clusters, and no low register is set aside for them.
  const wasHome = piece.stage === "home";
  const canLeaveRegisters = !wasHome || !isInRegister(piece) || occurrences.every(({ need }) => need === "anywhere");
  const served = wasHome ? [...occurrences, ...piece.clustered] : occurrences;
  let [best, bestCost] = [old, costAt(target, piece, served, old) - 1e-6];
  for (const location of candidates) {
    if (location === REMADE || location === FIRST_SLOT ? !canLeaveRegisters : !file.isFree(piece, location)) continue;
    const cost = costAt(target, piece, served, location);
    if (cost < bestCost) [best, bestCost] = [location, cost];
  }
  if (best === old) return false;

  if (isInRegister(piece)) file.release(piece);
  piece.location = best;
  piece.stage = "home";
  if (isInRegister(piece)) file.assign(piece, best);
  for (const cluster of wasHome ? [] : makeClusters(line, piece, isInRegister(piece))) {
    file.assign(cluster, old);
    all.push(cluster);
  }
  return true;
}

/** Gives a home a low register after all, if the pieces that drove it out have since made room. */
function promote(assignment: Assignment, home: Piece, clusters: Piece[]): boolean {
  const { target, file } = assignment;
  const occurrences = [...home.occurrences, ...home.clustered];
  const gainAt = (register: number) =>
    costAt(target, home, occurrences, home.location) -
    costAt(target, home, occurrences, register) -
    assignment.entryCost(register);
  if (clusters.length === 0 && !isInRegister(home) && gainAt(0) <= 0) return false;
  const locations = clusters.map(({ location }) => location);
  for (const cluster of clusters) file.release(cluster);
  let [best, bestGain] = [UNASSIGNED, 1e-6];
  for (const register of target.registers) {
    const gain = file.isFree(home, register) ? gainAt(register) : 0;
    if (gain > bestGain) [best, bestGain] = [register, gain];
  }
  if (best === UNASSIGNED) {
    clusters.forEach((cluster, index) => file.assign(cluster, locations[index]));
    return false;
  }
  for (const cluster of clusters) cluster.retired = true;
  if (isInRegister(home)) file.release(home);
  home.occurrences = [];
  home.clustered = [];
  for (const occurrence of occurrences.sort((a, b) => a.position - b.position)) home.adopt(occurrence);
  home.stage = "last";
  file.assign(home, best);
  return true;
}
