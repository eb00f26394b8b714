// The port on test vectors, with no Python: node vectors.mjs DIR

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ALGORITHMS, run } from "./triangles.mjs";

const EDGE_SETS = ["input", "candidates", "monochrome", "oracle_edges", "heavy"];

const sorted = (edges) =>
  edges.map(([u, v]) => [Math.min(u, v), Math.max(u, v)]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);

// The first field that differs, or undefined.
function difference(expected, seen, tolerance, place) {
  for (const [name, wanted] of Object.entries(expected)) {
    let value = seen[name];
    if (value && EDGE_SETS.includes(name)) value = sorted(value);
    if (value && name === "levels") value = value.map(sorted);
    const areNumbers = typeof wanted === "number" && typeof value === "number";
    const [wantedText, text] = [JSON.stringify(wanted), JSON.stringify(value)];
    if (areNumbers ? !(Math.abs(value - wanted) <= tolerance * wanted) : text !== wantedText) {
      return `${place}${name} is ${text}, and not ${wantedText}`;
    }
  }
}

function fault({ task, n, stream, coins, expected }, tolerance) {
  let passes = 0;
  const pass = () => {
    passes += 1;
    return stream;
  };
  const table = (kind) => (name) => {
    if (!(name in coins[kind])) throw new Error(`a correct run reads no table ${name}`);
    return coins[kind][name];
  };
  const result = run(task, n, pass, { uniforms: table("uniforms"), lengths: table("lengths") }, []);
  const { trace, ...rest } = expected;
  return [
    ...trace.map((record, i) => difference(record, result.trace[i] ?? {}, tolerance, `trace[${i}].`)),
    difference({ records: trace.length, ...rest }, { records: result.trace.length, passes, ...result }, tolerance, ""),
  ].find(Boolean);
}

if (process.argv.length !== 3) {
  console.error("usage: node vectors.mjs DIR, where trispec vectors DIR has written its files");
  process.exit(2);
}
for (const algorithm of ALGORITHMS) {
  const file = JSON.parse(readFileSync(join(process.argv[2], `${algorithm}.json`), "utf8"));
  if (file.format_version !== 1) throw new Error(`${algorithm}.json has version ${file.format_version}, not 1`);
  let passed = 0;
  for (const vector of file.vectors) {
    let found;
    try {
      found = fault(vector, file.tolerance);
    } catch (error) {
      found = error.message;
    }
    if (found) {
      console.log(`FAIL ${vector.name}: ${found}`);
      process.exitCode = 1;
    } else {
      passed += 1;
    }
  }
  console.log(`${algorithm}: ${passed} of ${file.vectors.length} vectors passed`);
}
