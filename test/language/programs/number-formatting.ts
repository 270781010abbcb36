const one: number = 1;
console.log(one, 1.0, 0.1 + 0.2, 1e21, 1e-7, -0.0, 100.5, one / 0, -one / 0, (one - 1) / 0);
console.log(`${-0.0} ${2.50} ${one * 3}`, "n=" + 4.0, 1 + 2 + "3" + 4 + 5, "" + true + null);
console.log((1.005).toFixed(2), (2.5).toFixed(0), (0.5).toFixed(3), (-1.96).toFixed(1), (7).toFixed(2), (9.999).toFixed(2));
console.log((255).toString(16), (5).toString(2).padStart(8, "0"), one.toString(), String(12.75));
console.log(parseInt("42px"), parseInt("ff", 16), parseInt("x"), parseFloat("2.5e1"), Number("12"), Number("12a"), Number(""), +"0x10");
console.log(Number.isInteger(2.0), Number.isInteger(2.5), isNaN(Number("z")), Number.isFinite(3), Number.MAX_SAFE_INTEGER);
