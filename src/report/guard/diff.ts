import type { ExcerptLine } from "../../features/guard/excerpts.js";
import type { ReportedChange } from "./report.js";

export interface DiffRow extends ExcerptLine {
  readonly sign: "-" | "+" | " ";
}

/** The two excerpts as one diff. A kept line is shown once, with its number in the new version. */
export function diffRows({ before, after }: ReportedChange): DiffRow[] {
  const [olds, news] = [(before?.lines ?? []).toReversed(), (after?.lines ?? []).toReversed()];
  const rows: DiffRow[] = [];
  const takeChanged = (lines: ExcerptLine[], sign: DiffRow["sign"]): void => {
    for (let line = lines.at(-1); line && !line.isKept; line = lines.at(-1)) {
      rows.push({ ...line, sign });
      lines.pop();
    }
  };
  while (olds.length + news.length > 0) {
    takeChanged(olds, "-");
    takeChanged(news, "+");
    const [old, now] = [olds.pop(), news.pop()];
    const kept = now ?? old;
    if (kept) rows.push({ ...kept, sign: " " });
  }
  return rows;
}
