// Mara's shop. What she sells is in items.json.
import { Note, square1 } from "gbats";
import table from "./items.json";
import { progress } from "./progress";
import { caption, dialogue, menu } from "./ui";

type Effect = { kind: "potion" } | { kind: "sword"; power: number } | { kind: "charm"; hearts: number };
type Item = Effect & { name: string; price: number; about: string };

const items = table as Item[];

function isUseful(item: Item) {
  switch (item.kind) {
    case "potion":
      return progress.potions < 9;
    case "sword":
      return progress.power < item.power;
    case "charm":
      return progress.maxHearts < item.hearts;
  }
}

function buy(item: Item) {
  progress.coins -= item.price;
  if (item.kind === "potion") progress.potions++;
  else if (item.kind === "sword") progress.power = item.power;
  else progress.hearts = progress.maxHearts = item.hearts;
  square1.playTune([Note.G5, Note.C6], 5);
  console.log(`Bought: ${item.name}`);
}

export async function shop() {
  await dialogue.say("Going after that moth? Not with a wooden sword, I hope.", "Mara");
  const labels = items.map(({ name, price }) => `${name} • ${price}`);
  menu.isEnabled = (index) => items[index].price <= progress.coins && isUseful(items[index]);
  menu.onSelect = (index) => caption.show(items[index].about);
  let choice = 0;
  while ((choice = await menu.choose(labels, choice)) >= 0) buy(items[choice]);
  menu.isEnabled = menu.onSelect = null;
  caption.hide();
}
