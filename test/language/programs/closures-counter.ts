function makeCounter(step: i32) {
  let count = 0;
  return () => (count += step);
}
const byOne = makeCounter(1);
const byTen = makeCounter(10);
console.log(byOne(), byOne(), byTen(), byOne(), byTen());
const adder = (a: i32) => (b: i32) => (c: i32) => a + b + c;
console.log(adder(1)(20)(300));
function account(balance: i32) {
  return {
    deposit: (amount: i32) => { balance += amount; },
    read: () => balance,
  };
}
const mine = account(5);
mine.deposit(7);
console.log(mine.read());
