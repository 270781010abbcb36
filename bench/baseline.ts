import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FILE = join(import.meta.dirname, "baseline.json");

/** The recorded figures, by names such as "rom/sieve", and how this run's differ. */
export class Baseline {
  readonly worse: string[] = [];
  private readonly figures = JSON.parse(readFileSync(FILE, "utf8")) as Record<string, number>;

  /** Notes a figure, and returns its change as text. */
  compare(name: string, value: number): string {
    const recorded = this.figures[name] as number | undefined;
    this.figures[name] = value;
    if (recorded === undefined) return "new";
    if (value > recorded) this.worse.push(`${name}: ${value}, up from ${recorded}`);
    return value === recorded ? "" : `${value > recorded ? "+" : ""}${(100 * (value / recorded - 1)).toFixed(1)}%`;
  }

  record(): void {
    writeFileSync(FILE, `${JSON.stringify(this.figures, Object.keys(this.figures).sort(), 1)}\n`);
  }
}
