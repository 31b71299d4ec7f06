// The package's module, against the native command.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { load } from "koch";

const koch = await load();
const native = (...words) => execFileSync("koch", words, { encoding: "utf8" });

const weed = { order: 4, seed: 7, lets: { spread: 31.5 }, size: [300, 200] };
const words = ["-e", "use weed", "-n", "4", "--seed", "7", "-D", "spread=31.5"];
assert.equal(koch.svg("use weed", weed), native(...words, "-s", "300x200"));
const measures = JSON.parse(native("measure", "--json", ...words));
assert.equal(koch.measure("use weed", weed).segments, measures.segments);

const flower = "axiom !(0.5) F [@colour(0, 0, 1, 0.5) + F(2) @dot(3)] {.f.+f.}; order 0";
assert.deepEqual(koch.marks(flower), JSON.parse(native("-e", flower, "-f", "json")).marks);
assert.deepEqual(koch.modules(flower), JSON.parse(native("expand", "-e", flower, "--json")));

const { width, height, data } = koch.pixels("axiom F; background #123456", { size: [30, 20] });
assert.deepEqual([width, height, data.length], [30, 20, 2400]);
assert.deepEqual([...data.slice(0, 4)], [0x12, 0x34, 0x56, 0xff]);

const tripled = 'use "rule.koch"; axiom F; order 2';
assert.equal(koch.marks(tripled, { files: { "./rule.koch": "F -> FFF" } }).length, 9);
assert.throws(() => koch.marks(tripled), { kind: "script", message: /rule\.koch/ });
assert.throws(() => koch.svg("axiom F", { options: { paper: "a9" } }), { kind: "settings" });
assert.throws(() => koch.marks("use dragon", { order: 23 }), { kind: "limit" });
assert.throws(() => koch.svg("axiom F", { ordre: 3 }), /no setting 'ordre'/);
assert.throws(() => koch.svg("axiom F", 3), /must be an object/);
assert.throws(() => koch.render("axiom F", { size: 3 }), /give a format/);
assert.match(koch.check("axiom A(1); A(x) -> F(1/x) A(0); order 3")[0].text, /infinite at stage 2/);

const heard = [];
koch.svg("axiom F; F -> FF; G -> GG", { name: "a.koch", onMessage: (one) => heard.push(one) });
assert.deepEqual(
  heard.map(({ severity, file, column }) => [severity, file, column]),
  [["warning", "a.koch", 19]],
);
