let total = 0;
for (const n of [1, 2, 3]) total += n;
for (const b of new Uint8Array([200, 200])) total += b;
for (const ch of "hé😀") console.log(ch, ch.length);
const ages = new Map([["ann", 30], ["bo", 4]]);
for (const [name, age] of ages) console.log(name, age);
for (const entry of ages) console.log(entry[0], entry[1]);
for (const name of ages.keys()) total += name.length;
for (const age of ages.values()) total += age;
for (const n of new Set([5, 5, 6])) total += n;
for (const [index, word] of ["x", "y"].entries()) console.log(index, word);
const queue = [1];
for (const item of queue) if (item < 20) queue.push(item * 3);
console.log(total, queue);
for (let n of [1, 2]) { n *= 2; console.log(n); }
for (const { x, y } of [{ x: 1, y: 2 }, { x: 3, y: 4 }]) console.log(x * y);
