// The command's G-code, read back by a parser from npm. No browser takes part.

import assert from "node:assert/strict";
import { test } from "node:test";
import parser from "gcode-parser";
import { koch, near } from "./support";

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const segmentsOf = (strokes) =>
  strokes.flatMap((stroke) => stroke.slice(1).map((to, i) => [stroke[i], to]));
const lengthOf = (segments) => sum(segments.map(([a, b]) => distance(a, b)));

/** The strokes of a machine whose pen is down while Z is 0. */
function plot(...words) {
  const strokes = [];
  let at = [0, 0];
  let height = Number.NaN;
  for (const line of parser.parseStringSync(koch(...words, "-f", "gcode"))) {
    for (const [letter, value] of line.words)
      assert.match(letter + value, /^(G(0|1|21|90|94)|M[02]|[XYZF][\d.]+)$/);
    const { G, X, Y, Z } = Object.fromEntries(line.words);
    if (Z === 0) strokes.push([at]);
    height = Z ?? height;
    if (X === undefined) continue;
    assert.equal(G === 1, height === 0);
    assert.ok(height >= 0);
    at = [X, Y];
    if (height === 0) strokes.at(-1).push(at);
  }
  assert.ok(height > 0);
  return strokes;
}

/** The figure's own segments, without exact repeats, scaled to a longer side of `size` from (0, 0). */
function figure(size, ...words) {
  const rows = koch(...words, "-f", "csv")
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",").map(Number));
  const [xs, ys] = [0, 1].map((axis) => rows.flatMap((row) => [row[axis], row[axis + 2]]));
  const [left, bottom] = [Math.min(...xs), Math.min(...ys)];
  const scale = size / Math.max(Math.max(...xs) - left, Math.max(...ys) - bottom);
  const segments = rows.map(([a, b, c, d]) =>
    [
      [a, b],
      [c, d],
    ].map(([x, y]) => [(x - left) * scale, (y - bottom) * scale]),
  );
  const key = (segment) =>
    String(
      segment.map((point) => String(point.map((value) => Math.round(value * 997 + 0.123)))).sort(),
    );
  return [...new Map(segments.map((segment) => [key(segment), segment])).values()];
}

function distanceTo(segments, [x, y]) {
  return Math.min(
    ...segments.map(([a, b]) => {
      const t = Math.max(
        0,
        Math.min(
          1,
          ((x - a[0]) * (b[0] - a[0]) + (y - a[1]) * (b[1] - a[1])) / distance(a, b) ** 2 || 0,
        ),
      );
      return distance([x, y], [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]);
    }),
  );
}

function assertSameLines(a, b) {
  for (const [own, other] of [
    [a, b],
    [b, a],
  ])
    for (const [from, to] of own)
      near(distanceTo(other, [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]), 0, 0.08);
}

const travelOf = (strokes) =>
  sum(strokes.map((stroke, i) => distance(i ? strokes[i - 1].at(-1) : [0, 0], stroke[0])));

function nearestFirst(strokes) {
  const left = new Set(strokes);
  const ordered = [];
  for (let at = [0, 0]; left.size > 0; at = ordered.at(-1).at(-1)) {
    const gap = (stroke) => Math.min(distance(at, stroke[0]), distance(at, stroke.at(-1)));
    const next = [...left].reduce((best, stroke) => (gap(stroke) < gap(best) ? stroke : best));
    left.delete(next);
    ordered.push(distance(at, next[0]) === gap(next) ? next : next.toReversed());
  }
  return ordered;
}

const TILES = [
  "penrose",
  "-n",
  "4",
  "-e",
  "show T(s) -> [F(s)][+F(s)]; show K(s) -> [F(s)][+++F(s)]",
];

for (const words of [
  TILES,
  ["weed", "-n", "4"],
  ["islands", "-n", "2", "-e", "fill none"],
  ["hilbert-3d", "-n", "2"],
  ["dragon", "-n", "9"],
]) {
  test(`${words[0]} is plotted whole, once, and with less travel than nearest first`, () => {
    const strokes = plot(...words, "-s", "200mm", "--pens", "1", "--exact");
    const wanted = figure(200, ...words);
    assertSameLines(segmentsOf(strokes), wanted);
    assert.ok(lengthOf(segmentsOf(strokes)) <= lengthOf(wanted) + 0.1);
    for (const pieces of [strokes, wanted])
      assert.ok(travelOf(strokes) <= travelOf(nearestFirst(pieces)) + 0.1);
  });
}

test("lines that only partly overlap are drawn once", () => {
  const strokes = plot("-e", "axiom [F(3)] f F(3) | F(2)", "-s", "40mm");
  assert.equal(strokes.length, 1);
  near(lengthOf(segmentsOf(strokes)), 40, 0.001);
});

test("a fill is hatched at the pen's width, with no outline, and the top one wins", () => {
  const squares = "axiom {.f(2)+f(2)+f(2)} + f(2) + '(1) {.f+f+f}; width 0.5mm";
  const segments = segmentsOf(plot("-e", squares, "-s", "100mm"));
  near(lengthOf(segments) * 0.5, 100 * 100, 20);
  for (const [a, b] of segments) assert.ok(a[0] !== b[0] && a[1] !== b[1]);
  near(
    lengthOf(segmentsOf(plot("-e", "axiom @dot(1); width 0.2mm", "-s", "50mm"))) * 0.2,
    Math.PI * 25 ** 2,
    25,
  );
});

test("one line retraces a tree, but for its longest path", () => {
  const strokes = plot("-e", "axiom F(4) [+F(1)] [-F(2)] F(6)", "-s", "100mm", "--one-line");
  assert.equal(strokes.length, 1);
  near(lengthOf(segmentsOf(strokes)), 100 + 2 * (10 + 20), 0.01);
  const tiles = plot(...TILES, "-s", "200mm", "--one-line");
  assert.equal(tiles.length, 1);
  assertSameLines(segmentsOf(tiles), figure(200, ...TILES));
});

test("nothing leaves the window or the paper", () => {
  const points = plot(
    "dragon",
    "--window",
    "0,0,0.3,0.3",
    "--paper",
    "a5",
    "--margin",
    "14mm",
  ).flat();
  for (const [axis, low, high] of [
    [0, 14, 134],
    [1, 45, 165],
  ]) {
    near(Math.min(...points.map((point) => point[axis])), low, 0.1);
    assert.ok(Math.max(...points.map((point) => point[axis])) <= high + 0.1);
  }
});

test("a title is never a command, and the pen's lines can be set", () => {
  const words = ["-e", 'axiom F; title ") G0 X999 ; M3 !~? é ;PD9,9; %"'];
  assert.equal(plot(...words).length, 1);
  assert.doesNotMatch(koch(...words, "-f", "gcode"), /[!~?%;é]/);
  assert.doesNotMatch(koch(...words, "-f", "hpgl"), /9,9/);
  const text = koch(
    "-e",
    "axiom F",
    "-f",
    "gcode",
    "--pen-up",
    "M5",
    "--pen-down",
    "M3 S90\\nG4 P0.2",
    "--feed",
    "700",
  );
  assert.match(text, /\nM5\n.*\nG0 X.*\nM3 S90\nG4 P0.2\nG1 X.* F700\nM5\n/);
});
