import { limits } from '@sigkit/core';
import {
  Entries,
  FillLimitError,
  SparseAssembler,
  SparseLu,
  type MatrixPart,
  type SparseMatrix,
} from '@sigkit/numerics/internal';
import type { Equations } from '../circuit/equations.js';

/** `im` is present exactly for a complex system. */
export interface Vector {
  re: Float64Array;
  im?: Float64Array;
}

/** An entry of a triangle takes the room of two and a half numbers, and there are two triangles. */
const MOST_FACTOR_ENTRIES = limits.storedValues / 5;

/** The factors of one matrix of a circuit, which keep their pattern from one matrix to the next. */
export class LinearSystem {
  matrix: SparseMatrix;
  lu: SparseLu;
  private readonly assembler: SparseAssembler;

  constructor(
    readonly equations: Equations,
    readonly field: 'real' | 'complex',
    parts: readonly MatrixPart[],
    /** `last` are the nodes at which the inverse will be wanted. `size` is for a condensed matrix. */
    private readonly options: { last?: readonly number[]; size?: number } = {},
  ) {
    this.assembler = new SparseAssembler(options.size ?? equations.size);
    this.matrix = this.assembler.assemble(parts);
    this.lu = this.newLu();
    this.factor();
  }

  get isSingular(): boolean {
    return this.lu.freeColumns.length > 0;
  }

  update(parts: readonly MatrixPart[]): void {
    this.matrix = this.assembler.assemble(parts);
    if (this.matrix.pattern !== this.lu.pattern) this.lu = this.newLu();
    this.factor();
  }

  newVector(): Vector {
    const { size } = this.matrix.pattern;
    return this.field === 'real'
      ? { re: new Float64Array(size) }
      : { re: new Float64Array(size), im: new Float64Array(size) };
  }

  solve(rightSide: Vector): Vector {
    const solution = { re: rightSide.re.slice(), im: rightSide.im?.slice() };
    solution.re[0] = 0;
    if (solution.im) solution.im[0] = 0;
    this.lu.solve(solution.re, solution.im);
    return solution;
  }

  /** A solution with no sources, in which each of these free columns has its weight and the others are 0. */
  nullVector(columns: readonly number[], weightOf: (index: number) => number = () => 1): Vector {
    const { pattern, values } = this.matrix;
    const vector = this.newVector();
    columns.forEach((column, index) => {
      for (let k = pattern.starts[column]; k < pattern.starts[column + 1]; k++) {
        vector.re[pattern.rows[k]] -= values[2 * k] * weightOf(index);
        if (vector.im) vector.im[pattern.rows[k]] -= values[2 * k + 1] * weightOf(index);
      }
    });
    this.lu.solve(vector.re, vector.im);
    columns.forEach((column, index) => (vector.re[column] = weightOf(index)));
    return vector;
  }

  /** A null vector that moves everything that is open. The weights are irregular, so that nothing cancels. */
  openVector(): Vector {
    return this.nullVector(this.lu.freeColumns, (index) => 2 + Math.sin(index));
  }

  /** Its null vectors are the sums of rows that leave nothing: floating nodes' currents, and loops' voltages. */
  transposed(): LinearSystem {
    const entries = new Entries();
    this.forEachEntry((row, column, re, im) => entries.add(column, row, re, im));
    return new LinearSystem(this.equations, this.field, [whole(entries)]);
  }

  forEachEntry(visit: (row: number, column: number, re: number, im: number) => void): void {
    const { pattern, values } = this.matrix;
    for (let column = 0; column < pattern.size; column++) {
      for (let k = pattern.starts[column]; k < pattern.starts[column + 1]; k++) {
        visit(pattern.rows[k], column, values[2 * k], values[2 * k + 1]);
      }
    }
  }

  private newLu(): SparseLu {
    return new SparseLu(this.matrix.pattern, { mostEntries: MOST_FACTOR_ENTRIES, last: this.options.last });
  }

  private factor(): void {
    try {
      this.lu.factor(this.matrix);
    } catch (error) {
      if (!(error instanceof FillLimitError)) throw error;
      const message = `the factors of the circuit's matrix need more than ${MOST_FACTOR_ENTRIES} entries`;
      this.equations.reporter.fail('limit-exceeded', message);
    }
  }
}

export function sizeAt({ re, im }: Vector, index: number): number {
  return Math.abs(re[index]) + (im ? Math.abs(im[index]) : 0);
}

export function largestSize(vector: Vector): number {
  let largest = 0;
  for (let index = 0; index < vector.re.length; index++) largest = Math.max(largest, sizeAt(vector, index));
  return largest;
}

export function whole(entries: Entries): MatrixPart {
  return [entries, 1, 0];
}
