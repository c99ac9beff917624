import type { IssDocument } from '@sigkit/types';
import { AcEquations } from '../circuit/ac-equations.js';
import { openNetlist, sweepOf } from './netlist.js';
import { probedNodes, probesFor, resolveProbe, sumOf } from './probes.js';
import { sourceVector } from './steady-state.js';
import { Sweep } from './sweep.js';
import type { AcOptions, AcResult } from './types.js';

/**
 * The small-signal response of a deck's probes to its AC sources. Buffers are linearized at the operating point.
 *
 * @throws SigkitError where the netlist has errors or the circuit has no solution.
 */
export function computeAcResponse(netlist: IssDocument, options: AcOptions = {}): AcResult {
  const { flat, reporter } = openNetlist(netlist, options);
  const frequencies = sweepOf(flat, reporter, options.frequencies);
  const probes = probesFor(flat, 'ac').filter(({ quantity, name, place }) => {
    if (quantity === 'variable') reporter.report('simulation-option-ignored', `${name} has no AC response`, place);
    return quantity !== 'variable';
  });
  reporter.withinLimit('storedValues', 2 * probes.length * frequencies.length, 'the count of numbers in the result');
  const equations = new AcEquations(flat, reporter, probedNodes(probes), frequencies);
  equations.addAll(flat.elements);
  if (!equations.excitations.some(({ excitation }) => excitation.ac)) {
    reporter.fail('simulation-no-analysis', 'no source has an AC value');
  }

  const quantities = probes.map((probe) => resolveProbe(probe, equations));
  const responses = quantities.map(({ name, unit }) => ({
    name,
    unit,
    values: new Float64Array(2 * frequencies.length),
  }));
  const sources = {
    re: sourceVector(equations, ({ ac }) => ac?.re ?? 0),
    im: sourceVector(equations, ({ ac }) => ac?.im ?? 0),
  };
  const driven = equations.excitations.flatMap(({ rows, excitation }) => (excitation.ac ? rows : []));
  const read = quantities.flatMap(({ terms, reactiveTerms }) => [...terms, ...reactiveTerms]);
  const used = [...driven, ...read].map(([unknown]) => unknown);
  for (const { index, hertz, solve } of new Sweep(equations).points(used)) {
    const { re, im = new Float64Array(equations.size) } = solve(sources);
    const omega = 2 * Math.PI * hertz;
    quantities.forEach(({ terms, reactiveTerms }, probe) => {
      responses[probe].values[2 * index] = sumOf(terms, re) - omega * sumOf(reactiveTerms, im);
      responses[probe].values[2 * index + 1] = sumOf(terms, im) + omega * sumOf(reactiveTerms, re);
    });
  }
  return { frequencies, responses, diagnostics: reporter.diagnostics };
}
