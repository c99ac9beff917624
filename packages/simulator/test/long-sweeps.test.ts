import { SparseLu } from '@sigkit/numerics/internal';
import { computeAcResponse, computeSParameters } from '@sigkit/simulator';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { runNgspice } from '../../../tools/testing/programs.js';
import { failureOf, open, ownFindings } from './decks.js';

type Complex = [re: number, im: number];

const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const over = (x: Complex, [c, d]: Complex): Complex => times(x, [c / (c * c + d * d), -d / (c * c + d * d)]);

const SECTIONS = 300;
const [INDUCTANCE, CAPACITANCE] = [1e-10, 3e-14];
const linear = Array.from({ length: 201 }, (_, k) => k * 5e7);
const logarithmic = Array.from({ length: 111 }, (_, k) => 10 ** (k / 10));

/** From n0 to n300. */
function ladder(resistance: number | undefined, ground = '0'): string {
  return Array.from({ length: SECTIONS }, (_, k) => [
    ...(resistance === undefined ? [] : [`R${k} n${k} m${k} ${resistance}`]),
    `L${k} ${resistance === undefined ? 'n' : 'm'}${k} n${k + 1} ${INDUCTANCE}`,
    `C${k} n${k + 1} ${ground} ${CAPACITANCE}`,
  ])
    .flat()
    .join('\n');
}

/** S11 and S21 of the ladder, by walking from 1 V at the load to the source. */
function exact(resistance: number, hertz: number): Complex[] {
  const omega = 2 * Math.PI * hertz;
  let volts: Complex = [1, 0];
  let amperes: Complex = [1 / 50, 0];
  for (let k = 0; k < SECTIONS; k++) {
    amperes = plus(amperes, times(volts, [0, omega * CAPACITANCE]));
    volts = plus(volts, times(amperes, [resistance, omega * INDUCTANCE]));
  }
  const source = plus(volts, times(amperes, [50, 0]));
  return [over(plus(volts, times(amperes, [-50, 0])), source), over([2, 0], source)];
}

function sweep(text: string, frequencies: number[]) {
  const { document, options } = open(text);
  return computeSParameters(document, { ...options, frequencies });
}

const twoPort = (body: string, far = `n${SECTIONS}`): string => `.subckt dut n0 ${far}\n${body}\n.ends`;

function worstError(values: Float64Array, stride: number, offset: number, expected: Complex[]): number {
  const at = (point: number, part: number) => values[stride * point + offset + part];
  return Math.max(...expected.map(([re, im], point) => Math.hypot(at(point, 0) - re, at(point, 1) - im)));
}

function expectLadder(s: Float64Array, resistance: number, frequencies: number[]): void {
  const expected = frequencies.map((hertz) => exact(resistance, hertz));
  for (const row of [0, 1]) {
    const entries = expected.map((column) => column[row]);
    expect(worstError(s, 8, 4 * row, entries)).toBeLessThan(1e-9);
  }
}

/** Gives a function that tells how often a matrix of the ladder's size has been factored since. */
function watchWholeFactorings(): () => number {
  const { mock } = vi.spyOn(SparseLu.prototype, 'factor');
  return () => mock.calls.filter(([{ pattern }]) => pattern.size > SECTIONS).length;
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

describe('sweeps of large circuits', () => {
  it.each([0.05, 1e-5, 0, undefined])(
    'condenses a ladder with a resistance of %s from 1 Hz to 100 GHz',
    (resistance) => {
      const wholeFactorings = watchWholeFactorings();
      expectLadder(sweep(twoPort(ladder(resistance)), logarithmic).network.s, resistance ?? 0, logarithmic);
      expect(wholeFactorings()).toBeLessThan(8);
    },
  );

  it('factors the whole matrix at 0 Hz alone', () => {
    const wholeFactorings = watchWholeFactorings();
    expectLadder(sweep(twoPort(ladder(0.05)), linear).network.s, 0.05, linear);
    expect(wholeFactorings()).toBe(1);
  });

  it('gives the same where WebAssembly is missing', () => {
    vi.stubGlobal('WebAssembly', undefined);
    const wholeFactorings = watchWholeFactorings();
    expectLadder(sweep(twoPort(ladder(0.05)), linear).network.s, 0.05, linear);
    expect(wholeFactorings()).toBe(linear.length);
  });

  it('keeps the relative accuracy of a transmission far below the rounding error of 1', () => {
    const frequencies = linear.slice(100);
    const { s } = sweep(twoPort(ladder(1000)), frequencies).network;
    frequencies.forEach((hertz, point) => {
      const expected = exact(1000, hertz)[1];
      expect(Math.hypot(...expected)).toBeLessThan(1e-50);
      expect(over([s[8 * point + 4], s[8 * point + 5]], expected)).toEqual([
        expect.closeTo(1, 9),
        expect.closeTo(0, 9),
      ]);
    });
  });

  it.each([
    'T1 n300 0 far 0 Z0=50 TD=1n',
    'W1 n300 0 far 0 N=1 L=0.2 RLGCMODEL=m\n.model m W MODELTYPE=RLGC N=1 Lo=250n Co=100p Ro=1e-15',
  ])('delays by a matched line that follows the condensed part: %s', (line) => {
    const wholeFactorings = watchWholeFactorings();
    const { s } = sweep(twoPort(`${ladder(0.05)}\n${line}`, 'far'), linear).network;
    const delayed = linear.map((hertz) => {
      const angle = 2 * Math.PI * hertz * 1e-9;
      return times(exact(0.05, hertz)[1], [Math.cos(angle), -Math.sin(angle)]);
    });
    expect(worstError(s, 8, 4, delayed)).toBeLessThan(1e-9);
    expect(wholeFactorings()).toBe(1);
  });

  it('gives the voltages and currents of an AC analysis', () => {
    const wholeFactorings = watchWholeFactorings();
    const deck = `${ladder(0.05)}\nV1 s 0 AC 2 90\nRs s n0 50\nRl n300 0 50\n.probe ac v(n300) i(C299) i(V1)\n.end`;
    const { document, options } = open(deck);
    const [volts, charging, supplied] = computeAcResponse(document, { ...options, frequencies: linear }).responses;
    const far = linear.map((hertz) => times(exact(0.05, hertz)[1], [0, 1]));
    const intoCapacitor = far.map((value, k) => times(value, [0, 2 * Math.PI * linear[k] * CAPACITANCE]));
    const intoSource = linear.map((hertz) => times(plus(exact(0.05, hertz)[0], [-1, 0]), [0, 1 / 50]));
    expect(worstError(volts.values, 2, 0, far)).toBeLessThan(1e-9);
    expect(worstError(charging.values, 2, 0, intoCapacitor)).toBeLessThan(1e-11);
    expect(worstError(supplied.values, 2, 0, intoSource)).toBeLessThan(1e-11);
    expect(wholeFactorings()).toBe(1);
  });

  it.each(['', 'T1 n300 return far return Z0=50 TD=0'])(
    'still finds that a ladder with no ground floats %s',
    (line) => {
      const frequencies = linear.slice(1);
      const ports = `P1 n0 return port=1\nP2 ${line ? 'far' : 'n300'} return port=2`;
      const result = sweep(`${ladder(0.05, 'return')}\n${line}\n${ports}\n.end`, frequencies);
      expectLadder(result.network.s, 0.05, frequencies);
      expect(ownFindings(result).map(({ code }) => code)).toEqual(['simulation-floating-node']);
    },
  );

  it('refuses a current into a large island', () => {
    const { document, options } = open(`${ladder(0.05, 'return')}\nI1 0 n7 AC 1\n.probe ac v(n300)\n.end`);
    const failure = failureOf(() => computeAcResponse(document, { ...options, frequencies: linear.slice(1) }));
    expect(failure.code).toBe('simulation-no-solution');
  });

  it('agrees with ngspice on a bus in which every wire is coupled to every other', () => {
    const wires = [0, 1, 2, 3, 4];
    const sections = Array.from({ length: 30 }, (_, k) =>
      wires.flatMap((w) => [
        `R${w}_${k} n${w}_${k} m${w}_${k} 0.1\nL${w}_${k} m${w}_${k} n${w}_${k + 1} 0.5n`,
        ...(w % 2 === 0 ? [`C${w}_${k} n${w}_${k + 1} 0 0.2p`] : []),
        ...wires.slice(0, w).map((v) => `K${w}${v}_${k} L${w}_${k} L${v}_${k} ${0.3 ** (w - v)}`),
        ...wires.slice(0, w).map((v) => `C${w}${v}_${k} n${w}_${k + 1} n${v}_${k + 1} ${40 / (w - v)}f`),
      ]),
    );
    const terminals = [0, 30].flatMap((k) => wires.map((w) => `n${w}_${k}`));
    const body = sections.flat().join('\n');
    const loads = terminals.map((node, k) => `Rport${k} ${node} ${k === 0 ? 's' : 0} 50`).join('\n');
    const saved = terminals.slice(1).map((node) => `v(${node})`);
    const { columns, names } = runNgspice(
      `*\n${body}\n${loads}\nV1 s 0 AC 2\n.save ${saved.join(' ')}\n.ac lin 60 10meg 20g\n.end\n`,
    );
    const pairs = (column: Float64Array) =>
      Array.from({ length: 60 }, (_, k): Complex => [column[2 * k], column[2 * k + 1]]);
    const frequencies = pairs(columns[0]).map(([hertz]) => hertz);
    const { s } = sweep(`.subckt bus ${terminals.join(' ')}\n${body}\n.ends`, frequencies).network;
    saved.forEach((name, k) => {
      expect(worstError(s, 200, 20 * (k + 1), pairs(columns[names.indexOf(name)]))).toBeLessThan(1e-9);
    });
  });
});
