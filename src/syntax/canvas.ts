import type { Range, Tokens } from "./tokens.js";

interface Stroke extends Range {
  readonly lead: string;
}

/** Collects stretches of tokens to blank, and produces the text with its length and line ends unchanged. */
export class Canvas {
  private readonly strokes: Stroke[] = [];
  private readonly unread: Range[] = [];

  constructor(private readonly tokens: Tokens) {}

  blank(first: number, last = first): void {
    this.overwrite(first, last, "");
  }

  /** Blanks code that the Rust rules ought to have seen. */
  giveUp(first: number, last: number): void {
    this.blank(first, last);
    this.unread.push(this.tokens.range(first, last));
  }

  /** Blanks the tokens and writes `lead` at their start, if it fits in the first token. */
  overwrite(first: number, last: number, lead: string): void {
    if (last < first) return;
    const { start, end } = this.tokens.range(first, last);
    this.strokes.push({ start, end, lead: lead.length <= this.tokens.end(first) - start ? lead : "" });
  }

  finish(): { text: string; ranges: Range[]; unread: Range[] } {
    const { source } = this.tokens;
    const ranges: Range[] = [];
    const pieces: string[] = [];
    let done = 0;
    for (const stroke of this.strokes.sort((a, b) => a.start - b.start || b.end - a.end)) {
      if (stroke.end <= done) continue;
      const start = Math.max(stroke.start, done);
      const lead = start === stroke.start ? stroke.lead : "";
      pieces.push(source.slice(done, start), lead, spacesFor(source.slice(start + lead.length, stroke.end)));
      ranges.push({ start, end: stroke.end });
      done = stroke.end;
    }
    pieces.push(source.slice(done));
    return { text: pieces.join(""), ranges, unread: this.unread };
  }
}

function spacesFor(text: string): string {
  return text.replace(/[^\r\n]+/g, (run) => " ".repeat(run.length));
}
