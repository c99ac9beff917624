import { Graph } from './graph';
import { grown } from './lists';

/** An entry of G + jω·C. */
@unmanaged
export class Entry {
  constant: f64 = 0;
  slope: f64 = 0;
  /** Its value at the frequency of the plan, as elimination has left it. */
  re: f64 = 0;
  im: f64 = 0;
  /** False while it is the same real number at every frequency. */
  varies: bool = false;
  /** Where its values are while a plan is carried out, or -1. */
  slot: i32 = -1;

  get size(): f64 {
    return abs(this.re) + abs(this.im);
  }
}

/** A row of the matrix as it was given. */
@unmanaged
export class Row {
  /** Σ|G| and Σ|C|: its size at any ω is the first plus ω times the second. */
  constant: f64 = 0;
  slope: f64 = 0;
  /** That at the frequency of the plan. */
  size: f64 = 0;
  /** The largest of that and the size of any row that has been subtracted from it, times the factor. */
  largestTerm: f64 = 0;
}

/** The matrix G + jω·C in a form that elimination can change. */
export class Pencil {
  graph: Graph;
  /** The row that stands at each unknown, since pivoting exchanges rows. */
  rows: StaticArray<Row>;
  isGone: StaticArray<bool>;
  /** By place; null for a zero. */
  private entries: StaticArray<Entry | null>;

  constructor(
    size: i32,
    entryCount: i32,
    public omega: f64,
  ) {
    const room = 1 << (32 - clz(2 * size + entryCount));
    this.graph = new Graph(size, room);
    this.entries = new StaticArray<Entry | null>(room);
    this.isGone = new StaticArray<bool>(size);
    this.rows = new StaticArray<Row>(size);
    for (let row = 0; row < size; row++) this.rows[row] = new Row();
  }

  add(rowIndex: i32, column: i32, constant: f64, slope: f64): void {
    const entry = this.nonzeroAt(this.placeAt(rowIndex, column));
    entry.re = entry.constant += constant;
    entry.slope += slope;
    entry.im = this.omega * entry.slope;
    if (slope !== 0) entry.varies = true;
    const row = this.rows[rowIndex];
    row.constant += abs(constant);
    row.slope += abs(slope);
    row.largestTerm = row.size = row.constant + this.omega * row.slope;
  }

  /** Finds a place, or adds it. */
  placeAt(row: i32, column: i32): i32 {
    const place = this.graph.placeAt(row, column);
    if (place >= this.entries.length) this.entries = grown(this.entries, this.graph.room);
    return place;
  }

  entryAt(place: i32): Entry | null {
    return this.entries[place];
  }

  /** The entry at a place, which is made if there is none. */
  nonzeroAt(place: i32): Entry {
    const entry = this.entries[place];
    if (entry) return entry;
    const made = new Entry();
    this.entries[place] = made;
    return made;
  }

  sizeAt(place: i32): f64 {
    const entry = this.entries[place];
    return entry ? entry.size : 0;
  }

  /** Lists the places of a row, off the diagonal, whose columns are still there. The others are forgotten. */
  listPlaces(row: i32, into: i32[]): void {
    const graph = this.graph;
    into.length = 0;
    for (let place = graph.first[row]; place !== 0; place = graph.next[place]) {
      if (!this.isGone[graph.columnOf[place]]) into.push(place);
    }
    graph.first[row] = 0;
    for (let k = into.length - 1; k >= 0; k--) {
      graph.next[into[k]] = graph.first[row];
      graph.first[row] = into[k];
    }
  }

  /** Exchanges one entry of two rows. */
  exchange(row: i32, other: i32, column: i32): void {
    const place = this.placeAt(row, column);
    const otherPlace = this.placeAt(other, column);
    const entry = this.entries[place];
    this.entries[place] = this.entries[otherPlace];
    this.entries[otherPlace] = entry;
  }
}
