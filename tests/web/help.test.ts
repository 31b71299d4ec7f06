// The Help: its pages, its pictures, and running its examples.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { ExampleReader } from "../../src/web/ui/examples";
import { koch, PAGE, visits } from "./support";

const visit = await visits(test, after);
const MINE = "axiom F+F+F # mine";

const runButtons = (page) => page.locator("#help-text").getByRole("button", { name: /^Run/ });

test("the page with its Help is under 1.2 MB when compressed", () => {
  assert.ok(gzipSync(readFileSync(PAGE)).length < 1.2e6);
});

test("a transcript gives its scripts, and the commands that draw", () => {
  const reader = new ExampleReader({ dragon: "axiom FX\n" });
  const texts = (example) => reader.read(example).scripts.map(({ text }) => text);
  assert.deepEqual(texts("$ cat > a.koch <<'END'\n> axiom 'F\n> order 1\n> END\n$ koch a.koch\n"), [
    "axiom 'F\norder 1\n",
  ]);
  assert.deepEqual(texts("$ koch -e 'axiom F; angle 60' -o b.png  # a line\n"), [
    "axiom F; angle 60\n",
  ]);
  assert.deepEqual(texts("$ koch dragon -e 'colour red'\n"), ["use dragon\ncolour red\n"]);
  assert.deepEqual(texts("$ koch a.koch -n 5\n$ koch list\n"), []);
  reader.read("# named.koch\naxiom G\n");
  assert.deepEqual(texts("$ koch named.koch\n"), ["# named.koch\naxiom G\n"]);
  assert.deepEqual(texts("$ sed -i s/G/F/ named.koch\n$ koch named.koch\n"), []);
  const [drawing] = reader.read("$ echo 'axiom f' > c.koch\n$ koch c.koch -o c.svg\n").drawings;
  assert.deepEqual(drawing.words, ["koch", "c.koch", "-o", "c.svg"]);
  assert.equal(drawing.files["c.koch"], "axiom f\n");
});

visit("an example runs at a click, and undo brings back the script", async (visitor, page) => {
  await visitor.write(MINE);
  await page.keyboard.type("!");
  await visitor.press("Help");
  await runButtons(page).nth(1).click();
  await runButtons(page).first().click();
  assert.equal(await visitor.text(), await page.locator(".example pre").first().textContent());
  await visitor.sees("#caption", "1 segment");
  await page.keyboard.press("Control+z");
  assert.equal(await visitor.text(), `${MINE}!`);
  await visitor.sees("#caption", "3 segments");
  await page.locator(".cm-content").press("Control+z");
  assert.ok(!(await visitor.text()).includes("mine!"));

  await visitor.write(MINE);
  await runButtons(page).first().click();
  await page.reload();
  await visitor.settled();
  assert.equal(await visitor.text(), MINE);
});

visit("an answer is still marked after an example", async (visitor, page) => {
  await visitor.tab("Course");
  await visitor.sees("#verdict", "Not yet");
  await visitor.write(MINE);
  await visitor.press("Help");
  await runButtons(page).first().click();
  await visitor.press("Back to my script");
  await visitor.sees("#verdict", "Not yet");
  assert.equal(await visitor.text(), MINE);
});

visit("pictures are drawn as they come into sight", async (visitor, page) => {
  assert.equal(await page.locator(".example").count(), 0);
  await visitor.press("Help");
  const example = page.locator(".example").first();
  const script = await example.locator("pre").textContent();
  const size = await example.locator("img").evaluate(async (image) => {
    await image.decode();
    return `width="${image.naturalWidth}" height="${image.naturalHeight}"`;
  });
  assert.ok(koch("-e", script, "-s", "400", "-f", "svg").includes(size));
  assert.equal(await page.locator("article[hidden] img").count(), 0);
});

visit("every example that can be run draws without an error", async (visitor, page, address) => {
  if (!address.startsWith("file:")) return;
  await visitor.press("Help");
  const buttons = await page.locator(".runs button").all();
  assert.ok(buttons.length > 30);
  for (const button of buttons) {
    await button.dispatchEvent("click");
    await visitor.settled();
    const errors = await page.locator("#messages .error").allTextContents();
    assert.deepEqual(errors, [], await visitor.text());
  }
});

visit("the keyboard searches the Help, and turns its pages", async (visitor, page) => {
  await page.locator("#help").press("Enter");
  await page.locator("#help-query").fill("no such words as xyzzy");
  await visitor.sees("#help-matches", "Nothing was found");
  await page.locator("#help-query").fill("tropism");
  await page.keyboard.press("Enter");
  await visitor.sees("dt:focus", /^\s*tropism/);
  await page.locator("#help-contents").selectOption({ label: "The playground" });
  await page.locator("article:visible").getByText("koch-teaching(7)").first().press("Enter");
  await visitor.sees("article:visible h1", "Teaching");
  await page.keyboard.press("Escape");
  await visitor.sees("#help:focus[aria-expanded=false]", "Help");
});

for (const [colorScheme, width] of [
  ["light", 1366],
  ["light", 900],
  ["dark", 360],
]) {
  visit(
    `the Help and the picture are both in sight at ${width} pixels`,
    async (visitor, page) => {
      await visitor.press("Help");
      await runButtons(page).first().click();
      const help = await page.locator("#help-text").boundingBox();
      const picture = await page.locator("#picture").boundingBox();
      assert.ok(help.x + help.width <= picture.x || picture.y + picture.height <= help.y);
      for (const { y, width, height } of [help, picture])
        assert.ok(width > 300 && height > 250 && y >= 0 && y + height <= 768);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run());
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].target}`),
        [],
      );
    },
    { colorScheme, viewport: { width, height: 768 } },
  );
}
