/** The outline as plain data, for showing. */
import type { ItemKind, Mode } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";

export interface OutlineEntry {
  readonly kind: ItemKind;
  readonly name: string;
  /** Its path within the file. */
  readonly item: string;
  readonly line: number;
  readonly column: number;
  readonly depth: number;
  readonly mode: Mode;
  readonly verified: boolean;
  /** The trait of a trait impl. */
  readonly trait: string | undefined;
  readonly clauses: readonly string[];
}

export function outlineEntries({ tokens, outline, lines }: SourceFile): OutlineEntry[] {
  return outline.items
    .filter(({ name }) => name !== "")
    .map((item) => {
      let depth = 0;
      for (let parent = item.parent; parent; parent = parent.parent) depth++;
      const { kind, name, mode, verified } = item;
      const trait = kind === "impl" && item.target ? tokens.display(item.target) : undefined;
      const clauses = item.clauses.map(({ keyword }) => keyword);
      return {
        kind,
        name,
        item: qualifiedName(item),
        ...lines.position(tokens.start(item.nameToken)),
        depth,
        mode,
        verified,
        trait,
        clauses,
      };
    });
}
