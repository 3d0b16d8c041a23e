/** The runs of imports that may be sorted among themselves without changing what a comment refers to. */
import {
  commentKind,
  commentsWithin,
  hasMeta,
  waiverStarts,
  type Range,
  type SourceFile,
} from "../../../src/rule-api.js";
import { areNeighbours, endOf, layoutOf, stretches, usesOf, type Statement, type Use } from "./statements.js";

export interface Run {
  readonly statements: readonly Statement[];
  /** The start of the first statement with the comments that move with it. */
  readonly start: number;
  /** Whether it is one block under a comment about all of it. */
  readonly isHeaded: boolean;
}

function isMovable({ item }: Use): boolean {
  return !hasMeta(item.attributes, "macro_use") && !hasMeta(item.attributes, "rustfmt::skip");
}

/** Only those with two imports or more. */
export function runsOf(file: SourceFile): Run[] {
  const layout = file.shared(layoutOf);
  /** Docs and waivers belong to one import, and so does all that follows them. */
  const isBound = (comment: Range): boolean =>
    commentKind(file.text, comment) === "outer-doc" || file.shared(waiverStarts).has(comment.start);
  const hasRemark = ({ leading: [comment] }: Statement): boolean => comment !== undefined && !isBound(comment);
  const startOf = ({ leading, start }: Statement): number => leading[0]?.start ?? start;
  const continuesBlock = (a: Statement, b: Statement): boolean =>
    !hasRemark(b) && layout.lineBreaks(endOf(a), startOf(b)) <= 1;
  const isHeaded = (block: readonly Statement[]): boolean => block.length > 1 && hasRemark(block[0] as Statement);
  const joins = (a: readonly Statement[], b: readonly Statement[]): boolean => {
    const between = { start: endOf(a.at(-1) as Statement), end: startOf(b[0] as Statement) };
    return !isHeaded(a) && !isHeaded(b) && commentsWithin(file, between).length === 0;
  };

  return stretches(file.shared(usesOf).filter(isMovable), areNeighbours)
    .flatMap((uses) =>
      stretches(
        stretches(
          uses.map(({ statement }) => statement),
          continuesBlock,
        ),
        joins,
      ),
    )
    .flatMap((blocks) => {
      const statements = blocks.flat();
      const [first, second] = statements;
      if (!first || !second) return [];
      const headed = isHeaded(blocks[0] ?? []);
      const start = headed ? (first.leading.find(isBound)?.start ?? first.start) : startOf(first);
      return { statements, start, isHeaded: headed };
    });
}
