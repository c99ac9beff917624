import { Entry, Row } from './pencil';

const WORD = 4;

/**
 * One step of an elimination: a multiple of the pivot's row is subtracted from each other row of its column. Its lists
 * follow it in memory, since fresh pages cost more than the arithmetic.
 */
@unmanaged
export class Step {
  column!: i32;
  /** The unknown whose row it takes. */
  partner!: i32;
  pivot!: Entry;
  pivotRow!: Row;
  /** The counts of its neighbors, and of those that have an entry in the pivot's row and in its column. */
  degree!: i32;
  width!: i32;
  height!: i32;
  /** False if it is the same at every frequency, and so needs no repeating. */
  varies!: bool;

  static withRoom(degree: i32, width: i32, height: i32): Step {
    const step = changetype<Step>(heap.alloc(offsetof<Step>() + WORD * (1 + degree + width + height * (2 + width))));
    step.degree = degree;
    step.width = width;
    step.height = height;
    return step;
  }

  get neighbors(): Words<i32> {
    return this.listAt<i32>(0);
  }

  /** The entries of the pivot's row, without the pivot. */
  get upper(): Words<Entry> {
    return this.listAt<Entry>(this.degree);
  }

  /** The entries of its column. */
  get lower(): Words<Entry> {
    return this.listAt<Entry>(this.degree + this.width);
  }

  /** The row of each of `lower`. */
  get rows(): Words<Row> {
    return this.listAt<Row>(this.degree + this.width + this.height);
  }

  /** For each of `lower` in turn, the entry of its row that each of `upper` changes. */
  get targets(): Words<Entry> {
    return this.listAt<Entry>(this.degree + this.width + 2 * this.height);
  }

  private listAt<Item>(word: i32): Words<Item> {
    return changetype<Words<Item>>(((changetype<usize>(this) + offsetof<Step>() + WORD - 1) & -WORD) + WORD * word);
  }
}

/** Items of 32 bits at an address. */
@unmanaged
export class Words<Item> {
  [key: number]: Item;

  @operator('[]')
  get(index: i32): Item {
    return load<Item>(changetype<usize>(this) + WORD * index);
  }

  @operator('[]=')
  set(index: i32, item: Item): void {
    store<Item>(changetype<usize>(this) + WORD * index, item);
  }
}
