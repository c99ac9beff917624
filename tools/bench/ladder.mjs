// 200-point sweeps of coupled RLCK ladders, beside ngspice. Both start from the netlist's text.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { parseIss } from '@sigkit/ibis-iss';
import { computeSParameters } from '@sigkit/simulator';
import { cpuSeconds } from '../testing/cpu-seconds.js';
import { runNgspice } from '../testing/run-ngspice.js';

const POINTS = 200;
const [FIRST, LAST] = [1e7, 1e10];
const ROUNDS = 7;
/** ngspice's `.sp` is run only once where it takes this many seconds. */
const SLOW = 5;

/** A 10 cm bus whose neighbors are coupled, in as many sections as it takes to reach this number of elements. */
function ladder(conductors, elements) {
  const sections = Math.round(elements / (5 * conductors - 2));
  const wires = Array.from({ length: conductors }, (_, wire) => wire);
  const terminals = [0, sections].flatMap((k) => wires.map((wire) => `n${wire}_${k}`));
  const lines = [];
  for (let k = 1; k <= sections; k++) {
    for (const wire of wires) {
      const [here, neighbor] = [`${wire}_${k}`, `${wire - 1}_${k}`];
      lines.push(
        `R${here} n${wire}_${k - 1} m${here} ${20 / sections}`,
        `L${here} m${here} n${here} ${33e-9 / sections}`,
        `C${here} n${here} 0 ${12e-12 / sections}`,
      );
      if (wire > 0)
        lines.push(`Cm${here} n${here} n${neighbor} ${1e-12 / sections}`, `K${here} L${here} L${neighbor} 0.15`);
    }
  }
  return { terminals, body: lines.join('\n') };
}

const subcircuitOf = ({ terminals, body }) => `.subckt ladder ${terminals.join(' ')}\n${body}\n.ends\n`;

function sweep(text) {
  const frequencies = Array.from({ length: POINTS }, (_, k) => FIRST + ((LAST - FIRST) * k) / (POINTS - 1));
  return computeSParameters(parseIss(text).document, { frequencies }).network;
}

/** Times the first sweep in a new process, which includes the compiler's warming up, and the third. */
function ours(circuit) {
  const options = { input: subcircuitOf(circuit), encoding: 'utf8' };
  return JSON.parse(execFileSync(process.execPath, [process.argv[1], '--time'], options));
}

async function timeSweeps() {
  const text = fs.readFileSync(0, 'utf8');
  // The compiler's threads are still at work on Node's module loader.
  await setTimeout(200);
  const start = performance.now();
  const first = cpuSeconds(() => sweep(text)).seconds;
  const elapsed = (performance.now() - start) / 1000;
  sweep(text);
  console.log(JSON.stringify({ first, elapsed, third: cpuSeconds(() => sweep(text)).seconds }));
}

function wholeMatrixInNgspice({ terminals, body }) {
  const ports = terminals.map((node, k) => `V${k + 1} ${node} 0 DC 0 AC 1 portnum ${k + 1} z0 50`);
  return runNgspice(`* ladder\n${body}\n${ports.join('\n')}\n.sp lin ${POINTS} ${FIRST} ${LAST}\n.end\n`);
}

/** Drives the first port, and saves only the far end of its wire. */
function oneColumnInNgspice({ terminals, body }) {
  const loads = terminals.map((node, k) => `Rport${k} ${node} ${k === 0 ? 's' : 0} 50`);
  const driven = `V1 s 0 DC 0 AC 2\n${loads.join('\n')}\n.options noopac\n.save v(${terminals[terminals.length / 2]})`;
  return runNgspice(`* ladder\n${body}\n${driven}\n.ac lin ${POINTS} ${FIRST} ${LAST}\n.end\n`);
}

function largestDifference(circuit) {
  const { s, ports } = sweep(subcircuitOf(circuit));
  const theirs = oneColumnInNgspice(circuit).columns[1];
  const differences = Array.from({ length: POINTS }, (_, k) => {
    const at = 2 * ports * (ports * k + ports / 2);
    return Math.hypot(s[at] - theirs[2 * k], s[at + 1] - theirs[2 * k + 1]);
  });
  return Math.max(...differences);
}

/** The median of each time. The contestants take turns, so that a busy spell of the machine meets them all. */
function medians(circuit, larger) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const matrix = rounds[0]?.matrix > SLOW ? rounds[0].matrix : wholeMatrixInNgspice(circuit).seconds;
    const tenfold = larger && ours(larger);
    const column = oneColumnInNgspice(circuit).seconds;
    rounds.push({ ...ours(circuit), matrix, column, largerFirst: tenfold?.first, largerThird: tenfold?.third });
  }
  const median = (key) => rounds.map((times) => times[key]).sort((a, b) => a - b)[ROUNDS >> 1];
  return Object.fromEntries(Object.keys(rounds[0]).map((key) => [key, median(key)]));
}

function compare() {
  const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  const ratio = (time, base) => (time / base).toFixed(1);
  const [pair, four] = [ladder(2, 10_000), ladder(4, 10_000)];
  const all = [medians(pair, ladder(2, 100_000)), medians(four)];
  const seconds = (time) => `${time.toFixed(2)} s`;
  row('10,000 elements', '2 conductors', '`.sp` over it', '4 conductors', '`.sp` over it');
  row(...Array(5).fill('---'));
  for (const [label, key] of [
    ['sigkit, first run, elapsed', 'elapsed'],
    ['sigkit, first run, CPU of all threads', 'first'],
    ['sigkit, third run, CPU of all threads', 'third'],
    ['ngspice `.sp`, CPU', 'matrix'],
    ['ngspice `.ac` (one column), CPU', 'column'],
  ]) {
    row(label, ...all.flatMap((times) => [seconds(times[key]), ratio(times.matrix, times[key])]));
  }
  const { first, third, largerFirst, largerThird } = all[0];
  const growth = `${ratio(largerFirst, first)}× in the first run and ${ratio(largerThird, third)}× in the third`;
  console.log(`\nTen times the elements in 2 conductors cost ${growth}.`);
  const difference = Math.max(largestDifference(pair), largestDifference(four));
  console.log(`The largest difference from ngspice is ${difference.toExponential(0)}.`);
  if (!(difference < 1e-6)) process.exitCode = 1;
}

if (process.argv[2] === '--time') await timeSweeps();
else compare();
