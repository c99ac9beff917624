import { complexInvert, Condensation, Entries, type Pencil } from '@sigkit/numerics/internal';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../tools/testing/mutate.js';

function pencilOf(size: number, constant: number[][], slope: number[][] = []): Pencil {
  const listOf = (triples: number[][]) => {
    const entries = new Entries();
    for (const [row, column, value] of triples) entries.add(row, column, value);
    return [entries];
  };
  return { size, constant: listOf(constant), slope: listOf(slope) };
}

const between = (a: number, b: number, value: number) => [
  [a, a, value],
  [b, b, value],
  [a, b, -value],
  [b, a, -value],
];

/** The remaining unknowns, and the dense result at each frequency. */
function condense(pencil: Pencil, kept: number[], omegas: number[]) {
  const condensation = Condensation.of(pencil, kept, Float64Array.from(omegas))!;
  const order = condensation.remaining.length;
  const matrices = Array.from(condensation.results(), (condensed) => {
    if (!condensed) return undefined;
    const { count, rows, columns, re, im } = condensed.entries;
    const matrix = new Float64Array(2 * order * order);
    for (let k = 0; k < count; k++) matrix.set([re[k], im[k]], 2 * (rows[k] * order + columns[k]));
    return matrix;
  });
  return { remaining: [...condensation.remaining], matrices };
}

function denseOf({ size, constant, slope }: Pencil, omega: number): Float64Array {
  const matrix = new Float64Array(2 * size * size);
  for (const [part, { count, rows, columns, re }] of [constant[0], slope[0]].entries()) {
    for (let k = 0; k < count; k++) matrix[2 * (rows[k] * size + columns[k]) + part] += re[k] * omega ** part;
  }
  return matrix;
}

describe('condensation', () => {
  it.each([
    ['a strong diagonal', 0],
    ['no diagonal, so that rows are exchanged', 1],
  ])('keeps the inverse of unsymmetric matrices with %s', (_, shift) => {
    const [size, kept] = [60, [4, 5, 30, 31]];
    const omegas = Array.from({ length: 131 }, (_, k) => 0.5 + k / 100);
    for (let seed = 1; seed <= 5; seed++) {
      const random = seededRandom(seed);
      const scattered = () => Array.from({ length: size }, (_, row) => [row, Math.floor(size * random()), random()]);
      const strong = Array.from({ length: size }, (_, row) => [row, row ^ shift, 300]);
      const pencil = pencilOf(size, [...strong, ...scattered()], scattered());
      const { remaining, matrices } = condense(pencil, kept, omegas);
      expect(remaining).toEqual(kept);
      expect(matrices).toHaveLength(omegas.length);
      omegas.forEach((omega, point) => {
        const whole = complexInvert(denseOf(pencil, omega), size)!;
        const expected = kept.flatMap((row) =>
          kept.flatMap((to) => [0, 1].map((k) => whole[2 * (row * size + to) + k])),
        );
        const actual = complexInvert(matrices[point]!, kept.length)!;
        expect(Math.max(...expected.map((value, k) => Math.abs(value - actual[k])))).toBeLessThan(1e-14);
      });
    }
  });

  it('sums resistors in series, which needs no frequency', () => {
    const chain = Array.from({ length: 1000 }, (_, node) => between(node, node + 1, 4)).flat();
    const { matrices } = condense(pencilOf(1001, chain), [0, 1000], [1, 2, 3]);
    const expected = [4e-3, 0, -4e-3, 0, -4e-3, 0, 4e-3, 0].map((value) => expect.closeTo(value, 12));
    expect(matrices.map((matrix) => [...matrix!])).toEqual([expected, expected, expected]);
  });

  it('gives nothing where a pivot vanishes, or is so small that rounding error would grow', () => {
    // Node 1 has 1 F and, through branch 2, 0.25 H to ground: its admittance jω + 4/(jω) is 0 at ω = 2.
    const constant = [
      [0, 1, 1],
      [1, 0, 1],
      [1, 2, 1],
      [2, 1, 1],
    ];
    const slope = [
      [1, 1, 1],
      [2, 2, -0.25],
    ];
    const { matrices } = condense(pencilOf(3, constant, slope), [0], [1, 2, 2.000002, 4]);
    expect(matrices.map((matrix) => matrix?.[1])).toEqual([
      expect.closeTo(-1 / 3, 14),
      undefined,
      undefined,
      expect.closeTo(1 / 3, 14),
    ]);
  });

  it('leaves one unknown of a floating cluster, though rounding hides that it floats', () => {
    const random = seededRandom(3);
    const cluster = Array.from({ length: 300 }, (_, k) => between(k + 1, k + 2, 10 ** (9 * random() - 6))).flat();
    const { remaining } = condense(pencilOf(302, [[0, 0, 1], ...cluster]), [0], Array(10).fill(1));
    expect(remaining.length).toBeGreaterThan(1);
  });

  it('grows its tables for the fill of a mesh', () => {
    // With one volt between two opposite sides, no current flows across the rows of a square mesh.
    const side = 40;
    const nodeAt = (row: number, k: number) => (k === 0 ? 0 : k > side ? 1 : 1 + row * side + k);
    const links = Array.from({ length: side * (side + 1) }, (_, index) => {
      const [row, k] = [index % side, Math.floor(index / side)];
      const across = row > 0 && k > 0 ? between(nodeAt(row, k), nodeAt(row - 1, k), 7) : [];
      return [...between(nodeAt(row, k), nodeAt(row, k + 1), 1), ...across];
    }).flat();
    const omegas = Array.from({ length: 50 }, (_, k) => k + 1);
    const { matrices } = condense(pencilOf(2 + side * side, [], links), [0, 1], omegas);
    omegas.forEach((omega, point) => expect(matrices[point]![1] / omega).toBeCloseTo(side / (side + 1), 11));
  });
});
