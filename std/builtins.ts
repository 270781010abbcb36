// What AssemblyScript would import from its host.

function abort(message: string | null = null, _file: string | null = null, _line: u32 = 0, _column: u32 = 0): void {
  throw new Error(message ? message : "abort");
}

function trace(message: string, count: i32 = 0, a: f64 = 0, b: f64 = 0, c: f64 = 0, d: f64 = 0, e: f64 = 0): void {
  const values = [a, b, c, d, e].slice(0, count);
  console.log(count > 0 ? `${message} ${values.join(", ")}` : message);
}

/** The console has no clock, so Math.random gives the same numbers each time until the game calls Math.seedRandom. */
function seed(): f64 {
  return 1;
}
