// Plays all of a module that a game can reach: the song from its start, and from each order that this leaves out.
import type { Module } from "./module.ts";
import { isPlayable, Player, type Row } from "./player/player.ts";
import { Waves } from "./player/wave.ts";

/** More than an hour at the usual tempo, since each loop is played twice. */
const MAX_TICKS = 400_000;

/** A song, or a part of one that only a jump leads to. */
export interface Piece {
  /** Up to where it first goes back. */
  first: Row[];
  /** Its loop once more, in which notes may ring on from the end of `first`. Empty if it leads into another piece. */
  again: Row[];
  /** The order of the earlier piece that it leads into. */
  leadsTo?: number;
}

/** Gives up on a module that is too long. */
export function perform(module: Module): Piece[] | undefined {
  const waves = new Waves(module);
  const pieces: Piece[] = [];
  const reached = new Set<number>();
  let ticks = 0;
  for (let order = 0; order < module.orders.length; order++) {
    if (reached.has(order) || !isPlayable(module, order)) continue;
    const player = new Player(module, waves, order);
    const playOnce = (): Row[] => {
      const rows: Row[] = [];
      for (const seen = new Set<string>(); !seen.has(player.place) && !reached.has(player.order);) {
        seen.add(player.place);
        rows.push(player.playRow());
        if ((ticks += rows.at(-1)!.ticks.length) > MAX_TICKS) break;
      }
      return rows;
    };
    const first = playOnce();
    const leadsTo = reached.has(player.order) ? player.order : undefined;
    pieces.push({ first, again: playOnce(), leadsTo });
    if (ticks > MAX_TICKS) return undefined;
    for (const row of first) reached.add(row.order);
  }
  return pieces;
}
