let total = 0;
const nums: number[] = [1, 2, 3];
nums.forEach((n, i) => {
  total += i;
});
for (let i: number = 0; i < 3; i++) total += 1;
const w = nums.map((n: number, i: number) => n * i);
const idx = nums.indexOf(2);
console.log(total, w, nums[idx], "ab".repeat(nums[1]), nums.slice(nums[0]), String.fromCharCode(64 + nums[0]));
