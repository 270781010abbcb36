// Which piece has each register at each position.
import { registersIn } from "../target.ts";
import { CLOBBER, type Line, type Piece, UNASSIGNED, firstEndingAfter } from "./model.ts";

/** With no piece, a call destroys the register there. */
interface Booking {
  from: number;
  to: number;
  piece: Piece | undefined;
}

export class RegisterFile {
  private readonly bookings: Booking[][] = Array.from({ length: 16 }, () => []);

  constructor(line: Line) {
    for (const { from, clobbers } of line.calls) {
      const booking = { from: from + CLOBBER, to: from + CLOBBER + 1, piece: undefined };
      for (const register of registersIn(clobbers)) this.bookings[register].push(booking);
    }
  }

  isUsed(register: number): boolean {
    return this.bookings[register].length > 0;
  }

  isFree(piece: Piece, register: number): boolean {
    const bookings = this.bookings[register];
    for (const { from, to } of piece.ranges) {
      const index = firstEndingAfter(bookings, from);
      if (index < bookings.length && bookings[index].from < to) return false;
    }
    return true;
  }

  /** The pieces in the way. Absent if a call is, or if there are more than `limit`. */
  conflicts(piece: Piece, register: number, limit: number): Piece[] | undefined {
    const bookings = this.bookings[register];
    const found: Piece[] = [];
    for (const { from, to } of piece.ranges) {
      for (
        let index = firstEndingAfter(bookings, from);
        index < bookings.length && bookings[index].from < to;
        index++
      ) {
        const other = bookings[index].piece;
        if (!other || (!found.includes(other) && found.push(other) > limit)) return undefined;
      }
    }
    return found;
  }

  assign(piece: Piece, register: number): void {
    const bookings = this.bookings[register];
    for (const { from, to } of piece.ranges) {
      const index = firstEndingAfter(bookings, from);
      if (index < bookings.length && bookings[index].from < to)
        throw new Error(`r${register} is given to two values at once`);
      bookings.splice(index, 0, { from, to, piece });
    }
    piece.location = register;
  }

  release(piece: Piece): void {
    const bookings = this.bookings[piece.location];
    for (const { from } of piece.ranges) bookings.splice(firstEndingAfter(bookings, from), 1);
    piece.location = UNASSIGNED;
  }
}
