// The verified algorithm and OnePass, as docs/reference/porting.md describes them.

const key = (u, v) => (u < v ? `${u} ${v}` : `${v} ${u}`);
const NOBODY = new Set();

class Graph {
  byKey = new Map();
  neighbours = new Map();

  constructor(edges = []) {
    for (const edge of edges) this.add(edge);
  }

  add([u, v]) {
    this.byKey.set(key(u, v), [u, v]);
    for (const [from, to] of [[u, v], [v, u]]) {
      if (!this.neighbours.has(from)) this.neighbours.set(from, new Set());
      this.neighbours.get(from).add(to);
    }
  }

  get edges() {
    return [...this.byKey.values()];
  }

  common(edge) {
    const [few, many] = edge.map((end) => this.neighbours.get(end) ?? NOBODY).sort((a, b) => a.size - b.size);
    return [...few].filter((w) => many.has(w));
  }

  triangles() {
    return this.edges.reduce((sum, edge) => sum + this.common(edge).length, 0) / 3;
  }
}

class Sample extends Graph {
  constructor(table, rate) {
    super();
    this.holds = (vertex) => table[vertex] < rate;
  }

  offer(edge) {
    if (edge.some(this.holds)) this.add(edge);
  }

  apexes(edge) {
    return this.common(edge).filter(this.holds);
  }
}

const size = (task) => (task.z / task.eps) ** 2;

// One pass over the edges. `traced` adds the fields that speak of edges which were not kept.
function sample(edges, { rates, prefixes, colours, gamma }, coins, scope, traced) {
  const rate = rates.at(-1);
  const [vertexCoins, colourCoins] = ["vertices", "colours"].map((name) => coins.uniforms(scope + name));
  const colourOf = (vertex) => Math.floor(colours * colourCoins[vertex]);
  const levels = rates.map((p) => new Sample(vertexCoins, p));
  const second = new Sample(coins.uniforms(`${scope}second-sample/vertices`), rate);
  const [candidates, monochrome] = [[], []];
  edges.forEach((edge, position) => {
    let isCandidate = false;
    levels.forEach((level, i) => {
      if (position < prefixes[i]) {
        level.offer(edge);
        isCandidate ||= rates[i] === 1;
      } else {
        isCandidate ||= level.apexes(edge).length > 0;
      }
    });
    second.offer(edge);
    if (isCandidate) candidates.push(edge);
    if (colourOf(edge[0]) === colourOf(edge[1])) monochrome.push(edge);
  });

  const first = levels.at(-1);
  const isHeavy = (edge) => first.apexes(edge).length >= rate * gamma;
  const heavyEstimate = (heavy) => {
    let sum = 0;
    for (const [u, v] of heavy) {
      for (const w of second.apexes([u, v])) sum += 1 / (1 + isHeavy([u, w]) + isHeavy([v, w]));
    }
    return sum / rate;
  };
  const fields = {
    gamma,
    rate,
    levels: levels.map((level) => level.edges),
    candidates,
    monochrome,
    oracle_edges: new Graph([...first.edges, ...second.edges]).edges,
    light_estimate: colours ** 2 * new Graph(monochrome.filter((edge) => !isHeavy(edge))).triangles(),
    heavy_estimate: heavyEstimate(candidates.filter(isHeavy)),
  };
  if (traced) {
    fields.sampled_triangles = edges.map((edge) => first.apexes(edge).length);
    fields.heavy = edges.filter(isHeavy);
    fields.all_heavy_estimate = heavyEstimate(fields.heavy);
  }
  return fields;
}

function verified(edges, tau, task, coins, scope, trace) {
  const m = edges.length;
  const gamma = Math.sqrt(Math.max(tau, 1));
  const scales = [1];
  while (scales.at(-1) < gamma) scales.push(Math.min(2 * scales.at(-1), gamma));
  const rates = scales.map((scale) => Math.min(1, (task.level * size(task)) / scale));
  const prefixes = scales.map((scale) => (scale === gamma ? m : Math.floor((m * scale) / gamma)));
  const colours = Math.max(1, Math.floor(((1 - task.eps) * Math.sqrt(tau)) / (2 * task.colour * size(task))));

  const record = { kind: "verified", input: edges, tau, counts_exactly: rates.at(-1) === 1 || colours === 1 };
  let kept = edges;
  if (!record.counts_exactly) {
    Object.assign(record, sample(edges, { rates, prefixes, colours, gamma }, coins, scope, trace !== null));
    kept = new Graph([...record.levels, record.candidates, record.monochrome, record.oracle_edges].flat()).edges;
  }
  const exactCount = kept.length === m ? new Graph(kept).triangles() : null;
  const estimate = exactCount ?? record.light_estimate + record.heavy_estimate;
  const answer = estimate >= (1 - task.eps) * tau ? estimate : null;
  trace?.push({ ...record, stored: kept.length, answer });
  return { answer, stored: kept.length, exactCount };
}

function onePass(edges, n, task, coins, trace) {
  const { eps, confirms } = task;
  const most = edges.length * Math.sqrt(edges.length);
  const threshold = (t) =>
    (task.threshold * (t ** 3 + (n + 3 * Math.sqrt(size(task) * t)) * t) * size(task)) / (1 - eps) ** 2;
  let t = 1 + confirms;
  while (most / 2 ** (t - confirms) > threshold(t)) t += 1;

  let [start, peak, followsAnAnswer] = [0, 0, false];
  for (const [j, length] of coins.lengths("lengths", edges.length, t).entries()) {
    const guess = Math.max(most / 2 ** (j + 1), threshold(t));
    const segment = edges.slice(start, start + length);
    const run = verified(segment, ((1 - eps) * guess) / t ** 3, task, coins, `segment-${j}/`, trace);
    start += length;
    peak = Math.max(peak, run.stored);
    if (t === 1 && run.exactCount !== null) return { estimate: run.exactCount, exit: "whole stream", peak_edges: peak };
    if (run.answer !== null && (followsAnAnswer || !confirms)) {
      return { estimate: t ** 3 * run.answer, exit: "first pass", peak_edges: peak };
    }
    followsAnAnswer = run.answer !== null;
  }
  return { estimate: null, exit: "FAIL", peak_edges: peak };
}

export const ALGORITHMS = ["verified", "one-pass"];

// `pass()` gives the edges. `trace` is a list for the records, or null.
export function run(task, n, pass, coins, trace) {
  if (task.algorithm === "one-pass") return { ...onePass(pass(), n, task, coins, trace), trace };
  const { answer, stored, exactCount } = verified(pass(), task.tau, task, coins, "", trace);
  const exit = answer === null ? "FAIL" : "estimate";
  return { estimate: answer, exit, peak_edges: stored, exact_count: exactCount, trace };
}
