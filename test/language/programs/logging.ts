class Point { constructor(public x: i32, public y: number) {} }
console.log();
console.log("", 1, "");
console.warn("warned", true, -5);
console.error("failed", 4294967295, -2147483648, 9007199254740991, null, undefined);
console.log([1.5, -0.0], ["a"], [[1], []], [true], new Point(1, 2.5), { a: { b: { c: { d: 1 } } }, list: [{ n: 1 }] });
console.log(new Set(["x"]), new Map([["k", [1]]]), ["t", 1] as [string, i32], {}, `${[1, [2, 3].length]} ${{ a: 1 }}`);
console.log("héllo → 世界", "100%", "tab\there", 'quote"s');
