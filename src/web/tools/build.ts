// build FOLDER: makes FOLDER/index.html from the sources and FOLDER/koch.wasm.
// build FOLDER COURSE: makes FOLDER/course.html from that page and a packed course.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { isPacked, pageWithCourse } from "../ui/course_page";
import type { HelpPage } from "../ui/protocol";
import { Bundler } from "./bundler";

const [folder = "build/web", course] = process.argv.slice(2);
const bundler: Bundler = new Bundler(folder);

/** These man pages are in the Help, under these titles. */
const HELP_TITLES: Record<string, string> = {
  "koch-tutorial.7": "Tutorial",
  "koch.5": "The language",
  "koch-playground.7": "The playground",
  "koch-measuring.7": "Measuring",
  "koch-importing.7": "Other notations",
  "koch-teaching.7": "Teaching",
};

function helpPages(): HelpPage[] {
  return Object.entries(HELP_TITLES).map(([file, title]) => {
    const html = execFileSync("bash", ["packaging/manual/text.sh", `man/${file}`]).toString();
    // The start of a comment would change how a browser finds the end of the page's script.
    return { file, title, html: html.replaceAll(/<!--.*?-->/g, "") };
  });
}

function buildPage(): void {
  const define = {
    ENGINE: JSON.stringify(bundler.packedEngine()),
    HELP_PAGES: JSON.stringify(helpPages()),
    WORKER_SOURCE: JSON.stringify(bundler.bundle("src/web/ui/worker.ts")),
  };
  const script = bundler.bundle("src/web/ui/main.ts", { define });
  const licences = bundler.licences().replaceAll("--", "- -");
  const parts: Record<string, string> = {
    "<!--style-->": `<style>${bundler.bundle("src/web/ui/style.css")}</style>`,
    // The licences come first, since the script copies the page as far as it has been read.
    "<!--script-->": `<!--\n${licences}-->\n<script>${script}</script>`,
    SCRIPT_HASH: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  };
  const page = readFileSync("src/web/ui/page.html", "utf8").replaceAll(
    /<!--\w+-->|SCRIPT_HASH/g,
    (mark) => parts[mark] ?? mark,
  );
  writeFileSync(join(folder, "index.html"), page);
}

function buildCoursePage(from: string): void {
  const paths = (existsSync(from) ? readdirSync(from, { recursive: true, encoding: "utf8" }) : [])
    .filter((path) => !/(^|\/)\./.test(path) && statSync(join(from, path)).isFile())
    .sort();
  if (!isPacked(paths)) {
    console.error(`'${from}' is no packed course, and a page would show its models to everyone.`);
    console.error("Make one with: koch learn pack COURSE -o FOLDER");
    process.exit(1);
  }
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(from, path))]));
  const page = readFileSync(join(folder, "index.html"), "utf8");
  writeFileSync(join(folder, "course.html"), pageWithCourse(page, basename(resolve(from)), files));
  console.log(`The course's page is ${join(folder, "course.html")}`);
}

if (course) buildCoursePage(course);
else buildPage();
