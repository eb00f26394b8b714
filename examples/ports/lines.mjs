// The port on trispec's line protocol: trispec check javascript

import { readSync, writeFileSync } from "node:fs";
import { run } from "./triangles.mjs";

const block = Buffer.alloc(1 << 16);
let [unread, start] = ["", 0];

function readLine() {
  let end;
  while ((end = unread.indexOf("\n", start)) < 0) {
    const length = readSync(0, block);
    if (length === 0) process.exit(0);
    [unread, start] = [unread.slice(start) + block.toString("ascii", 0, length), 0];
  }
  const words = unread.slice(start, end).split(" ").filter(Boolean);
  start = end + 1;
  return words;
}

const say = (line) => writeFileSync(1, `${line}\n`);

function ask(question) {
  say(`ask ${question}`);
  return readLine().map(Number);
}

const coins = {
  uniforms(name) {
    const [numbers, table] = [ask(`uniforms ${name}`), {}];
    for (let i = 0; i < numbers.length; i += 2) table[numbers[i]] = numbers[i + 1];
    return table;
  },
  lengths: (name, m, t) => ask(`lengths ${name} ${m} ${t}`),
};

for (;;) {
  const pairs = readLine().slice(1).map((word) => word.split("="));
  const task = Object.fromEntries(pairs.map(([name, text]) => [name, name === "algorithm" ? text : Number(text)]));
  const pass = () => {
    say("pass");
    return Array.from({ length: task.m }, () => readLine().map(Number));
  };
  say(`answer ${JSON.stringify(run(task, task.n, pass, coins, task.traced ? [] : null))}`);
}
