import { BLOCK, Lanes } from './lanes';
import { Entry } from './pencil';
import { LARGEST_GROWTH, suspectPart } from './pivots';
import { Step } from './step';

const MOST_LANES = 128;
/** The pool should fit the processor's cache, but is larger where that would leave too few frequencies to a run. */
const FEWEST_LANES = 8;
const CACHED_BYTES = 2 ** 22;
const MOST_BYTES = 2 ** 28;

/**
 * Carries out a plan at many frequencies at once, so that they share the cost of following it. An entry has a slot in
 * the pool only from its first use to its last.
 */
export class Replay {
  lanes: Lanes = new Lanes((MOST_LANES * BLOCK) / 2);
  /** How many frequencies `run` can take. */
  capacity: i32 = 0;
  private pool: usize = 0;
  private slotCount: i32 = 0;
  private vacant: i32[] = [];

  /** `results` are the entries that are left after the steps. */
  constructor(
    private steps: Step[],
    private results: Entry[],
  ) {
    // A run with no frequencies counts the slots.
    this.run();
    const bytesPerBlock = BLOCK * max(1, this.slotCount);
    const wanted = min(MOST_LANES / 2, max(FEWEST_LANES / 2, CACHED_BYTES / bytesPerBlock));
    const blocks = max(1, min(wanted, MOST_BYTES / bytesPerBlock));
    this.capacity = 2 * blocks;
    this.pool = heap.alloc((blocks * bytesPerBlock) as usize);
  }

  /** Works at the frequencies with which `lanes` was last started. */
  run(): void {
    for (let k = 0; k < this.results.length; k++) this.results[k].slot = -1;
    this.slotCount = this.vacant.length = 0;
    for (let k = 0; k < this.steps.length; k++) this.runStep(this.steps[k]);
    for (let k = 0; k < this.results.length; k++) this.addressOf(this.results[k]);
  }

  addressOf(entry: Entry): usize {
    const isNew = entry.slot < 0;
    if (isNew) entry.slot = this.vacant.length > 0 ? this.vacant.pop() : this.slotCount++;
    const address = this.pool + (entry.slot as usize) * this.lanes.bytes;
    if (isNew) this.lanes.fill(address, entry.constant, entry.slope);
    return address;
  }

  private runStep(step: Step): void {
    const lanes = this.lanes;
    const upper = step.upper;
    const pivot = this.addressOf(step.pivot);
    const part = suspectPart(step.pivotRow);
    lanes.invert(pivot, part * step.pivotRow.constant, part * step.pivotRow.slope);
    for (let k = 0; k < step.width; k++) lanes.addToRowSize(this.addressOf(upper[k]));
    for (let i = 0; i < step.height; i++) {
      const factor = this.addressOf(step.lower[i]);
      const row = step.rows[i];
      lanes.divide(factor, pivot, LARGEST_GROWTH * row.constant, LARGEST_GROWTH * row.slope);
      for (let k = 0; k < step.width; k++) {
        lanes.subtractProduct(this.addressOf(step.targets[i * step.width + k]), factor, this.addressOf(upper[k]));
      }
      this.release(step.lower[i]);
    }
    for (let k = 0; k < step.width; k++) this.release(upper[k]);
    this.release(step.pivot);
  }

  private release(entry: Entry): void {
    this.vacant.push(entry.slot);
    entry.slot = -1;
  }
}
