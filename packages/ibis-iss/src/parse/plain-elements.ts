import type { Marks } from '@sigkit/core/internal';
import type { IssStatement } from '@sigkit/types';
import { parseNumber } from '../numbers.js';

const NAME = String.raw`[\w.:/<>[\]#!+-]+`;
const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?`;
/** A whole line, if the next one starts a statement and so cannot continue it. Its number needs no remark. */
const PLAIN_LINE = new RegExp(
  String.raw`([ \t]*)([rlck]${NAME})[ \t]+(${NAME})[ \t]+(${NAME})[ \t]+(${NUMBER}[fpnumk]?[fh]?)[ \t]*\r?\n(?=[ \t]*[a-z.])`,
  'iy',
);

const KINDS = new Map<string, 'resistor' | 'inductor' | 'capacitor'>([
  ['r', 'resistor'],
  ['l', 'inductor'],
  ['c', 'capacitor'],
]);

/** The start of a line. */
export interface LineStart {
  offset: number;
  line: number;
}

/**
 * Reads a run of lines such as `R1 a b 2.5k`, of which extracted netlists consist, and gives the start of the first
 * line that is anything else. The general reader makes the same statements of them, several times more slowly.
 */
export function readPlainElements(text: string, from: LineStart, into: IssStatement[], marks: Marks): LineStart {
  let { offset, line } = from;
  PLAIN_LINE.lastIndex = offset;
  for (let match = PLAIN_LINE.exec(text); match; match = PLAIN_LINE.exec(text)) {
    const value = Number(match[5]) || parseNumber(match[5]);
    if (value === undefined || !Number.isFinite(value)) break;
    const name = match[2];
    const pair = [match[3], match[4]];
    const kind = KINDS.get(name[0].toLowerCase());
    const statement: IssStatement = kind
      ? { kind, name, nodes: pair, value }
      : { kind: 'coupling', name, inductors: pair, value };
    into.push(statement);
    marks.mark(statement, { line: line++, column: match[1].length + 1 });
    offset = PLAIN_LINE.lastIndex;
  }
  return { offset, line };
}
