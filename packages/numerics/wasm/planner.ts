import { inLocalOrder } from './local-order';
import { Pencil } from './pencil';
import { HARMLESS_GROWTH, PivotChoice } from './pivots';
import { Step } from './step';

/** A column whose diagonal is too small lets those with this many more neighbors go first, since they may mend it. */
const WAIT = 2;
/** Elimination stops when the plan has taken this many bytes. */
const MOST_BYTES: usize = 640 * 2 ** 20;

/**
 * Eliminates unknowns at the pencil's own frequency, always one with the fewest neighbors, and records the steps for
 * other frequencies. An unknown with no safe pivot stays.
 */
export class Planner {
  private steps: Step[] = [];
  private choice: PivotChoice;
  /** Unknowns by their count of neighbors. One is listed again whenever that may have changed. */
  private queue: i32[][] = [];
  private fewest: i32 = 0;
  private lastAddress: usize = 0;

  constructor(
    private pencil: Pencil,
    private isKept: StaticArray<bool>,
    private mostNeighbors: i32,
  ) {
    this.choice = new PivotChoice(pencil, isKept, mostNeighbors);
    for (let degree = 0; degree <= mostNeighbors + WAIT; degree++) this.queue.push([]);
  }

  run(): Step[] {
    const graph = this.pencil.graph;
    for (let unknown = graph.size - 1; unknown >= 0; unknown--) this.enqueue(unknown);
    while (this.fewest < this.queue.length && this.lastAddress < MOST_BYTES) {
      const due = this.queue[this.fewest];
      if (due.length === 0) this.fewest++;
      else this.tryColumn(due.pop());
    }
    return inLocalOrder(this.steps, graph.size);
  }

  private enqueue(unknown: i32): void {
    const degree = this.pencil.graph.degree[unknown];
    if (this.isKept[unknown] || degree > this.mostNeighbors) return;
    this.queue[degree].push(unknown);
    this.fewest = min(this.fewest, degree);
  }

  private tryColumn(column: i32): void {
    const degree = this.pencil.graph.degree[column];
    const hasWaited = this.fewest === degree + WAIT;
    if (this.pencil.isGone[column] || degree > this.mostNeighbors || (degree !== this.fewest && !hasWaited)) return;
    this.choice.take(column);
    if (this.choice.growthWith(column) <= HARMLESS_GROWTH) this.eliminate(column, column);
    else if (!hasWaited) this.queue[degree + WAIT].push(column);
    else {
      const partner = this.choice.best();
      if (partner < 0) return;
      if (partner !== column) this.choice.exchangeWith(partner);
      this.eliminate(column, partner);
    }
  }

  /** Takes out the column in hand with its own row, which has come from `partner`. */
  private eliminate(column: i32, partner: i32): void {
    const step = this.stepFor(column);
    step.partner = partner;
    apply(step);
    this.steps.push(step);
    this.lastAddress = changetype<usize>(step);
    this.pencil.isGone[column] = true;
    for (let k = 0; k < step.degree; k++) {
      this.pencil.graph.degree[step.neighbors[k]]--;
      this.enqueue(step.neighbors[k]);
    }
  }

  private stepFor(column: i32): Step {
    const pencil = this.pencil;
    const places = this.choice.places;
    const degree = places.length;
    let width = 0;
    let height = 0;
    for (let k = 0; k < degree; k++) {
      if (pencil.entryAt(places[k])) width++;
      if (pencil.entryAt(places[k] ^ 1)) height++;
    }
    const step = Step.withRoom(degree, width, height);
    step.column = column;
    step.pivot = pencil.nonzeroAt(2 * column);
    step.pivotRow = pencil.rows[column];
    const neighbors = step.neighbors;
    width = height = 0;
    for (let k = 0; k < degree; k++) {
      neighbors[k] = pencil.graph.columnOf[places[k]];
      const above = pencil.entryAt(places[k]);
      if (above) step.upper[width++] = above;
    }
    for (let i = 0, targets = 0; i < degree; i++) {
      const below = pencil.entryAt(places[i] ^ 1);
      if (below) {
        step.lower[height] = below;
        step.rows[height++] = pencil.rows[neighbors[i]];
      }
      for (let k = 0; k < degree; k++) {
        // The neighbors are joined even where no entry arises, which keeps the pattern symmetric and the steps a tree.
        const place = pencil.placeAt(neighbors[i], neighbors[k]);
        if (below && pencil.entryAt(places[k])) step.targets[targets++] = pencil.nonzeroAt(place);
      }
    }
    return step;
  }
}

/**
 * Carries out a step at the frequency of the plan. A step on constants, such as that of a node between a resistor and
 * an inductor, is done here for good.
 */
function apply(step: Step): void {
  const pivot = step.pivot;
  const width = step.width;
  let varies = pivot.varies;
  for (let k = 0; k < width; k++) varies = varies || step.upper[k].varies;
  for (let i = 0; i < step.height; i++) varies = varies || step.lower[i].varies;

  // Scaled first, so that the square cannot leave the range of numbers.
  const unit = 1 / pivot.size;
  const c = pivot.re * unit;
  const d = pivot.im * unit;
  const scale = unit / (c * c + d * d);
  for (let i = 0; i < step.height; i++) {
    const below = step.lower[i];
    const re = varies ? (below.re * c + below.im * d) * scale : below.re / pivot.re;
    const im = (below.im * c - below.re * d) * scale;
    step.rows[i].largestTerm = max(step.rows[i].largestTerm, sqrt(re * re + im * im) * step.pivotRow.largestTerm);
    for (let k = 0; k < width; k++) {
      const above = step.upper[k];
      const target = step.targets[i * width + k];
      target.re -= re * above.re - im * above.im;
      target.im -= re * above.im + im * above.re;
      if (varies) target.varies = true;
      else target.constant -= re * above.re;
    }
  }
  step.varies = varies;
}
