// Takes the README's picture of the playground.

import { FROM_DISK, launch, Visitor } from "./support";

const browser = await launch();
const visitor = await Visitor.arrive(browser, FROM_DISK, {
  viewport: { width: 1200, height: 720 },
});
await visitor.page.screenshot({ path: "docs/playground.png" });
await browser.close();
