// Keeps track of which branch has narrowed which value, so that where the sides meet again the value is as it was.
import type { Value } from "../graph/graph.ts";

interface Step {
  readonly from: Value;
  readonly condition: Value;
  readonly holds: boolean;
}

export class Narrowings {
  private readonly steps = new Map<Value, Step>();

  note(value: Value, from: Value, condition: Value, holds: boolean): void {
    this.steps.set(value, { from, condition, holds });
  }

  /** The narrowest value that all of `values` are, or have been narrowed from. */
  commonSource([first, ...others]: readonly Value[]): Value | undefined {
    let source: Value | undefined = first;
    while (source && !others.every((value) => this.path(source!, value))) source = this.steps.get(source)?.from;
    return source;
  }

  /** Whether `values` are between them all that `source` can be. */
  cover(source: Value, values: readonly Value[]): boolean {
    const areWhole = (paths: readonly Step[][]): boolean => {
      if (paths.some((path) => path.length === 0)) return true;
      const side = (holds: boolean): Step[][] =>
        paths
          .filter(([step]) => step.condition === paths[0][0].condition && step.holds === holds)
          .map((path) => path.slice(1));
      return paths.length > 1 && areWhole(side(true)) && areWhole(side(false));
    };
    return areWhole(values.map((value) => this.path(source, value)!));
  }

  /** The sides of branches that lead from `source` to `value`, if any do. */
  private path(source: Value, value: Value): Step[] | undefined {
    const path: Step[] = [];
    for (let at = value; at !== source;) {
      const step = this.steps.get(at);
      if (!step) return undefined;
      if (path[0]?.condition !== step.condition) path.unshift(step);
      at = step.from;
    }
    return path;
  }
}
