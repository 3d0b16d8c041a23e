export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Converts between offsets and lines. Lines and columns start at 1; columns are UTF-16 units. */
export class Lines {
  private readonly starts = [0];
  /** Most questions are about the line of the one before. */
  private latest = 1;

  constructor(private readonly source: string) {
    for (let at = source.indexOf("\n"); at >= 0; at = source.indexOf("\n", at + 1)) this.starts.push(at + 1);
  }

  /** Physical lines: a final line end starts no new one. */
  get count(): number {
    return this.starts.length - Number(this.starts.at(-1) === this.source.length);
  }

  lineOf(offset: number): number {
    const { starts, latest } = this;
    if (latest < starts.length && offset >= (starts[latest - 1] ?? 0) && offset < (starts[latest] ?? 0)) return latest;
    let low = 1;
    let high = starts.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return (this.latest = low);
  }

  position(offset: number): Position {
    const line = this.lineOf(offset);
    return { line, column: offset - this.start(line) + 1 };
  }

  start(line: number): number {
    return this.starts[line - 1] ?? this.source.length;
  }

  /** The offset of the line's end, before its CR or LF. */
  end(line: number): number {
    const next = this.starts[line];
    if (next === undefined) return this.source.length;
    return this.source[next - 2] === "\r" ? next - 2 : next - 1;
  }

  text(line: number): string {
    return this.source.slice(this.start(line), this.end(line));
  }
}
