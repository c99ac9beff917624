import { grown } from './lists';

/**
 * A symmetric pattern that grows. Its places are numbered so that `place ^ 1` is the mirror image of `place`, and the
 * diagonal place of row r is 2·r.
 */
export class Graph {
  /** The places of each row, off the diagonal, form a list that ends with 0. */
  first: StaticArray<i32>;
  next: StaticArray<i32>;
  columnOf: StaticArray<i32>;
  /** Rises by one for each place that is added to a row. */
  degree: StaticArray<i32>;
  placeCount: i32;
  /** An open hash table of the places above the diagonal. It is at most half full. */
  private table: StaticArray<i32>;

  /** `room` is a power of two above 2·size. */
  constructor(
    public size: i32,
    room: i32,
  ) {
    this.first = new StaticArray<i32>(size);
    this.degree = new StaticArray<i32>(size);
    this.next = new StaticArray<i32>(room);
    this.columnOf = new StaticArray<i32>(room);
    this.table = new StaticArray<i32>(room);
    this.placeCount = 2 * size;
    for (let row = 0; row < size; row++) this.columnOf[2 * row] = row;
  }

  get room(): i32 {
    return this.table.length;
  }

  /** Finds a place, or adds it. */
  placeAt(row: i32, column: i32): i32 {
    if (row === column) return 2 * row;
    if (this.placeCount === this.room) this.grow();
    const low = min(row, column);
    const high = max(row, column);
    const slot = this.slotOf(low, high);
    if (this.table[slot] === 0) {
      this.table[slot] = this.placeCount;
      this.append(low, high);
      this.append(high, low);
    }
    return this.table[slot] + (row === low ? 0 : 1);
  }

  private append(row: i32, column: i32): void {
    const place = this.placeCount++;
    this.columnOf[place] = column;
    this.next[place] = this.first[row];
    this.first[row] = place;
    this.degree[row]++;
  }

  private slotOf(low: i32, high: i32): i32 {
    const mask = this.room - 1;
    let slot = (((low * 0x2545f491) ^ high) * 0x61c88647) >>> clz(mask);
    for (let place = this.table[slot]; place !== 0; place = this.table[slot]) {
      if (this.columnOf[place] === high && this.columnOf[place + 1] === low) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private grow(): void {
    const room = 2 * this.room;
    this.next = grown(this.next, room);
    this.columnOf = grown(this.columnOf, room);
    this.table = new StaticArray<i32>(room);
    for (let place = 2 * this.size; place < this.placeCount; place += 2) {
      this.table[this.slotOf(this.columnOf[place + 1], this.columnOf[place])] = place;
    }
  }
}
