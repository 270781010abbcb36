import { finish } from "../tasks/main";
import { ask, Request } from "./host";

class Test {
  constructor(
    public name: string,
    public body: () => unknown,
    public frames: i32,
  ) {}
}

const tests: Test[] = [];

/**
 * Declares a test, at the top level of a `*.test.ts` file. It runs on a console that has just been switched on, and
 * fails if it takes more than `frames` frames; 0 means the limit that `gbats test` has been given. Frames pass
 * until an async `body` has ended.
 */
export function test(name: string, body: () => unknown, frames: i32 = 0): void {
  tests.push(new Test(name, body, frames));
}

/** What `gbats test` runs as `main`. */
export function runChosenTest(): void {
  for (let index = 0; index < tests.length; index++) ask(Request.Declare, tests[index].name, tests[index].frames);
  const chosen = ask(Request.Choose);
  if (chosen < 0) return;
  const body = tests[chosen].body;
  ask(Request.Begin);
  finish(body());
  ask(Request.End);
}
