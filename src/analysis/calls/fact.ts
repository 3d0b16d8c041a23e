import type { ItemKind } from "../../syntax/outline/model.js";
import { readPath } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { readUseTree } from "../../syntax/use-tree.js";
import type { Fact } from "../codebase.js";
import { ItemReader } from "./items.js";
import { ANY_COUNT, OPAQUE, Op, StepWriter, type FileSteps } from "./steps.js";

/** What the call graph stands on, beside the symbols. */
export const callsFact: Fact<FileSteps> = { name: "calls", collect: collectSteps };

// prettier-ignore
const HOLDS_CODE = new Set<ItemKind>([
  "fn", "const", "static", "macro-rules", "macro-call", "assume-specification", "transition",
]);

function collectSteps(file: SourceFile): FileSteps {
  const { tokens, outline } = file;
  const writer = new StepWriter(file);
  const reader = new ItemReader(file, writer);
  for (const item of outline.items) {
    writer.context = item.mode;
    writer.flags = 0;
    if (item.kind === "macro-call") {
      const path = readPath(tokens, item.head, "expression").segments.join("::");
      writer.add(Op.macro, OPAQUE, path, ANY_COUNT, item.nameToken);
    } else if (item.kind === "broadcast-use" || item.kind === "broadcast-group") {
      writer.context = "proof";
      for (const { path, last } of readUseTree(tokens, item.target ?? tokens.inside(item.body))) {
        writer.add(Op.broadcast, OPAQUE, path.join("::"), ANY_COUNT, last);
      }
    }
    if (HOLDS_CODE.has(item.kind)) reader.readItem(item);
    writer.endItem();
  }
  return writer.finish();
}
