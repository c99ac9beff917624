import { Entries, FillLimitError, SparseAssembler, SparseLu } from '@sigkit/numerics/internal';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../tools/testing/mutate.js';

function addConductance(entries: Entries, a: number, b: number, value: number): void {
  entries.add(a, a, value);
  entries.add(b, b, value);
  entries.add(a, b, -value);
  entries.add(b, a, -value);
}

function factored(size: number, entries: Entries, mostEntries?: number): SparseLu {
  const matrix = new SparseAssembler(size).assemble([[entries, 1, 0]]);
  const lu = new SparseLu(matrix.pattern, { mostEntries });
  lu.factor(matrix);
  return lu;
}

function product(entries: Entries, re: Float64Array, im: Float64Array): [Float64Array, Float64Array] {
  const result: [Float64Array, Float64Array] = [new Float64Array(re.length), new Float64Array(re.length)];
  for (let k = 0; k < entries.count; k++) {
    const column = entries.columns[k];
    result[0][entries.rows[k]] += entries.re[k] * re[column] - entries.im[k] * im[column];
    result[1][entries.rows[k]] += entries.re[k] * im[column] + entries.im[k] * re[column];
  }
  return result;
}

function largestDifference(a: Float64Array, b: Float64Array): number {
  return a.reduce((largest, value, i) => Math.max(largest, Math.abs(value - b[i])), 0);
}

function mesh(side: number): Entries {
  const entries = new Entries();
  for (let node = 0; node < side * side; node++) {
    if (node % side > 0) addConductance(entries, node, node - 1, 1);
    if (node >= side) addConductance(entries, node, node - side, 1);
  }
  entries.add(0, 0, 1);
  return entries;
}

describe('sparse LU', () => {
  it.each(['real', 'complex'] as const)('recovers known solutions of %s matrices with no diagonal', (field) => {
    const size = 120;
    const assembler = new SparseAssembler(size);
    const value = seededRandom(5);
    const part = (): number => (field === 'complex' ? value() - 0.5 : 0);
    const entries = new Entries();
    let lu: SparseLu | undefined;
    for (let round = 0; round < 30; round++) {
      const place = seededRandom(11);
      entries.count = 0;
      for (let row = 0; row < size; row++) {
        const scale = 10 ** (18 * value() - 9);
        entries.add(row, (row + 7) % size, scale * (1 + value()), scale * part());
        for (let k = 0; k < 3; k++)
          entries.add(row, Math.floor(place() * size), scale * (value() - 0.5), scale * part());
      }
      const matrix = assembler.assemble([[entries, 1, 0]]);
      lu ??= new SparseLu(matrix.pattern);
      expect(matrix.pattern).toBe(lu.pattern);
      lu.factor(matrix);
      const wanted = [Float64Array.from({ length: size }, value), Float64Array.from({ length: size }, part)];
      const [re, im] = product(entries, wanted[0], wanted[1]);
      if (field === 'real') {
        const solution = new Float64Array(size);
        lu.toSubstitution().solve(re.slice(), solution);
        expect(largestDifference(solution, wanted[0])).toBeLessThan(1e-9);
      }
      lu.solve(re, field === 'complex' ? im : undefined);
      expect(largestDifference(re, wanted[0])).toBeLessThan(1e-9);
      expect(largestDifference(im, wanted[1])).toBeLessThan(1e-9);
    }
  });

  it('keeps its pivots while they are safe, and no longer', () => {
    const assembler = new SparseAssembler(2);
    const entries = new Entries();
    const matrixWith = (corner: number) => {
      entries.count = 0;
      [corner, 1, 1, corner].forEach((value, k) => entries.add(k >> 1, k & 1, value));
      return assembler.assemble([[entries, 1, 0]]);
    };
    const lu = new SparseLu(matrixWith(3).pattern);
    for (const corner of [3, 2, 0.5]) lu.factor(matrixWith(corner));
    expect(lu.pivotSearches).toBe(1);
    lu.factor(matrixWith(1e-18));
    const x = Float64Array.of(2, 3);
    lu.solve(x);
    expect([...x]).toEqual([3, 2]);
  });

  it('gives a corner of the inverse', () => {
    // In a chain of unit resistors from ground, the inverse is the resistance of the shared path.
    const entries = new Entries();
    entries.add(0, 0, 1);
    for (let node = 1; node < 50; node++) addConductance(entries, node, node - 1, 1);
    const matrix = new SparseAssembler(50).assemble([[entries, 0, 1]]);
    const lu = new SparseLu(matrix.pattern, { last: [30, 4] });
    lu.factor(matrix);
    expect([...lu.inverseOfLast()]).toEqual([0, -31, 0, -5, 0, -5, 0, -5].map((value) => expect.closeTo(value, 10)));
  });

  it('makes no fill in a star whose hub comes first', () => {
    const entries = new Entries();
    for (let leaf = 1; leaf < 5000; leaf++) addConductance(entries, 0, leaf, 1);
    entries.add(0, 0, 1);
    expect(factored(5000, entries).entryCount).toBe(5000 + 2 * 4999);
  });

  it('fills a mesh far less than its band', () => {
    const side = 80;
    expect(factored(side * side, mesh(side)).entryCount).toBeLessThan((2 * side ** 3) / 3);
  });

  it.each([0, 1e-9, 1e-4])('keeps the fill of coupled inductors linear where their impedance is %f', (impedance) => {
    const [wires, sections] = [4, 300];
    const entries = new Entries();
    // Each section of a wire has a middle node, a branch current and an end node.
    for (let first = 0; first < 3 * wires * sections; first += 3) {
      const [middle, branch, end] = [first, first + 1, first + 2];
      if (first >= 3 * wires) addConductance(entries, middle, end - 3 * wires, 30);
      else entries.add(middle, middle, 0.02);
      for (const [node, sign] of [
        [middle, 1],
        [end, -1],
      ]) {
        entries.add(node, branch, sign);
        entries.add(branch, node, sign);
      }
      entries.add(branch, branch, -impedance);
      entries.add(end, end, 1e-9);
      if (first % (3 * wires) === 0) continue;
      entries.add(branch, branch - 3, -impedance / 7);
      entries.add(branch - 3, branch, -impedance / 7);
      addConductance(entries, end, end - 3, 1e-10);
    }
    const size = 3 * wires * sections;
    expect(factored(size, entries).entryCount).toBeLessThan(4 * wires * size);
  });

  it('refuses to pass a limit on fill', () => {
    expect(() => factored(1600, mesh(40), 5000)).toThrow(FillLimitError);
  });

  it('finds a floating cluster through rounding error, and solves the rest', () => {
    const value = seededRandom(3);
    const entries = new Entries();
    entries.add(0, 0, 4);
    for (let node = 2; node < 300; node++) {
      addConductance(entries, node, node - 1, 10 ** (6 * value() - 3));
      addConductance(entries, node, 1 + Math.floor(value() * (node - 1)), 10 ** (6 * value() - 3));
    }
    const lu = factored(300, entries);
    expect(lu.freeColumns).toHaveLength(1);
    expect(lu.leftoverRows).toHaveLength(1);
    const x = new Float64Array(300);
    x[0] = 2;
    lu.solve(x);
    expect(x[0]).toBe(0.5);
  });

  it('does not mistake a weak leak for no connection', () => {
    const entries = new Entries();
    addConductance(entries, 0, 1, 100);
    entries.add(1, 1, 1e-9);
    const x = Float64Array.of(1e-9, 0);
    factored(2, entries).solve(x);
    expect(x[1]).toBeCloseTo(1, 4);
  });
});
