import type { Usage } from "../../../linker/image.ts";
import { element, make } from "./dom.ts";

const GRAPH_FRAMES = 180;
const NEARLY_FULL = 0.9;

/** The share of each recent frame for which the CPU was awake. */
export class CpuMeter {
  private shares: number[] = [];

  add(share: number): void {
    if (this.shares.push(share) > GRAPH_FRAMES) this.shares.shift();
  }

  clear(): void {
    this.shares = [];
  }

  draw(): void {
    const canvas = element<HTMLCanvasElement>("cpu-graph");
    const { width, height } = canvas;
    const context = canvas.getContext("2d")!;
    const style = getComputedStyle(canvas);
    const [line, accent, warn, bad] = ["--line", "--accent", "--warn", "--bad"].map((n) => style.getPropertyValue(n));
    context.clearRect(0, 0, width, height);
    context.fillStyle = line;
    for (const quarter of [1, 2, 3]) context.fillRect(0, (height * quarter) / 4, width, 1);
    const barWidth = width / GRAPH_FRAMES;
    this.shares.forEach((share, index) => {
      context.fillStyle = share >= 1 ? bad : share > NEARLY_FULL ? warn : accent;
      context.fillRect(width - (this.shares.length - index) * barWidth, height, barWidth, -Math.max(2, share * height));
    });
    const percent = (share = 0) => `${(100 * share).toFixed(1)}%`;
    element("cpu").textContent = percent(this.shares.at(-1));
    element("cpu-peak").textContent = percent(Math.max(0, ...this.shares));
  }
}

export function showMemory(usage: Usage | undefined): void {
  element("memory-card").hidden = !usage;
  if (!usage) return;
  const rows = (["rom", "iwram", "ewram"] as const).flatMap((region) => {
    const { used, capacity } = usage[region];
    const fill = make("div", used > NEARLY_FULL * capacity ? "full" : "");
    fill.style.width = `${(100 * used) / capacity}%`;
    const figure = make("span", "figure", make("b", "", size(used)), ` of ${size(capacity)}`);
    return [make("span", "", region.toUpperCase()), make("div", "bar", fill), figure];
  });
  element("memory").replaceChildren(...rows);
}

function size(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 2 ** 20 ? `${Number((bytes / 1024).toFixed(1))} KB` : `${Number((bytes / 2 ** 20).toFixed(1))} MB`;
}
