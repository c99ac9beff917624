/** Which entries of a square matrix exist, column by column. */
export interface SparsePattern {
  size: number;
  /** Column `j` holds the entries from `starts[j]` up to `starts[j + 1]`. */
  starts: Int32Array;
  rows: Int32Array;
}

export interface SparseMatrix {
  pattern: SparsePattern;
  /** The real and the imaginary part of each entry in turn. */
  values: Float64Array;
}

/** A list of entries that grows. Entries at one place count as their sum. Setting `count` to 0 starts it again. */
export class Entries {
  count = 0;
  rows: Int32Array;
  columns: Int32Array;
  re: Float64Array;
  im: Float64Array;
  /** Changes whenever an entry is put at another place than the one that it overwrites. */
  layout = 0;

  constructor(expected = 0) {
    const capacity = expected + 16;
    this.rows = new Int32Array(capacity);
    this.columns = new Int32Array(capacity);
    this.re = new Float64Array(capacity);
    this.im = new Float64Array(capacity);
  }

  add(row: number, column: number, re: number, im = 0): void {
    if (this.count === this.rows.length) this.grow();
    const at = this.count++;
    if (this.rows[at] !== row || this.columns[at] !== column) this.layout++;
    this.rows[at] = row;
    this.columns[at] = column;
    this.re[at] = re;
    this.im[at] = im;
  }

  private grow(): void {
    const capacity = 2 * this.rows.length;
    this.rows = copied(this.rows, new Int32Array(capacity));
    this.columns = copied(this.columns, new Int32Array(capacity));
    this.re = copied(this.re, new Float64Array(capacity));
    this.im = copied(this.im, new Float64Array(capacity));
  }
}

export function copied<Values extends Int32Array | Float64Array>(from: ArrayLike<number>, into: Values): Values {
  into.set(from);
  return into;
}

/** A part of a matrix: its entries, each times re + j·im. */
export type MatrixPart = readonly [entries: Entries, re: number, im: number];

interface PlacedPart {
  entries: Entries;
  layout: number;
  /** Where each entry goes in the matrix. */
  slots: Int32Array;
}

/** Sums lists of entries into a matrix. While the same lists name the same places, the pattern is one object. */
export class SparseAssembler {
  private matrix: SparseMatrix | undefined;
  private placed: PlacedPart[] = [];

  constructor(private readonly size: number) {}

  /** The result is overwritten by the next call. */
  assemble(parts: readonly MatrixPart[]): SparseMatrix {
    const isSame = ({ entries, layout, slots }: PlacedPart, index: number): boolean =>
      entries === parts[index][0] && layout === entries.layout && slots.length === entries.count;
    if (!this.matrix || parts.length !== this.placed.length || !this.placed.every(isSame)) {
      this.placed = parts.map(([entries]) => ({
        entries,
        layout: entries.layout,
        slots: new Int32Array(entries.count),
      }));
      this.matrix = layOut(this.size, this.placed);
    }
    const { values } = this.matrix;
    values.fill(0);
    parts.forEach((part, index) => addPart(values, this.placed[index].slots, part));
    return this.matrix;
  }
}

function addPart(values: Float64Array, slots: Int32Array, [{ re, im }, a, b]: MatrixPart): void {
  for (let k = 0; k < slots.length; k++) {
    values[2 * slots[k]] += re[k] * a - im[k] * b;
    values[2 * slots[k] + 1] += re[k] * b + im[k] * a;
  }
}

/** Sorts the entries by column, merges those at one place, and fills in each part's slots. */
function layOut(size: number, parts: readonly PlacedPart[]): SparseMatrix {
  const ends = new Int32Array(size + 1);
  for (const { entries } of parts) for (let k = 0; k < entries.count; k++) ends[entries.columns[k] + 1]++;
  for (let column = 0; column < size; column++) ends[column + 1] += ends[column];
  const rows = new Int32Array(ends[size]);
  for (const { entries, slots } of parts) {
    for (let k = 0; k < entries.count; k++) rows[(slots[k] = ends[entries.columns[k]]++)] = entries.rows[k];
  }

  const starts = new Int32Array(size + 1);
  const merged = new Int32Array(rows.length);
  const latestSlot = new Int32Array(size).fill(-1);
  let used = 0;
  for (let column = 0, k = 0; column < size; column++) {
    for (; k < ends[column]; k++) {
      const row = rows[k];
      if (latestSlot[row] < starts[column]) rows[(latestSlot[row] = used++)] = row;
      merged[k] = latestSlot[row];
    }
    starts[column + 1] = used;
  }
  for (const { slots } of parts) for (let k = 0; k < slots.length; k++) slots[k] = merged[slots[k]];
  return { pattern: { size, starts, rows: rows.slice(0, used) }, values: new Float64Array(2 * used) };
}
