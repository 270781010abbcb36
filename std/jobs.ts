// The queue of promise jobs. A job is a closure or a task that is linked in by a property of its own, so waiting takes no
// memory. In a game without promises all these variables stay null, and the compiler drops the code that tests them.
import { __notInHandler, __panicAt } from "./intrinsics";
import { __messageOf } from "./runtime/exceptions";

export interface Job {
  (): unknown;
  __next: Job | null;
  /** The group whose code it runs. */
  __group: Group | null;
  /** The promise that a task in a group is waiting for, or null while it runs. */
  __awaited: unknown;
}

export interface Group {
  __join(task: unknown): void;
}

/** A list of jobs. */
export interface Queue {
  __first: Job | null;
  __last: Job | null;
}

export interface Rejection {
  __isHandled: boolean;
  __reason: unknown;
  __site: i32;
}

let first: Job | null = null;
let last: Job | null = null;
let rejections: Rejection[] | null = null;
/** The group that tasks which start now belong to. */
export let currentGroup: Group | null = null;

export function setGroup(group: Group | null): void {
  "use inline";
  currentGroup = group;
}

/** Adds the linked jobs from `head` to `tail`. */
export function enqueue(head: Job, tail: Job): void {
  "use one copy";
  "use inline";
  __notInHandler();
  const before = last;
  if (first === null || before === null) first = head;
  else before.__next = head;
  last = tail;
}

export function schedule(job: Job): void {
  "use one copy";
  "use inline";
  job.__next = null;
  job.__group = currentGroup;
  enqueue(job, job);
}

export function noteRejection(rejection: Rejection): void {
  "use one copy";
  (rejections ??= []).push(rejection);
}

/** Takes a job out of a promise's list, or with none given out of the queue. */
export function withdraw(job: Job, queue: Queue | null): void {
  "use one copy";
  let before: Job | null = null;
  for (let at = queue ? queue.__first : first; at !== null; before = at, at = at.__next) {
    if (at !== job) continue;
    if (before !== null) before.__next = at.__next;
    else if (queue) queue.__first = at.__next;
    else first = at.__next;
    if (at.__next !== null) return;
    if (queue) queue.__last = before;
    else last = before;
    return;
  }
}

/** Runs jobs until there are none. A rejection that nothing has then handled stops the game. */
export function runJobs(): void {
  "use one copy";
  const outer = currentGroup;
  for (let job = first; job !== null; job = first) {
    first = job.__next;
    job.__next = null;
    currentGroup = job.__group;
    if (currentGroup !== null) job.__awaited = null;
    job();
  }
  currentGroup = outer;
  if (first === null) last = null;
  if (rejections === null) return;
  for (const rejection of rejections)
    if (!rejection.__isHandled) __panicAt(rejection.__site, __messageOf(rejection.__reason));
  rejections = null;
}
