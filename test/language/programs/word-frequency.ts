const text = "It was the best of times, it was the worst of times.";
const frequency = new Map<string, i32>();
let word = "";
for (const letter of text.toLowerCase() + " ") {
  if (letter >= "a" && letter <= "z") word += letter;
  else if (word) {
    frequency.set(word, (frequency.get(word) || 0) + 1);
    word = "";
  }
}
const ranking = [...frequency].sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1));
ranking.slice(0, 3).forEach(([name, count], rank) => console.log(`${rank + 1}. ${name} x${count}`));
const capitalise = (s: string) => s.charAt(0).toUpperCase() + s.slice(1);
const isPalindrome = (s: string) => s === [...s].reverse().join("");
const caesar = (s: string, by: i32) => s.split("").map(c => String.fromCharCode((c.charCodeAt(0) - 97 + by) % 26 + 97)).join("");
console.log([...new Set(text.split(" ").map(w => w.length))].sort((a, b) => a - b).join(), capitalise("gba"), isPalindrome("level"), caesar("xyz", 3));
console.log(text.replace("best", "first").replaceAll("times", "days"), text.at(-1), text.lastIndexOf("of"), "  x ".trim(), text.substring(3, 6));
const lengths = Array.from(frequency.keys()).reduce<Record<string, i32>>((all, key) => ({ ...all, [key]: key.length }), {});
console.log(lengths, frequency.size);
