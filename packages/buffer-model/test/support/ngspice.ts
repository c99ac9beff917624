import { runNgspice as runDeck } from '../../../../tools/testing/programs.js';

/** Runs a transient analysis of these lines, and returns the time and then each probe. */
export function runNgspice(lines: string, step: number, stop: number, probes: string[]): number[][] {
  const { names, columns } = runDeck(`deck\n${lines}\n.save ${probes.join(' ')}\n.tran ${step} ${stop}\n.end\n`);
  if (columns[0].at(-1) < stop * 0.999) throw new Error(`ngspice stopped early, at ${columns[0].at(-1)} s`);
  return ['time', ...probes].map((name) => [...columns[names.indexOf(name)]]);
}
