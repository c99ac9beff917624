/*
 * The module behind src/sparse/condensation.ts, in AssemblyScript. An instance serves one matrix and frees nothing.
 * Lists pass in and out as addresses in its memory.
 */
import { imaginaryPart, realPart } from './lanes';
import { Entry, Pencil } from './pencil';
import { suspectPart } from './pivots';
import { Planner } from './planner';
import { Replay } from './replay';

let pencil!: Pencil;
let omegas!: StaticArray<f64>;
let isKept!: StaticArray<bool>;
let replay!: Replay;
const remaining: i32[] = [];
/** The entries of the result, with the row and the column of each in turn. */
const results: Entry[] = [];
const positions: i32[] = [];

export function allocate(bytes: i32): usize {
  return heap.alloc(bytes as usize);
}

/** The plan is made at the first of the frequencies. */
export function open(size: i32, entryCount: i32, frequencies: usize, count: i32): void {
  omegas = new StaticArray<f64>(count);
  memory.copy(changetype<usize>(omegas), frequencies, 8 * count);
  pencil = new Pencil(size, entryCount, omegas[0]);
  isKept = new StaticArray<bool>(size);
}

export function addEntries(rows: usize, columns: usize, values: usize, count: i32, isSlope: bool): void {
  for (let k = 0; k < count; k++) {
    const value = load<f64>(values + 8 * k);
    pencil.add(load<i32>(rows + 4 * k), load<i32>(columns + 4 * k), isSlope ? 0 : value, isSlope ? value : 0);
  }
}

export function keep(unknown: i32): void {
  isKept[unknown] = true;
}

/** Returns the count of the unknowns that remain. */
export function plan(): i32 {
  // Planning a step with many neighbors costs as much as many factorings of it, so only a long sweep repays that.
  const mostNeighbors = min(3 * omegas.length, 1000);
  const steps = new Planner(pencil, isKept, mostNeighbors).run();
  const places: i32[] = [];
  for (let unknown = 0; unknown < pencil.graph.size; unknown++) {
    if (pencil.isGone[unknown]) continue;
    remaining.push(unknown);
    pencil.listPlaces(unknown, places);
    places.push(2 * unknown);
    for (let k = 0; k < places.length; k++) {
      const entry = pencil.entryAt(places[k]);
      if (!entry) continue;
      results.push(entry);
      positions.push(unknown);
      positions.push(pencil.graph.columnOf[places[k]]);
    }
  }
  replay = new Replay(steps, results);
  return remaining.length;
}

export function remainingUnknowns(): usize {
  return remaining.dataStart;
}

export function resultCount(): i32 {
  return results.length;
}

export function resultPositions(): usize {
  return positions.dataStart;
}

/** Carries out the plan at as many frequencies from `first` on as it can at once, and returns their count. */
export function run(first: i32): i32 {
  const left = omegas.length - first;
  const count = left / ((left + replay.capacity - 1) / replay.capacity);
  replay.lanes.start(omegas, first, count);
  replay.run();
  return count;
}

/**
 * Writes three lists for one frequency of the last run, unless the plan failed there: the real parts of the result, the
 * imaginary parts, and the size below which a value in each row is suspect.
 */
export function read(first: i32, lane: i32, to: usize): bool {
  if (!replay.lanes.isSafe(lane)) return false;
  const count = results.length;
  for (let k = 0; k < count; k++) {
    const address = replay.addressOf(results[k]);
    store<f64>(to + 8 * k, realPart(address, lane));
    store<f64>(to + 8 * (count + k), imaginaryPart(address, lane));
  }
  for (let k = 0; k < remaining.length; k++) {
    const row = pencil.rows[remaining[k]];
    store<f64>(to + 8 * (2 * count + k), suspectPart(row) * (row.constant + omegas[first + lane] * row.slope));
  }
  return true;
}
