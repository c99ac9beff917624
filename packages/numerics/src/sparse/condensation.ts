import { base64 } from '../../generated/wasm.js';
import { Entries } from './matrix.js';

/** What wasm/index.ts exports. */
interface Kernel {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  open(size: number, entryCount: number, omegas: number, count: number): void;
  addEntries(rows: number, columns: number, values: number, count: number, isSlope: boolean): void;
  keep(unknown: number): void;
  plan(): number;
  remainingUnknowns(): number;
  resultCount(): number;
  resultPositions(): number;
  run(first: number): number;
  read(first: number, lane: number, to: number): number;
}

/** A larger matrix might not fit in the module's memory. */
const MOST_ENTRIES = 2 ** 22;

/** G + jω·C as lists of entries, of which only the real parts count. */
export interface Pencil {
  size: number;
  constant: readonly Entries[];
  slope: readonly Entries[];
}

/** The remaining matrix at one frequency. It is overwritten by the next. */
export interface Condensed {
  entries: Entries;
  /** For each row, a change that is far above its rounding error. No solution may depend much on one this small. */
  uncertainty: Float64Array;
}

let compiled: WebAssembly.Module | undefined;

function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Nothing where WebAssembly or its SIMD is missing or forbidden, as on a page with a strict security policy. */
function newKernel(): Kernel | undefined {
  try {
    compiled ??= new WebAssembly.Module(bytesOf(atob(base64)));
    return new WebAssembly.Instance(compiled).exports as unknown as Kernel;
  } catch {
    return undefined;
  }
}

/** Copies the start of a list into the module's memory, and gives its address. */
function pass(kernel: Kernel, list: Int32Array | Float64Array, count: number): number {
  const bytes = new Uint8Array(list.buffer, list.byteOffset, count * list.BYTES_PER_ELEMENT);
  const address = kernel.allocate(bytes.length);
  new Uint8Array(kernel.memory.buffer).set(bytes, address);
  return address;
}

/**
 * The Schur complement of G + jω·C on some unknowns, at many frequencies. Where only the rows of the kept unknowns have
 * a right-hand side, it has the same solution as the whole matrix.
 */
export class Condensation {
  /** The unknowns of the result, in rising order: those that were to be kept, and any that could not be eliminated. */
  readonly remaining: Int32Array;
  /** The number of each unknown in the result, or -1. */
  readonly indexOf: Int32Array;
  /** Where the module writes the result at one frequency. */
  private readonly output: number;

  /** `omegas` rise, and the pivots are chosen for the first. Gives nothing where the work cannot be done here. */
  static of({ size, constant, slope }: Pencil, kept: Iterable<number>, omegas: Float64Array): Condensation | undefined {
    const parts = [...constant, ...slope];
    const entryCount = parts.reduce((sum, { count }) => sum + count, 0);
    const kernel = size + entryCount <= MOST_ENTRIES && newKernel();
    if (!kernel) return undefined;
    try {
      kernel.open(size, entryCount, pass(kernel, omegas, omegas.length), omegas.length);
      parts.forEach(({ rows, columns, re, count }, index) => {
        const isSlope = index >= constant.length;
        kernel.addEntries(
          pass(kernel, rows, count),
          pass(kernel, columns, count),
          pass(kernel, re, count),
          count,
          isSlope,
        );
      });
      for (const unknown of kept) kernel.keep(unknown);
      return new Condensation(kernel, size, omegas.length);
    } catch (error) {
      // The module traps where it is refused more memory.
      if (error instanceof WebAssembly.RuntimeError) return undefined;
      throw error;
    }
  }

  private constructor(
    private readonly kernel: Kernel,
    size: number,
    private readonly frequencyCount: number,
  ) {
    const count = kernel.plan();
    this.output = kernel.allocate(8 * (2 * kernel.resultCount() + count));
    this.remaining = new Int32Array(kernel.memory.buffer, kernel.remainingUnknowns(), count).slice();
    this.indexOf = new Int32Array(size).fill(-1);
    this.remaining.forEach((unknown, index) => (this.indexOf[unknown] = index));
  }

  /** Gives the result at each frequency in turn, or nothing where the pivots are not safe. */
  *results(): Generator<Condensed | undefined> {
    const { kernel, indexOf, remaining, output } = this;
    const count = kernel.resultCount();
    const entries = new Entries(count);
    const positions = new Int32Array(kernel.memory.buffer, kernel.resultPositions(), 2 * count);
    for (let k = 0; k < count; k++) entries.add(indexOf[positions[2 * k]], indexOf[positions[2 * k + 1]], 0);
    for (let first = 0; first < this.frequencyCount;) {
      const lanes = kernel.run(first);
      const numbers = new Float64Array(kernel.memory.buffer, output, 2 * count + remaining.length);
      for (let lane = 0; lane < lanes; lane++) {
        const isSafe = kernel.read(first, lane, output);
        entries.re.set(numbers.subarray(0, count));
        entries.im.set(numbers.subarray(count, 2 * count));
        yield isSafe ? { entries, uncertainty: numbers.subarray(2 * count) } : undefined;
      }
      first += lanes;
    }
  }
}
