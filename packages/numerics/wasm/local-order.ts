import { Step } from './step';

/**
 * The steps that vary, in a postorder of their tree with the largest branch first. That finishes one region of a circuit
 * before the next, so that few entries are in use at a time.
 */
export function inLocalOrder(steps: Step[], unknowns: i32): Step[] {
  const root = steps.length;
  const parents = parentsOf(steps, unknowns);
  // For each step: how many lie below it, and how many of those are in its largest branch.
  const below = new StaticArray<i32>(root + 1);
  const largest = new StaticArray<i32>(root + 1);
  for (let index = 0; index < root; index++) {
    const branch = below[index] + (steps[index].varies ? 1 : 0);
    below[parents[index]] += branch;
    largest[parents[index]] = max(largest[parents[index]], branch);
  }

  // A step's branches fill the turns before it from the end, but for the largest, which takes the start.
  const order = new Array<Step>(below[root]);
  const start = new StaticArray<i32>(root + 1);
  for (let index = root - 1; index >= 0; index--) {
    const parent = parents[index];
    const branch = below[index] + (steps[index].varies ? 1 : 0);
    if (branch === largest[parent]) {
      start[index] = start[parent];
      largest[parent] = -1;
    } else start[index] = start[parent] + (below[parent] -= branch);
    if (steps[index].varies) order[start[index] + below[index]] = steps[index];
  }
  return order;
}

/** For each step, the first that needs its results; the count of steps if none does. */
function parentsOf(steps: Step[], unknowns: i32): StaticArray<i32> {
  const nextUse = new StaticArray<i32>(unknowns).fill(steps.length);
  const parents = new StaticArray<i32>(steps.length).fill(steps.length);
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    for (let k = 0; k < step.degree; k++) parents[index] = min(parents[index], nextUse[step.neighbors[k]]);
    nextUse[step.column] = index;
    nextUse[step.partner] = index;
  }
  return parents;
}
