// One console's end of a link cable: a `GBASIODriver` for mGBA's multiplayer mode, and a way to run to a given cycle.
import type { Core } from "./core.ts";
import type { Mgba } from "./mgba.ts";
import { CoreField, CpuField, EARLY_EXIT, EventField, MULTIPLAYER_MODE, Peripheral } from "./offsets.ts";
import { SerialDriver, SerialField, TimingField } from "./offsets.ts";

const SIOCNT = 0x04000128;
const IS_CHILD = 1 << 2;
const ALL_READY = 1 << 3;
const PLAYER_SHIFT = 4;
const BUSY = 1 << 7;
const WIRED_BITS = IS_CHILD | ALL_READY | (3 << PLAYER_SHIFT);

/** What a port needs to know of the cable that is in it. */
export interface Socket {
  /** The console's place on the cable. */
  readonly player: number;
  /** How many consoles a transfer reaches, this one included. */
  reach(): number;
  /** Whether those are all in multiplayer mode. */
  isReady(): boolean;
  modeChanged(): void;
  /** The first console has started a transfer. */
  started(): void;
  /** The four words that this console gets as the transfer ends. */
  received(): readonly number[];
}

export class SerialPort {
  /** Nothing, after each `load`. */
  socket: Socket | undefined;

  private readonly mgba: Mgba;
  private readonly core: Core;
  private readonly driver: number;
  private readonly alarm: number;
  private board = 0;
  private timing = 0;
  private hasRung = false;
  private isJoining = false;

  constructor(mgba: Mgba, core: Core) {
    this.mgba = mgba;
    this.core = core;
    const { words, module } = mgba;
    this.driver = mgba.malloc(SerialDriver.size * 4) / 4;
    this.alarm = mgba.malloc(EventField.size * 4) / 4;
    words.fill(0, this.driver, this.driver + SerialDriver.size).fill(0, this.alarm, this.alarm + EventField.size);
    const provide = (slot: number, signature: string, method: (argument: number) => number | void) => {
      words[this.driver + slot] = module.addFunction((_driver, argument) => method(argument), signature);
    };
    provide(SerialDriver.setMode, "vii", () => this.socket?.modeChanged());
    provide(SerialDriver.handlesMode, "iii", (mode) => Number(mode === MULTIPLAYER_MODE));
    provide(SerialDriver.connectedDevices, "ii", () => this.socket!.reach() - 1);
    provide(SerialDriver.deviceId, "ii", () => (this.isJoining ? 0 : this.socket!.player));
    provide(SerialDriver.writeSIOCNT, "iii", (value) => this.controlAfterWriting(value));
    provide(SerialDriver.start, "ii", () => {
      if (this.isInMultiplayerMode && !this.isJoining) this.socket!.started();
      return 1;
    });
    provide(SerialDriver.finishMultiplayer, "vii", (data) => {
      new Uint16Array(words.buffer, data, 4).set(this.socket!.received());
    });
    words[this.alarm + EventField.callback] = module.addFunction(() => {
      this.hasRung = true;
      mgba.bytes[this.board + EARLY_EXIT] = 1;
    }, "viii");
  }

  /** For a cartridge that has been loaded into the `struct mCore` at `address`. */
  reset(address: number): void {
    this.socket = undefined;
    this.board = this.mgba.words[address / 4 + CoreField.board];
    this.timing = this.mgba.words[address / 4 + CoreField.timing] / 4;
  }

  connect(socket: Socket): void {
    this.socket = socket;
    this.core.call.setPeripheral(Peripheral.linkPort, this.driver * 4);
  }

  get isInMultiplayerMode(): boolean {
    return this.socket !== undefined && this.mgba.words[(this.port + SerialField.mode) / 4] === MULTIPLAYER_MODE;
  }

  /** Brings the bits of SIOCNT that follow the cable's wires up to date. */
  showWires(): void {
    if (this.isInMultiplayerMode) this.control[0] = this.withWires(this.control[0]);
  }

  /** Takes part in a transfer. mGBA times one only for the first console, so for a moment this claims to be that. */
  joinTransfer(): void {
    const { cpu } = this.core;
    // A halted CPU's count has already been moved on to its next event.
    if (cpu[CpuField.halted]) cpu[CpuField.cycles] = 0;
    this.isJoining = true;
    this.control[0] &= ~BUSY;
    this.core.call.busWrite16(SIOCNT, this.control[0] | BUSY);
    this.isJoining = false;
    if (cpu[CpuField.halted]) cpu[CpuField.cycles] = cpu[CpuField.nextEvent];
  }

  /** Runs for this many cycles. mGBA's own loop would go on for as long as the CPU is halted. */
  runFor(cycles: number): void {
    if (cycles <= 0) return;
    const { words } = this.mgba;
    const { cpu } = this.core;
    const now = this.core.clock();
    // mGBA does not export `mTimingSchedule`. Its list is in order of time, and hangs from one of two roots.
    let link = this.timing + (words[this.timing + TimingField.reroot] ? TimingField.reroot : TimingField.root);
    while (words[link] && ((words[words[link] / 4 + EventField.when] - now) | 0) <= cycles) {
      link = words[link] / 4 + EventField.next;
    }
    words[this.alarm + EventField.when] = now + cycles;
    words[this.alarm + EventField.next] = words[link];
    words[link] = this.alarm * 4;
    cpu[CpuField.nextEvent] = Math.min(cpu[CpuField.nextEvent] | 0, (cpu[CpuField.cycles] | 0) + cycles);
    this.hasRung = false;
    while (!this.hasRung) this.core.call.runLoop();
  }

  private get port(): number {
    return this.mgba.words[this.driver + SerialDriver.port];
  }

  private get control(): Uint16Array {
    return new Uint16Array(this.mgba.words.buffer, this.port + SerialField.siocnt, 1);
  }

  /** Only the first console can set the busy bit. */
  private controlAfterWriting(value: number): number {
    const mayStart = this.isJoining || this.socket!.player === 0;
    return this.withWires(mayStart ? value : (value & ~BUSY) | (this.control[0] & BUSY));
  }

  private withWires(value: number): number {
    const socket = this.socket!;
    const isChild = socket.player > 0 || socket.reach() === 1;
    const wires = (isChild ? IS_CHILD : 0) | (socket.isReady() ? ALL_READY : 0) | (socket.player << PLAYER_SHIFT);
    return (value & ~WIRED_BITS) | wires;
  }
}
