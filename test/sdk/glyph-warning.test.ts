import { expect, it } from "vitest";
import { buildSource } from "../support/build.ts";

const warningsOf = async (source) =>
  (await buildSource(source)).warnings.map(({ location, message }) => `${location.line}: ${message}`);

it("warns of characters that no font of the game has, except in the log", async () => {
  expect(
    await warningsOf(`import { Font } from "gbats";
      const lines = ["Zoë ♥\\n", "勇者 勇"];
      for (const line of lines) Font.builtIn.measure(\`\${line} Ω\`);
      console.log("ログ");
      Font.builtIn.measure(lines[0].replace(/[\\d\\s]+/g, "#"));`),
  ).toEqual(["2: no font of this game can draw 勇 者", "3: no font of this game can draw Ω"]);
});

it("says nothing in a game that has no font", async () => {
  expect(await warningsOf(`const name = "勇"; console.log(name);`)).toEqual([]);
});
