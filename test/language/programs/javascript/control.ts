// Generators, exceptions and the order of promise jobs.
class Stuck extends Error { constructor(readonly at: number) { super(`stuck at ${at}`); this.name = "Stuck"; } }
function* inner(): Generator<number, string, number> {
  try { return `got ${yield 1} and ${yield 2}`; } catch (error) { yield -1; throw error; } finally { console.log("inner ends"); }
}
function* outer() { const text = yield* inner(); console.log(text); yield* [7, 8]; }
const first = outer();
console.log(first.next(), first.next(10), first.next(20), first.return(undefined), first.next());
const second = outer();
second.next();
console.log(second.throw(new Stuck(3)).value);
try { second.next(); } catch (error) { console.log(error instanceof Stuck && error.at, `${error}`, error instanceof Error); }
class Range { constructor(private end: number) {} *[Symbol.iterator]() { for (let i = 0; i < this.end; i++) yield i / 2; } }
const [head, ...tail] = new Range(4);
console.log(head, tail, Array.from(new Range(2), (n) => n + 1), Math.max(...new Range(3)));
function attempt(n: number) {
  for (const step of [1, 2, 3]) {
    try { [n].forEach((value) => { if (value === step) throw new RangeError("no"); }); if (step === 2) continue; if (step === 3) return "end"; }
    catch (error) { return (error as Error).name; }
    finally { console.log("step", step); }
  }
}
console.log(attempt(2), attempt(9));
async function job(name: string, fails: boolean) { console.log(name); await null; if (fails) throw new TypeError(name); return name.length; }
job("a", false).then((n) => console.log("then", n)).finally(() => console.log("finally"));
Promise.resolve().then(() => console.log("micro 1")).then(() => console.log("micro 2")).then(() => console.log("micro 3"));
(async () => {
  console.log(await Promise.all([job("bb", false), 5]));
  console.log((await Promise.allSettled([job("c", true), job("d", false)])).map(({ status }) => status));
  console.log(await Promise.race([job("e", true), new Promise(() => {})]).catch((error) => error.message), await Promise.any([Promise.reject(1), 2]));
  try { await Promise.reject(new Stuck(1)); } catch (error) { console.log((error as Stuck).at); }
})();
