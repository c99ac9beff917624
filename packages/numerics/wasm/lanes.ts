/*
 * Arithmetic on one entry at many frequencies, two at a time. An entry's values lie at an address in blocks of 32 bytes:
 * the real parts at two frequencies, then the imaginary parts. `bytes` is the length of that.
 */

const IM = 16;
export const BLOCK = 32;

export class Lanes {
  /** Laid out as an entry: ω for the real part, and for the imaginary a mask of ones while all checks have passed. */
  private state: usize;
  /** The size of the pivot's row. */
  private spread: usize;
  bytes: usize = 0;

  constructor(mostBytes: usize) {
    this.state = heap.alloc(mostBytes);
    this.spread = heap.alloc(mostBytes);
  }

  /** An odd count is made even by repeating the last. */
  start(omegas: StaticArray<f64>, first: i32, count: i32): void {
    this.bytes = (((count + 1) >> 1) * BLOCK) as usize;
    for (let lane = 0; lane < count + (count & 1); lane++) {
      store<f64>(this.state + offsetOf(lane), omegas[first + min(lane, count - 1)]);
      store<i64>(this.state + offsetOf(lane), -1, IM);
    }
  }

  isSafe(lane: i32): bool {
    return load<i64>(this.state + offsetOf(lane), IM) !== 0;
  }

  /** constant + jω·slope */
  fill(to: usize, constant: f64, slope: f64): void {
    const state = this.state;
    for (let at: usize = 0, end = this.bytes; at < end; at += BLOCK) {
      v128.store(to + at, f64x2.splat(constant));
      v128.store(to + at, f64x2.mul(f64x2.splat(slope), v128.load(state + at)), IM);
    }
  }

  /** Replaces a pivot with its inverse, and starts the size of its row. It must be above constant + ω·slope. */
  invert(pivot: usize, constant: f64, slope: f64): void {
    const state = this.state;
    const spread = this.spread;
    for (let at: usize = 0, end = this.bytes; at < end; at += BLOCK) {
      const re = v128.load(pivot + at);
      const im = v128.load(pivot + at, IM);
      const size = f64x2.add(f64x2.abs(re), f64x2.abs(im));
      const square = f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
      const perSquare = f64x2.div(f64x2.splat(1), square);
      v128.store(pivot + at, f64x2.mul(re, perSquare));
      v128.store(pivot + at, f64x2.neg(f64x2.mul(im, perSquare)), IM);
      v128.store(spread + at, size);
      const least = f64x2.add(f64x2.splat(constant), f64x2.mul(f64x2.splat(slope), v128.load(state + at)));
      const isInRange = v128.and(f64x2.gt(square, f64x2.splat(1e-290)), f64x2.lt(square, f64x2.splat(1e290)));
      v128.store(state + at, v128.and(v128.load(state + at, IM), v128.and(f64x2.gt(size, least), isInRange)), IM);
    }
  }

  /** Adds an entry to the size of the pivot's row. */
  addToRowSize(entry: usize): void {
    const spread = this.spread;
    for (let at: usize = 0, end = this.bytes; at < end; at += BLOCK) {
      const size = f64x2.add(f64x2.abs(v128.load(entry + at)), f64x2.abs(v128.load(entry + at, IM)));
      v128.store(spread + at, f64x2.add(v128.load(spread + at), size));
    }
  }

  /** factor ·= inverse. That multiple of the pivot's row must be at most constant + ω·slope. */
  divide(factor: usize, inverse: usize, constant: f64, slope: f64): void {
    const state = this.state;
    const spread = this.spread;
    for (let at: usize = 0, end = this.bytes; at < end; at += BLOCK) {
      const a = v128.load(factor + at);
      const b = v128.load(factor + at, IM);
      const c = v128.load(inverse + at);
      const d = v128.load(inverse + at, IM);
      const re = f64x2.sub(f64x2.mul(a, c), f64x2.mul(b, d));
      const im = f64x2.add(f64x2.mul(a, d), f64x2.mul(b, c));
      v128.store(factor + at, re);
      v128.store(factor + at, im, IM);
      const added = f64x2.mul(f64x2.add(f64x2.abs(re), f64x2.abs(im)), v128.load(spread + at));
      const most = f64x2.add(f64x2.splat(constant), f64x2.mul(f64x2.splat(slope), v128.load(state + at)));
      v128.store(state + at, v128.and(v128.load(state + at, IM), f64x2.le(added, most)), IM);
    }
  }

  /** target −= left·right */
  subtractProduct(target: usize, left: usize, right: usize): void {
    for (let at: usize = 0, end = this.bytes; at < end; at += BLOCK) {
      const a = v128.load(left + at);
      const b = v128.load(left + at, IM);
      const c = v128.load(right + at);
      const d = v128.load(right + at, IM);
      const re = f64x2.sub(f64x2.mul(a, c), f64x2.mul(b, d));
      const im = f64x2.add(f64x2.mul(a, d), f64x2.mul(b, c));
      v128.store(target + at, f64x2.sub(v128.load(target + at), re));
      v128.store(target + at, f64x2.sub(v128.load(target + at, IM), im), IM);
    }
  }
}

export function realPart(entry: usize, lane: i32): f64 {
  return load<f64>(entry + offsetOf(lane));
}

export function imaginaryPart(entry: usize, lane: i32): f64 {
  return load<f64>(entry + offsetOf(lane), IM);
}

function offsetOf(lane: i32): usize {
  return ((lane >> 1) * BLOCK + (lane & 1) * 8) as usize;
}
