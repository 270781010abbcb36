const a = [0, 0, 0, 0];
let v = 0;
a[v++] += 1;
a[v++]++;
--a[v++];
console.log(a.join(), v);
class Counter { n = 0; name: string | null = null; }
const counter = new Counter();
let calls = 0;
function get() { calls++; return counter; }
get().n++;
get().n *= 5;
get().name ??= "first";
get().name ??= "second";
console.log(counter.n, counter.name, calls);
let i = 0;
a[i] = i = 3;
a[i--] = a[i] + 10;
console.log(a.join(), i);
let x = 1;
x += x++ + ++x;
console.log(x);
