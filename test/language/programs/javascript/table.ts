import items from "../modules/items.json";
console.log(items.length, items.find((item) => item.price > 5)?.name, items[0], JSON.stringify(items[1].tags));
console.log(JSON.stringify("a\ud800b\ud83d\ude00\udc00\ud800"));
