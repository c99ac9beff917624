import { convertNetlist } from '@sigkit/channel-assembly';
import { parseIss } from '@sigkit/ibis-iss';
import { computeSParameters } from '@sigkit/simulator';
import { write } from '@sigkit/writer';
import { describe, expect, test } from 'vitest';
import { brief, findings, flatten, nodesOf, refusal, valuesOf } from './support.js';

/** The real and imaginary part of S11. */
function reflection(text: string, frequency = 1e6): number[] {
  const { network } = computeSParameters(parseIss(text).document, { frequencies: [frequency] });
  return [...network.s.slice(0, 2)];
}
const near = (...values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 9));
const errors = (text: string): string[] => brief(findings(text).filter(({ severity }) => severity === 'error'));

describe('names that start with the same number', () => {
  // 100 Ω and 50 Ω in series reflect 0.5; with 1 and 1a joined, the 50 Ω alone would reflect nothing.
  const divider = (sign: string): string => `.subckt winding 1\nR1 1 1a 100\nR2 1A 0 50\n${sign}\n.ends\n`;

  test.each([
    '.param turns={3}',
    'L9 spare 0 1u Rser=2',
    '; a remark',
    '.func twice(x) 2*x',
    '.param turns 3',
    '.subckt inner a params: r=1\nR1 a 0 r\n.ends',
  ])('are two nodes in a file that holds %j, and stay so in fresh text', (sign) => {
    const { document, diagnostics } = parseIss(divider(sign));
    expect(brief(diagnostics)).toContain('2 iss-renamed-node');
    expect(reflection(divider(sign))).toEqual(near(0.5, 0));
    expect(reflection(write(document))).toEqual(near(0.5, 0));
    expect(parseIss(write(document)).document).toEqual(document);
  });

  test('a new name is not one in use, and terminals, ground, paths and outputs follow', () => {
    const text = '* deck\nX1 a b s\nR1 x1.2b 0v9 {1}\n.subckt s 2a 2b\nR1 2a n2a 1\n.ends\n.op\n.print v(0v9)';
    const { circuit } = flatten(text);
    expect([nodesOf(circuit, 'X1.R1'), nodesOf(circuit, 'R1')]).toEqual([
      ['a', 'X1.n2a'],
      ['b', 'n0v9'],
    ]);
    expect(circuit.probes).toMatchObject([{ node: circuit.nodes.indexOf('n0v9') }]);
  });

  test('a name that meets no other keeps its spelling', () => {
    const { document } = parseIss('.subckt a 3v3\nR1 3v3 0 {1}\n.ends\n.subckt b 3\nR1 3 0 1\n.ends');
    expect(document.statements).toMatchObject([{ terminals: ['3v3'] }, { terminals: ['3'] }]);
  });

  test('an edit keeps the old names', () => {
    const text = divider('; a remark');
    const { document, source } = parseIss(text);
    const [winding] = document.statements;
    Object.assign(winding.kind === 'subcircuit' ? winding.statements[0] : {}, { value: 75 });
    expect(write(document, { preserve: source })).toBe(text.replace('100', '75'));
  });

  test.each([
    ['.subckt s p\nR1 p 4 1\nL1 4 4b 1n\n.ends', 3],
    ['.subckt s 1a 1b\nR1 1a 0 1\nR2 1b 0 1\n.ends', 1],
    ['.subckt s 0v9\nR1 0v9 x 1\n.ends', 1],
    ['.subckt s p\nR1 p 0v9 1\nC1 0v9 gnd 1p\n.ends', 3],
    ['.subckt s p\nT1 2a 0 2b 0 Z0=50 TD=1n\n.ends', 2],
  ])('in plain text, the short in %j is an error that blocks only its subcircuit', (faulty, line) => {
    const text = `${faulty}\n.subckt good a\nR1 a 0 7\n.ends`;
    expect(brief(refusal(text, { name: 's' }))).toEqual([`${line} iss-ambiguous-node`]);
    expect(errors(text)).toEqual([`${line} iss-ambiguous-node`]);
    expect(valuesOf(flatten(text, { name: 'good' }).circuit)).toEqual({ R1: 7 });
  });

  test('in plain text, a merge that shorts nothing is the rule', () => {
    expect(reflection('.subckt s p\nR1 p 1c 100\nR2 1d 0 50\n.ends')).toEqual(near(0.5, 0));
  });
});

describe('habits of PSpice and LTspice', () => {
  // The port is 50 Ω in series with a source of H·v(p)·2, so Z = 50/(1 − 2H) and S11 = H/(1 − H).
  const table = (rest: string): string => `.subckt s p\nR1 p a 50\nE1 a 0 b 0 2\nE2 b 0 FREQ {V(p)}${rest}\n.ends`;
  test.each([
    '= (1k,0,0) (1meg, -6.020599913279624, 90)',
    ' = MAG\n+(1k,1,0)\n+(1meg,0.5,90)',
    '= MAG RAD (1k,0,0) (1meg,0.5,1.5707963267948966)',
    ' R_I (1k,1,0) (1meg,0,0.5)',
  ])('the table %j is 0.5j at 1 MHz', (rest) => {
    expect(reflection(table(rest))).toEqual(near(-0.2, 0.4));
  });

  test('the phase of a table of real and imaginary parts does not jump', () => {
    const [source] = parseIss('G1 a 0 FREQ {V(b,c)} = R_I (1,-1,1) (2,-1,-1)').document.statements;
    expect(source).toMatchObject({
      nodes: ['a', '0', 'b', 'c'],
      transfer: { points: [{ degrees: 135 }, { degrees: 225 }] },
    });
  });

  test.each(['= (1,2)', '= MAG (1,-1,0)', '= (1,0,0) DELAY=1n', '='])('the table %j is refused', (rest) => {
    expect(brief(refusal(table(rest)))).toEqual(['4 iss-syntax']);
  });

  test.each([
    ['G1 a 0 a 0 laplace={1/sqrt(s)}', /formula in s/],
    ['E1 a 0 b 0 2 Laplace=1/(1+s)', /formula in s/],
    ['G1 a 0 b 0 table(0 0 1 1m)', /nonlinear or behavioral/],
    ['L1 a 0 Hc=9 Bs=.4 Br=.1 A=1u Lm=1m Lg=0 N=5', /nonlinear inductor/],
  ])('%j is named for what it is', (line, message) => {
    expect(refusal(`.subckt s a b\n${line}\n.ends`)).toMatchObject([
      { code: 'iss-unsupported-device', message: expect.stringMatching(message) },
    ]);
  });

  test('table(), noiseless, and .param without its sign', () => {
    const lines = ['.param heat 40', '.param cold {heat - 90}', 'R1 a 0 {tbl(heat,20,1,60,3,80,9)} noiseless'];
    const text = [...lines, 'R2 a 0 {table(cold,20,1,60,3)}', 'R3 a 0 {table(99,20,1,60,3)}'].join('\n');
    expect(valuesOf(flatten(text).circuit)).toEqual({ R1: 2, R2: 1, R3: 3 });
    expect(brief(refusal('R1 a 0 {table(1,5,1,2,3)}'))).toEqual(['1 iss-expression']);
  });
});

describe('what must not pass for something else', () => {
  test.each(['params : r=4', 'params :r=4', 'PARAM: r=4', 'params:r=4'])('%j adds no terminal', (rest) => {
    const { circuit } = flatten(`.subckt s a b ${rest}\nR1 a b r\n.ends`);
    expect([circuit.terminals.length, valuesOf(circuit)]).toEqual([2, { R1: 4 }]);
  });

  test.each([
    ['.subckt s a optional: b=0\nR1 a b 1', '1 iss-syntax'],
    ['.subckt s a\nR1 a 0 1 AC=1meg', '2 iss-unsupported'],
    ['.subckt s a\nR1 a 0 1 Rs=1m', '2 iss-unsupported'],
    ['.subckt s a\nC1 a 0 x7r 1u\n.model x7r CAP (C=1 VC1=-0.01)', '2 iss-unsupported'],
    ['.subckt s a\nC1 a 0 film 1u\n.model film RES (R=2)', '2 iss-unsupported'],
    ['.subckt s a\nC1 a 0 film 1u', '2 iss-unknown-name'],
    // A bad value is reported before a bad model.
    ['.subckt s a\nC1 a 0 film {1/0}\n.model film RES (R=2)', '2 iss-expression'],
  ])('%j is refused', (text, error) => {
    expect(errors(`${text}\n.ends`)).toEqual([error]);
  });

  test.each(['2in', '5cm', '3ft', '10MHz'])('the unit of %s gets a warning', (value) => {
    expect(brief(findings(`.param size=${value}`))).toEqual(['1 iss-rare-scale']);
  });

  test('a PSpice model scales its element, in every dialect', () => {
    const text = '.subckt s a\nR1 a 0 film 100\n.ends\n.model film RES (R=1.5 TC1=1e-4 TC2=0)';
    const { document } = parseIss(text);
    const converted = (['iss', 'hspice', 'ngspice'] as const).map(
      (dialect) => convertNetlist(document, { dialect }).text,
    );
    for (const form of [text, write(document), ...converted]) expect(reflection(form)).toEqual(near(0.5, 0));
    expect(converted.join()).not.toMatch(/film/);
    expect(brief(flatten(text).diagnostics)).toEqual(['4 iss-ignored']);
  });

  test("PSpice's own node names start no comment", () => {
    const text = '.subckt s a\nR1 a $N_0001 100 $ to $N_0002\nR2 $N_0001 0 50\n.ends\n';
    const { document, source } = parseIss(text);
    for (const form of [text, write(document)]) expect(reflection(form)).toEqual(near(0.5, 0));
    const [subcircuit] = document.statements;
    Object.assign(subcircuit.kind === 'subcircuit' ? subcircuit.statements[0] : {}, { value: 25 });
    expect(reflection(write(document, { preserve: source }))).toEqual(near(0.2, 0));
  });
});

describe('encrypted libraries', () => {
  const plain = '.subckt open a\nR1 a 0 7\n.ends';
  test.each([".PROT freelib\nq7(;x'!\nR=,,k\n<zz>\nXa b", '$CDNENCSTART\n0a1b2c3d\nc4e5f6\n$CDNENCFINISH'])(
    '%j is one error, and blocks only its subcircuit',
    (cipher) => {
      const text = `.subckt closed a\n${cipher}\n.ends\n${plain}`;
      expect(errors(text)).toEqual(['2 iss-encrypted']);
      expect(brief(refusal(text, { name: 'closed' }))).toEqual(['2 iss-encrypted']);
      expect(valuesOf(flatten(text, { name: 'open' }).circuit)).toEqual({ R1: 7 });
    },
  );

  test('a subcircuit that is missing may be in the ciphertext', () => {
    const text = `${plain}\n.prot freelib\n%%zz`;
    expect(refusal(text, { name: 'hidden' })[0].message).toMatch(/encrypted/);
    expect(brief(flatten(text, { name: 'open' }).diagnostics)).toEqual(['4 iss-ignored']);
  });

  test('a bare .prot hides nothing', () => {
    expect(findings('.subckt s a\n.prot\nR1 a 0 1\n.unpr\n.ends')).toEqual([]);
  });
});

describe('subcircuits in library sections', () => {
  const section = (name: string, subcircuit: string, ohms: number): string =>
    `.lib ${name}\n.param r=${ohms}\n.subckt ${subcircuit} a\nR1 a 0 'r*k'\n.ends\n.endl\n`;
  const text = `.param k=2\n${section('qfn', 'small', 3)}${section('slow', 'big', 4)}${section('fast', 'big', 5)}`;

  test('are found by name, with the parameters of their section and of the file', () => {
    expect(valuesOf(flatten(text, { name: 'small' }).circuit)).toEqual({ R1: 6 });
    expect(valuesOf(flatten(`.param k=3\n${section('qfn', 'small', 3)}`).circuit)).toEqual({ R1: 9 });
  });

  test('are not guessed', () => {
    expect(refusal(text, { name: 'big' })[0].message).toMatch(/sections slow, fast each define 'big'/);
    expect(refusal(text)[0].message).toMatch(/name one of the subcircuits: small, big/);
  });
});
