// What waits for time to pass, which here is counted in frames. The sleepers are a list in the order of their times, so
// a frame in which none is due costs one comparison.
import { runJobs } from "./jobs";
import { Promise } from "./promise";

/** Times are in sixtieths of a millisecond, so that a frame is a whole number of them. They may wrap. */
const FRAME = 1000;
const LONGEST_WAIT = 0x7fffffff;

class Sleeper {
  next: Sleeper | null = null;

  constructor(
    public due: i32,
    /** Of an interval, and otherwise 0. */
    public period: i32,
    readonly id: i32,
    readonly wake: () => void,
  ) {}
}

class Watcher {
  readonly promise = new Promise();

  constructor(readonly test: () => unknown) {}
}

let sleepers: Sleeper | null = null;
let running: Sleeper | null = null;
let watchers: Watcher[] | null = null;
/** The time of this frame, and that of the timer that is running. */
let frameTime: i32 = 0;
let now: i32 = 0;
let lastId: i32 = 0;
/** All that wait for one frame share a promise. */
let latest: Promise<unknown> | null = null;
let latestDue: i32 = 0;

function insert(sleeper: Sleeper): void {
  "use one copy";
  let before: Sleeper | null = null;
  for (let at = sleepers; at !== null && at.due - sleeper.due <= 0; at = at.next) before = at;
  sleeper.next = before === null ? sleepers : before.next;
  if (before === null) sleepers = sleeper;
  else before.next = sleeper;
}

function start(wake: () => void, milliseconds: i32, repeats: boolean): i32 {
  const wait = 60 * min<i32>(max<i32>(milliseconds, 1), LONGEST_WAIT / 60);
  insert(new Sleeper(now + wait, repeats ? wait : 0, ++lastId, wake));
  return lastId;
}

export function setTimeout(callback: (...args: unknown[]) => void, milliseconds: i32 = 0, ...args: unknown[]): i32 {
  return start(args.length == 0 ? () => callback() : () => callback(...args), milliseconds, false);
}

export function setInterval(callback: (...args: unknown[]) => void, milliseconds: i32 = 0, ...args: unknown[]): i32 {
  return start(args.length == 0 ? () => callback() : () => callback(...args), milliseconds, true);
}

export function clearTimeout(id?: i32 | null): void {
  if (running !== null && running.id === id) running.period = 0;
  for (let at = sleepers, before: Sleeper | null = null; at !== null && id; before = at, at = at.next) {
    if (at.id != id) continue;
    if (before === null) sleepers = at.next;
    else before.next = at.next;
  }
}

export const clearInterval = clearTimeout;

export function sleep(frames: i32): Promise<unknown> {
  "use types";
  "use inline";
  const due = frameTime + FRAME * min<i32>(frames, LONGEST_WAIT / FRAME);
  return latest !== null && latestDue == due && frames > 0 ? latest : newSleep(due);
}

function newSleep(due: i32): Promise<unknown> {
  "use types";
  "use noinline";
  const promise = new Promise();
  if (due - frameTime <= 0) promise.__fulfil(undefined);
  else insert(new Sleeper(due, 0, 0, () => promise.__fulfil(undefined)));
  latest = promise;
  latestDue = due;
  return promise;
}

export function watch(test: () => unknown): Promise<unknown> {
  const watcher = new Watcher(test);
  (watchers ??= []).push(watcher);
  return watcher.promise;
}

/** Whether anything is waiting for a later frame. */
export function isWaiting(): boolean {
  "use inline";
  return sleepers !== null || watchers !== null;
}

/** Wakes whatever has waited for this frame. */
export function passFrame(): void {
  "use inline";
  // What starts to watch in this frame is first tested in the next.
  const watching = watchers;
  watchers = null;
  runJobs();
  if (sleepers !== null) wakeSleepers();
  if (watching !== null) testWatchers(watching);
}

function wakeSleepers(): void {
  "use one copy";
  frameTime += FRAME;
  for (let sleeper = sleepers; sleeper !== null && sleeper.due - frameTime <= 0; sleeper = sleepers) {
    sleepers = sleeper.next;
    running = sleeper;
    now = sleeper.due;
    sleeper.wake();
    running = null;
    if (sleeper.period != 0) {
      sleeper.due += sleeper.period;
      insert(sleeper);
    }
    runJobs();
  }
  now = frameTime;
}

function testWatchers(watching: Watcher[]): void {
  "use one copy";
  const later = watchers;
  let kept = 0;
  for (const watcher of watching) {
    const { promise } = watcher;
    // The task that waited for it has been cancelled.
    if (promise.__isHandled && promise.__first === null) continue;
    if (watcher.test()) promise.__fulfil(undefined);
    else watching[kept++] = watcher;
  }
  watching.length = kept;
  if (later !== null) for (const watcher of later) watching.push(watcher);
  watchers = watching.length > 0 ? watching : null;
  runJobs();
}
