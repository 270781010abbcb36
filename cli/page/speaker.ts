/** The console's lowest output rate; the others are multiples of it. */
const RATE = 32768;
/** In samples: how far ahead of the speaker to queue, and how far is too far. */
const LEAD = 2048;
const MAX_LEAD = 8192;

export class Speaker {
  muted = false;
  private context: AudioContext | undefined;
  /** Counted in whole samples, so that the pieces join without a click. */
  private queuedUntil = 0;

  constructor() {
    // A browser allows sound only once the user has touched the page; a finger counts when it is lifted.
    for (const type of ["keydown", "pointerdown", "pointerup"]) {
      addEventListener(type, () => void (this.context ??= new AudioContext({ sampleRate: RATE })).resume());
    }
  }

  /** Queues left and right samples in turn. */
  play(samples: Int16Array, sampleRate: number): void {
    const { context } = this;
    const step = Math.max(1, Math.round(sampleRate / RATE));
    const length = Math.floor(samples.length / 2 / step);
    if (this.muted || context?.state !== "running" || length === 0) return;
    const now = Math.ceil(context.currentTime * RATE);
    if (this.queuedUntil > now + MAX_LEAD) return;
    if (this.queuedUntil <= now) this.queuedUntil = now + LEAD;

    const buffer = context.createBuffer(2, length, RATE);
    for (const side of [0, 1]) {
      const channel = buffer.getChannelData(side);
      for (let index = 0; index < length * step; index++) {
        channel[Math.floor(index / step)] += samples[2 * index + side] / 32768 / step;
      }
    }
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(this.queuedUntil / RATE);
    this.queuedUntil += length;
  }
}
