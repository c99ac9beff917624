import { LineCursor, type SourceText } from '@sigkit/core/internal';
import { parseNumber } from '../numbers.js';
import type { LineStart } from './plain-elements.js';

/** A comment line, or a statement with its continuation lines joined and its comments removed. */
export interface LogicalLine {
  isComment: boolean;
  text: string;
  line: number;
  endLine: number;
  column: number;
  /** Whether a name such as `$N_0001` has been changed to `_N_0001`. */
  hasPspiceNodes?: boolean;
  /** Where each continuation line starts in `text`. */
  pieces?: { offset: number; line: number; column: number }[];
}

export interface LineListener {
  statement(line: LogicalLine): void;
  /** A comment that follows a statement on its line, from its first character, and where in the line it starts. */
  trailingComment(text: string, line: number, index: number): void;
  /** May take whole statements from here on by itself. Gives the first line that it has left. */
  readAhead?(from: LineStart): LineStart;
}

/** What the search for a comment carries from one line of a statement to the next. */
interface Nesting {
  quote: string;
  depth: number;
}

const NEEDS_SCAN = /[$;*'"`{}()]/;

/** Whether the `*` at an index multiplies, as in `.param a = b * 2`: one blank on each side, and then an expression. */
function multiplies(text: string, at: number): boolean {
  if (!/^[^\s'"}] \* \S/.test(text.slice(Math.max(0, at - 2), at + 3))) return false;
  const [factor] = text.slice(at + 2, at + 200).split(/[$;]|\s\*|[\s,]+\w+\s*=/, 1);
  // Only its start is judged, since it may go on in the next line.
  return /^[\w.({+-]/.test(factor) && !/^[\w.]+[,:]|\w\s+\w/.test(factor);
}

function commentStart(text: string, nesting: Nesting, inParam: boolean): number {
  if (!NEEDS_SCAN.test(text)) return text.length;
  let tokenStart = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (nesting.quote) {
      if (character === nesting.quote) [nesting.quote, tokenStart] = ['', at + 1];
    } else if (character === ';') return at;
    else if (character === '$') {
      // Inside a name it is a letter like any other.
      if (at === tokenStart || (at - tokenStart < 40 && parseNumber(text.slice(tokenStart, at)) !== undefined))
        return at;
    } else if (character === '*') {
      const apart = at === 0 || text[at - 1] <= ' ';
      if (apart && nesting.depth <= 0 && !(inParam && multiplies(text, at))) return at;
    } else if (character === "'" || character === '"') nesting.quote = character;
    else if (character === '`' && text[at - 1] === '(') nesting.quote = "'";
    else if (character <= ' ' || ',=(){}'.includes(character)) {
      if (character === '(' || character === '{') nesting.depth++;
      else if (character === ')' || character === '}') nesting.depth--;
      tokenStart = at + 1;
    }
  }
  return text.length;
}

/** PSpice names its nodes `$N_0001`. That would start a comment, so the `$` becomes `_` where no comment has begun. */
function withPspiceNodes(text: string, nesting: Nesting): string {
  if (!text.includes('$N_')) return text;
  const changed = text.replace(/(?<![^\s,(])\$(?=N_\d{4}(?![^\s,)]))/g, '_');
  const end = commentStart(changed, { ...nesting }, false);
  return changed.slice(0, end) + text.slice(end);
}

/** Splits a netlist into comments and statements. Comment lines between continuation lines belong to neither. */
export function splitLines(source: SourceText, listener: LineListener, skipFirstLine = false): void {
  const cursor = new LineCursor(source, { start: 0, end: source.codes.length, firstLine: 1, commentCode: -1 });
  const nesting: Nesting = { quote: '', depth: 0 };
  let open: LogicalLine | undefined;
  let inParam = false;
  /** What joins the next line to a line that ended in a backslash. */
  let joint: string | undefined;
  let comments: LogicalLine[] = [];
  const flush = (): void => {
    if (open) listener.statement(open);
    if (comments.length === 0) return;
    for (const comment of comments) listener.statement(comment);
    comments = [];
  };

  if (skipFirstLine) cursor.nextLine();
  while (cursor.next()) {
    const { line, column } = cursor;
    const whole = cursor.text();
    if (whole[0] === '*' || whole[0] === '$' || whole[0] === ';') {
      if (whole[0] === ';') listener.trailingComment(whole, line, column - 1);
      const text = whole.slice(whole[1] === ' ' ? 2 : 1);
      comments.push({ isComment: true, text, line, endLine: line, column });
      continue;
    }

    const continued = whole[0] === '+' || joint !== undefined ? open : undefined;
    if (!continued) {
      flush();
      const next = listener.readAhead?.({ offset: cursor.lineStart, line });
      if (next && next.line > line) {
        cursor.nextStart = next.offset;
        cursor.line = next.line - 1;
        open = undefined;
        continue;
      }
      [nesting.quote, nesting.depth] = ['', 0];
      inParam = whole[0] === '.' && /^\.(param|func)/i.test(whole);
    }
    const skipped = continued && whole[0] === '+' && joint === undefined ? 1 : 0;
    const written = skipped ? whole.slice(1) : whole;
    const body = withPspiceNodes(written, nesting);
    const end = commentStart(body, nesting, inParam);
    if (end < body.length) listener.trailingComment(body.slice(end), line, column - 1 + skipped + end);
    let text = body.slice(0, end).trim();
    const glue = joint ?? ' ';
    joint = text.endsWith('\\\\') ? '' : text.endsWith('\\') ? ' ' : undefined;
    if (joint === '' && text.at(-3) === ' ' && !nesting.quote) joint = ' ';
    if (joint !== undefined) text = text.slice(0, text.endsWith('\\\\') ? -2 : -1).trimEnd();

    if (continued) {
      const indent = body.length - body.trimStart().length;
      const offset = continued.text.length + glue.length;
      (continued.pieces ??= []).push({ offset, line, column: column + skipped + indent });
      if (text !== '') continued.text += glue + text;
      continued.endLine = line;
      comments = [];
    } else open = { isComment: false, text, line, endLine: line, column };
    if (open && body !== written) open.hasPspiceNodes = true;
  }
  flush();
}

/** The line and column of an offset into a statement's text. */
export function positionIn(statement: LogicalLine, offset = 0): { line: number; column: number } {
  let piece = { offset: 0, line: statement.line, column: statement.column };
  for (const next of statement.pieces ?? []) if (next.offset <= offset) piece = next;
  return { line: piece.line, column: piece.column + offset - piece.offset };
}

/** Where the comment starts on each line that has one after a statement. */
export function trailingComments(source: SourceText): Map<number, number> {
  const starts = new Map<number, number>();
  splitLines(source, { statement: () => undefined, trailingComment: (_, line, index) => starts.set(line, index) });
  return starts;
}
