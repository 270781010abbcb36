const samples = [0.1, 1 / 3.0, 2 / 3.0, 1e21, 1e20, 123456789.125, 1e-6, 1.5e-7, 5e-324, 1.7976931348623157e308, 4.35, 0.000001234, 2 ** 53.0, 100, 1e23, 9.5367431640625e-7];
for (const value of samples) console.log(value, -value);
for (const value of [0, 0.5, 1.45, 8.345, 999.9996, 0.00001, -0.001, 1e20]) console.log(value.toFixed(0), value.toFixed(1), value.toFixed(3));
console.log((0.5).toString(2), (255.75).toString(16), (1e10).toString(36));
