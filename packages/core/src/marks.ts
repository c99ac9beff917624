/** The lines, counted from 1, that hold one statement. */
export interface Span {
  line: number;
  /** The last line of a statement that is continued. */
  endLine?: number;
  column?: number;
}

interface Entry {
  fields?: Map<string | number, Span>;
  rows?: { lines: ArrayLike<number>; endLines?: ArrayLike<number> };
}

/** Where each part of a parsed document stands in its source, kept beside the document so that it stays plain data. */
export class Marks {
  private readonly spans = new Map<object, Span>();
  private readonly entries = new Map<object, Entry>();

  /** Marks the statement that opens `owner` (a pin's row, a model's keyword line), not all that belongs to it. */
  mark(owner: object, span: Span): void {
    this.spans.set(owner, span);
  }

  /** Marks a statement that has no object of its own, such as a subparameter. */
  markField(owner: object, key: string | number, span: Span): void {
    (this.entry(owner).fields ??= new Map()).set(key, span);
  }

  /** Marks the rows of a table in one step: row `i` is then found under the key `i`. */
  markRows(owner: object, lines: ArrayLike<number>, endLines?: ArrayLike<number>): void {
    this.entry(owner).rows = { lines, endLines };
  }

  find(owner: object, key?: string | number): Span | undefined {
    if (key === undefined) return this.spans.get(owner);
    const entry = this.entries.get(owner);
    if (typeof key === 'number' && entry?.rows && key < entry.rows.lines.length) {
      return { line: entry.rows.lines[key], endLine: entry.rows.endLines?.[key] };
    }
    return entry?.fields?.get(key);
  }

  private entry(owner: object): Entry {
    let entry = this.entries.get(owner);
    if (!entry) this.entries.set(owner, (entry = {}));
    return entry;
  }
}
