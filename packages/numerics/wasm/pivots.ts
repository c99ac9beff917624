import { Pencil, Row } from './pencil';

/* Growth is what a step adds to a row, over the size that the row had at first. It multiplies the rounding error. */
export const HARMLESS_GROWTH: f64 = 100;
const PLANNED_GROWTH: f64 = 1000;
/** A plan serves another frequency while its growth there stays below this. */
export const LARGEST_GROWTH: f64 = 1e4;

/** A value this much smaller than the terms that may have gone into it is left to a solver that can tell it from 0. */
const SUSPECT_CANCELLATION: f64 = 1e-9;

/** The part of a row's size below which a value in it is suspect. */
export function suspectPart(row: Row): f64 {
  return row.size > 0 ? (SUSPECT_CANCELLATION * row.largestTerm) / row.size : 0;
}

/** Judges the rows of one column as its pivot row. */
export class PivotChoice {
  /** The places of the column's own row; their mirror images are those of the column. */
  places: i32[] = [];
  private column: i32 = 0;
  private placesOfRow: i32[] = [];

  constructor(
    private pencil: Pencil,
    private isKept: StaticArray<bool>,
    private mostNeighbors: i32,
  ) {}

  take(column: i32): void {
    this.column = column;
    this.pencil.listPlaces(column, this.places);
  }

  /** The growth if the row at this unknown, the column or a neighbor, is the pivot row. */
  growthWith(unknown: i32): f64 {
    const pencil = this.pencil;
    const row = pencil.rows[unknown];
    const pivot = pencil.sizeAt(pencil.placeAt(unknown, this.column));
    if (!(pivot > suspectPart(row) * row.size)) return Infinity;
    pencil.listPlaces(unknown, this.placesOfRow);
    let sum = pencil.sizeAt(2 * unknown);
    for (let k = 0; k < this.placesOfRow.length; k++) sum += pencil.sizeAt(this.placesOfRow[k]);
    let largest: f64 = 0;
    for (let k = 0; k <= this.places.length; k++) {
      const other = this.candidate(k);
      const size = pencil.sizeAt(k === 0 ? 2 * other : this.places[k - 1] ^ 1);
      if (other !== unknown && size > 0) largest = max(largest, size / pencil.rows[other].size);
    }
    return (largest * sum) / pivot;
  }

  /** The unknown whose row is best, for little growth and few neighbors; -1 if none will do. */
  best(): i32 {
    let best = -1;
    let leastCost: f64 = Infinity;
    for (let k = 0; k <= this.places.length; k++) {
      const unknown = this.candidate(k);
      const degree = this.pencil.graph.degree[unknown];
      if (this.isKept[unknown] || degree > this.mostNeighbors) continue;
      const growth = this.growthWith(unknown);
      const cost = max(growth, HARMLESS_GROWTH) * (1 + degree);
      if (!(growth <= PLANNED_GROWTH && cost < leastCost)) continue;
      best = unknown;
      leastCost = cost;
    }
    return best;
  }

  /** Gives the column the row of a neighbor, and the neighbor its own. */
  exchangeWith(partner: i32): void {
    const pencil = this.pencil;
    pencil.listPlaces(partner, this.placesOfRow);
    for (let k = 0; k < this.placesOfRow.length; k++) {
      pencil.placeAt(this.column, pencil.graph.columnOf[this.placesOfRow[k]]);
    }
    this.take(this.column);
    for (let k = 0; k <= this.places.length; k++) pencil.exchange(this.column, partner, this.candidate(k));
    const row = pencil.rows[partner];
    pencil.rows[partner] = pencil.rows[this.column];
    pencil.rows[this.column] = row;
  }

  /** The column itself, and then its neighbors. */
  private candidate(index: i32): i32 {
    return index === 0 ? this.column : this.pencil.graph.columnOf[this.places[index - 1]];
  }
}
