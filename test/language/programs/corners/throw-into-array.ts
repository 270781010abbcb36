function* each() {
  yield* [1, 2];
}

export function main() {
  const task = each();
  task.next();
  try {
    task.throw(new Error("in"));
  } catch (error) {
    console.log(error instanceof TypeError, task.next().done);
  }
}
