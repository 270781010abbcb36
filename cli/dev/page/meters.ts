// What each turn of the game's loop costs, and what memory is in use.
import { CYCLES_PER_FRAME } from "../../../emulator/screen.ts";
import { element, make } from "../../page/dom.ts";
import type { Session } from "./session.ts";

export const GRAPH_TURNS = 180;
const NEARLY_FULL = 0.9;
const PAUSE_MARK_HEIGHT = 8;

export function drawMeters(session: Session): void {
  drawTurns(session);
  drawMemory(session);
}

function drawTurns({ turns: ended, loop: { current }, heap, dropped, game }: Session): void {
  // A turn that is already late is shown as it grows, since it may never end.
  const turns = current.dropped > 0 ? [...ended, current] : ended;
  const peak = Math.max(0, ...turns.map(({ cycles }) => cycles));
  element("cpu").textContent = turns.length > 0 ? percent(turns.at(-1)!.cycles) : "100%";
  element("cpu-peak").textContent = turns.length > 0 ? percent(peak) : "100%";
  element("dropped").textContent = `${dropped}`;
  element("dropped").classList.toggle(
    "late",
    turns.some((turn) => turn.dropped > 0),
  );
  element("cpu-note").textContent = game.info.quick
    ? "the real build will be faster"
    : turns.length > 0
      ? ""
      : "the CPU has not slept yet";

  const canvas = element<HTMLCanvasElement>("cpu-graph");
  const { width, height } = canvas;
  const context = canvas.getContext("2d")!;
  const style = getComputedStyle(canvas);
  const fill = (colour: string, x: number, y: number, across: number, down: number) => {
    context.fillStyle = style.getPropertyValue(colour);
    context.fillRect(x, y, across, down);
  };
  // The graph is one frame high, or two while a turn needs more.
  const frameHeight = peak > CYCLES_PER_FRAME ? height / 2 : height;
  const barWidth = width / GRAPH_TURNS;
  const pauses = heap?.collections.slice(-GRAPH_TURNS) ?? [];
  context.clearRect(0, 0, width, height);
  for (const quarter of [1, 2, 3]) fill("--line", 0, (height * quarter) / 4, width, 1);
  turns.forEach((turn, index) => {
    const share = turn.cycles / CYCLES_PER_FRAME;
    const x = width - (turns.length - index) * barWidth;
    const colour = turn.dropped > 0 ? "--bad" : share > NEARLY_FULL ? "--warn" : "--accent";
    fill(colour, x, height, barWidth, -Math.max(2, share * frameHeight));
    const hasPause = pauses.some(({ frame }) => frame >= turn.frame && frame <= turn.frame + turn.dropped);
    if (hasPause) fill("--good", x, 0, barWidth, PAUSE_MARK_HEIGHT);
  });
  if (frameHeight < height) fill("--text", 0, frameHeight, width, 2);
}

function drawMemory({ game, heap }: Session): void {
  const { usage } = game.info;
  element("memory-card").hidden = !usage;
  if (!usage) return;
  const rows = { ROM: usage.rom, IWRAM: usage.iwram, "EWRAM data": usage.ewram, Heap: heap?.use };
  const cells = Object.entries(rows).flatMap(([name, row]) => {
    if (!row?.capacity) return [];
    const fill = make("div", row.used > NEARLY_FULL * row.capacity ? "full" : "");
    fill.style.width = `${(100 * row.used) / row.capacity}%`;
    const figure = make("span", "figure", make("b", "", size(row.used)), ` of ${size(row.capacity)}`);
    return [make("span", "", name), make("div", "bar", fill), figure];
  });
  element("memory").replaceChildren(...cells);

  const collections = heap?.collections ?? [];
  element("collector").hidden = collections.length === 0;
  element("pauses").textContent = `${collections.length}`;
  element("longest-pause").textContent = percent(collections.reduce((most, { cycles }) => Math.max(most, cycles), 0));
  element("live").textContent = size(collections.at(-1)?.live ?? 0);
}

function percent(cycles: number): string {
  return `${((100 * cycles) / CYCLES_PER_FRAME).toFixed(1)}%`;
}

function size(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 2 ** 20 ? `${Number((bytes / 1024).toFixed(1))} KB` : `${Number((bytes / 2 ** 20).toFixed(1))} MB`;
}
