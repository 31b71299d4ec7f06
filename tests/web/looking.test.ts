// The camera, the stages, the turtle, the gallery and the looks.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import axe from "axe-core";
import { koch, linkData, near, visits } from "./support";

const visit = await visits(test, after);
const ORANGE = "r > 200 && g > 60 && g < 120 && b < 60";

visit(
  "drag, wheel, pinch and keys move the camera, at the screen's density",
  async (visitor, page) => {
    await visitor.write("axiom F+F+F+F\norder 0\nwindow -2, -2, 3, 3\nwidth 2");
    const box = await page.locator("#picture").boundingBox();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    const ink = async () => {
      await visitor.settled();
      return visitor.ink();
    };
    const home = await ink();
    near(home.width, 2 * box.width, 2);
    near(home.right - home.left, (2 * box.height) / 5 + 3, 2);
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 40, y - 25, { steps: 3 });
    await page.mouse.up();
    const moved = await ink();
    near(moved.left - home.left, 80, 1);
    near(moved.top - home.top, -50, 1);
    await page.keyboard.press("0");
    await page.keyboard.press("+");
    const doubled = await ink();
    // Twice as long and no wider: it was drawn again, and not stretched.
    near(doubled.count / home.count, 2, 0.25);
    await page.mouse.wheel(0, 400);
    await visitor.sees("#caption", /^(×0\.5|order)/);
    await visitor.press("Fit");
    const touch = await visitor.context.newCDPSession(page);
    for (const [type, reach] of [
      ["touchStart", 30],
      ["touchMove", 60],
      ["touchMove", 90],
      ["touchEnd", 0],
    ])
      await touch.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: reach
          ? [
              { x: x - reach, y },
              { x: x + reach, y },
            ]
          : [],
      });
    await visitor.sees("#caption", "×3 ");
  },
  { deviceScaleFactor: 2, hasTouch: true },
);

// The curve is similar to itself about its start, so a zoom of 3^19 shows what one of 3 does.
visit(
  "a billion times into the snowflake is as sharp as the start",
  async (visitor, _page, address) => {
    const text = koch("show", "snowflake");
    const look = async (zoom) => {
      const camera = { zoom, x: (-0.5 * Math.sqrt(3)) / 2, y: 0.25 };
      await visitor.follow(`${address}#v1=${linkData({ name: "s", text, camera })}`);
      return visitor.ink();
    };
    const [shallow, deep] = [await look(3), await look(3 ** 19)];
    await visitor.sees("#caption", "×1.2 billion · order 24 for this zoom");
    assert.ok(shallow.count > 500);
    near(deep.count / shallow.count, 1, 0.05);
    for (const side of ["left", "right", "top", "bottom"]) near(deep[side], shallow[side], 2);
    const svg = readFileSync(await visitor.download("SVG"), "utf8");
    assert.match(svg, /order 24,/);
  },
);

// This curve has no ratio, so it grows threefold at each order, and must be put back in place.
visit(
  "a zoom into an L-system adds detail, and so does its download",
  async (visitor, _page, address) => {
    const text = "axiom F--F--F\nangle 60\nF -> F+F--F+F\norder 4";
    const look = async (zoom) => {
      const camera = { zoom, x: (-0.5 * Math.sqrt(3)) / 2, y: 0.25 };
      await visitor.follow(`${address}#v1=${linkData({ name: "s", text, camera })}`);
      return visitor.ink();
    };
    const [shallow, deep] = [await look(3), await look(3 ** 12)];
    await visitor.sees("#caption", /order 16 for this zoom/);
    assert.ok(shallow.count > 500);
    for (const side of ["left", "right", "top", "bottom"]) near(deep[side], shallow[side], 2);
    const svg = readFileSync(await visitor.download("SVG"), "utf8");
    assert.match(svg, /order 16,/);
    assert.ok(svg.length > 1500);
  },
);

visit("the endless coast is still a coast a million times closer", async (visitor, page) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await visitor.press("Endless coast");
  await visitor.sees("#caption", /×1 million · order \d\d for this zoom/);
  await visitor.settled();
  assert.ok((await visitor.ink()).count > 1000);
});

visit("the stages have their words, and the turtle walks them", async (visitor, page) => {
  const script = "axiom F\nangle 90\norder 4\nF -> F+F-F";
  await visitor.write(script);
  await visitor.tab("How it grows");
  const isWord = (order) =>
    visitor.sees(
      "#word",
      new RegExp(`^${koch("expand", "-e", script, "-n", order).trim().replaceAll("+", "\\+")}$`),
    );
  await isWord("2");
  await visitor.press("Earlier stage");
  await isWord("1");
  await visitor.settled();
  assert.equal(await visitor.text(), script);
  // Of a step across, up and across, the second F is the upright in the middle.
  const figure = await visitor.ink();
  await page.locator("#word span").nth(2).hover();
  const marked = await visitor.ink(ORANGE);
  near((marked.left + marked.right) / 2, (figure.left + figure.right) / 2, 2);
  assert.ok(marked.right - marked.left < 20);
  near(marked.bottom, figure.bottom, 4);
  await page.locator("#word span").first().click();
  near((await visitor.ink()).top, figure.bottom, 10);
  await visitor.press("Play");
  await page.locator("#word span:last-child.current").waitFor();
  await visitor.tab("Adjust");
  await visitor.sees("#caption", "order 4");
  await visitor.choose("Weed");
  await visitor.tab("How it grows");
  await visitor.sees("#word", koch("expand", "weed", "-n", "2").trim());
});

visit("the gallery has a thumbnail of every figure", async (visitor, page) => {
  await visitor.press("Gallery");
  const figures = koch("list").trim().split("\n");
  assert.equal(await page.locator("#figures li").count(), figures.length);
  assert.equal(await page.locator("#figures canvas").count(), figures.length);
  await page.waitForFunction(() =>
    [...document.querySelectorAll("#figures canvas")].every(
      (canvas) =>
        new Set(
          new Uint32Array(
            canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer,
          ),
        ).size > 1,
    ),
  );
});

visit("the gallery opens on groups, and can be searched", async (visitor, page) => {
  await visitor.press("Gallery");
  const shown = () => page.locator("#figures li:visible strong").allTextContents();
  assert.equal(await page.locator("#figures h3").first().textContent(), "Start here");
  assert.match((await shown())[0], /snowflake/i);
  await page.getByLabel("Search the gallery").fill("LEVY");
  assert.equal((await shown()).length, 1);
  assert.match((await shown())[0], /Lévy/);
  await page.getByLabel("Search the gallery").fill("triangle");
  for (const name of ["gasket", "arrowhead"])
    assert.ok((await shown()).includes(`Sierpiński ${name}`));
  await page.getByLabel("Search the gallery").fill("levy solids");
  await visitor.sees("#no-figures", "No figure");
  assert.deepEqual(await shown(), []);
});

visit("a slider reaches the values that its comment suggests", async (visitor, page) => {
  await visitor.write(
    "let peak = 60  # a negative angle turns inwards\nlet k = 1 # try 7.5\nangle peak\naxiom F(k)+F",
  );
  await page.getByRole("slider", { name: "peak", exact: true }).fill("-60");
  await page.getByRole("slider", { name: "k", exact: true }).fill("7.5");
  await visitor.sees(".cm-content", "let peak = -60");
  await visitor.sees(".cm-content", "let k = 7.5");
});

async function violations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
}

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  visit(
    `axe finds nothing at ${width} pixels, in the ${colorScheme} theme`,
    async (visitor, page) => {
      const scenes = [
        () => visitor.write("axiom F[+F]@dot(1) # note\nangel 3"),
        () => visitor.choose("Weed"),
        () => visitor.tab("How it grows").then(() => page.locator("#word span").first().click()),
        () =>
          visitor
            .tab("Measures")
            .then(() => visitor.press("Richardson plot"))
            .then(() => visitor.sees("#measures-panel[aria-busy=false]", "boxes")),
        () =>
          visitor
            .tab("Course")
            .then(() => visitor.sees("#verdict", "Not yet"))
            .then(() => visitor.press("Hint")),
        ...["Gallery", "Share", "Download"].map(
          (name) => () => page.keyboard.press("Escape").then(() => visitor.press(name)),
        ),
      ];
      for (const scene of scenes) {
        await scene();
        await page.evaluate(() => scrollTo(0, 0));
        assert.deepEqual(await violations(page), []);
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      }
      assert.equal(await page.locator("html").getAttribute("data-theme"), colorScheme);
    },
    { colorScheme, viewport: { width, height: 760 } },
  );
}

visit("the keyboard reaches everything, and the editor lets it go", async (visitor, page) => {
  const reached = [];
  while (reached.length < 30 && reached.at(-1) !== "Adjust") {
    await page.keyboard.press("Tab");
    reached.push(
      await page.evaluate(
        () => document.activeElement.ariaLabel ?? document.activeElement.textContent,
      ),
    );
  }
  for (const name of ["Gallery", "Open", "Share", "Download", "Zoom in", "Script", "Adjust"])
    assert.ok(reached.includes(name), name);
  for (const key of ["ArrowRight", "Enter"]) await page.keyboard.press(key);
  await visitor.sees("#word", "X");
  for (const key of ["Tab", "ArrowRight"]) await page.keyboard.press(key);
  await visitor.sees("#caption", "order 3");
});

visit("a view of nothing is said, and another script is shown whole", async (visitor, page) => {
  await visitor.write("axiom F+F+F+F");
  for (let i = 0; i < 3; i++) await visitor.press("Zoom in");
  await visitor.sees("#outdated", "Nothing is in view");
  await visitor.write("axiom F+F");
  assert.ok(await page.locator("#outdated").isHidden());
  assert.ok((await visitor.ink()).count > 500);
});

visit("dragging turns a figure in space, and with Shift moves it", async (visitor, page) => {
  await visitor.write("style solid; colour black; order 0; widths absolute\naxiom !(0.1) F");
  const box = await page.locator("#picture").boundingBox();
  const dragged = async (pixels) => {
    await page.mouse.move(box.x + 100, box.y + 100);
    await page.mouse.down();
    await page.mouse.move(box.x + 100 + pixels, box.y + 100);
    await page.mouse.up();
    await visitor.settled();
    return visitor.ink();
  };
  const home = await dragged(0);
  const turned = await dragged(240);
  // At 60 degrees its axis looks half as long, and its round ends stay.
  near((turned.right - turned.left) / (home.right - home.left), 0.6 / 1.1, 0.02);
  near(turned.right + turned.left, home.right + home.left, 4);
  await page.keyboard.down("Shift");
  const moved = await dragged(30);
  near(moved.left - turned.left, (30 * home.width) / box.width, 2);
});
