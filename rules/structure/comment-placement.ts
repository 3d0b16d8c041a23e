import * as v from "valibot";
import {
  commentKind,
  fileRule,
  isCrateRoot,
  isInsideItem,
  itemOpenedBy,
  ownLineStart,
  waiverStarts,
  type CommentKind,
  type Range,
  type SourceFile,
} from "../../src/rule-api.js";

/** Comments of one kind on consecutive lines of their own. */
interface Paragraph {
  readonly kind: CommentKind;
  readonly opening: Range;
  end: number;
}

const BODY_OWNERS = new Set(["fn", "impl", "trait"]);

export default fileRule({
  id: "comment-placement",
  group: "structure",
  house: true,
  summary: "A comment outside the file's module, or at the top of a body, where a doc comment belongs.",
  explanation: `What describes a file or an item should be its documentation. The rule reports a plain comment outside every item; a doc comment below the end of the file's \`pub mod\`, unless the file is a crate root or the comment documents another module; and any comment but \`///\` as the first thing in the body of a function, impl or trait.

Comments on consecutive lines are one finding. Comments after code on the same line and waivers are exempt.`,
  help: "make it a doc comment on what it describes",
  example: {
    bad: "pub fn double(n: u32) -> u32 {\n    // Takes constant time.\n    2 * n\n}",
    good: "/// Takes constant time.\npub fn double(n: u32) -> u32 {\n    2 * n\n}",
  },
  options: {
    "exempt-phrases": v.optional(
      v.pipe(v.array(v.string()), v.description("A comment that holds one of these may stand anywhere.")),
      ["Copyright", "SPDX-License-Identifier", "SAFETY:"],
    ),
  },
  check({ file, place, options, report }) {
    const { text, outline, lines } = file;
    const modules = outline.roots.filter(
      ({ kind, visibility, body }) => kind === "mod" && visibility === "pub" && body >= 0,
    );
    const module = isCrateRoot(place) ? undefined : modules[0];
    const faultOf = ({ kind, opening }: Paragraph): string | undefined => {
      const opened = itemOpenedBy(file, opening);
      if (opened && BODY_OWNERS.has(opened.kind) && kind !== "outer-doc")
        return `this comment opens the body of ${opened.kind === "impl" ? "an impl" : `\`${opened.name}\``}`;
      if (isInsideItem(file, opening)) return undefined;
      const documentsModule = kind === "outer-doc" && file.itemAt(opening.end)?.kind === "mod";
      if (module && opening.start >= file.rangeOf(module).end && !documentsModule)
        return `this comment comes after the module \`${module.name}\``;
      if (kind !== "plain") return undefined;
      return module
        ? `this plain comment comes before the module \`${module.name}\``
        : "this plain comment is outside every item";
    };
    for (const paragraph of paragraphsOf(file)) {
      const message = faultOf(paragraph);
      if (message === undefined) continue;
      const { start, end } = paragraph.opening;
      const content = text.slice(start, paragraph.end);
      if (options["exempt-phrases"].some((phrase) => content.includes(phrase))) continue;
      report({ start, end: Math.min(end, lines.end(lines.lineOf(start))), message });
    }
  },
});

function paragraphsOf(file: SourceFile): Paragraph[] {
  const { text } = file;
  const paragraphs: Paragraph[] = [];
  for (const comment of file.comments) {
    const kind = commentKind(text, comment);
    const lineStart = ownLineStart(text, comment.start);
    if (lineStart === undefined || kind === "shebang" || file.shared(waiverStarts).has(comment.start)) continue;
    const previous = paragraphs.at(-1);
    if (previous?.kind === kind && text.indexOf("\n", previous.end) + 1 === lineStart) previous.end = comment.end;
    else paragraphs.push({ kind, opening: comment, end: comment.end });
  }
  return paragraphs;
}
