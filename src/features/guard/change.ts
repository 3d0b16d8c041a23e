import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range } from "../../syntax/tokens.js";
import type { Excerpt } from "./excerpts.js";

// prettier-ignore
export const CHANGE_KINDS = [
  "hole-added", "contract-changed", "spec-changed", "exec-changed", "item-removed", "unfinished",
] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** Parts of a kind that can be allowed on their own. */
export const CHANGE_DETAILS = ["hole-used", "item-added", "waiver-added"] as const;
export type ChangeDetail = (typeof CHANGE_DETAILS)[number];

export interface Place extends Range {
  readonly file: SourceFile;
}

/** An item with its file. */
export interface Located {
  readonly file: SourceFile;
  readonly item: Item;
}

/** Something other than proof text that differs. */
export interface Change {
  readonly kind: ChangeKind;
  readonly detail?: ChangeDetail | undefined;
  /** The part of a contract that differs, such as `requires`. */
  readonly clause?: string | undefined;
  readonly message: string;
  /** What to do so that it is no longer reported. */
  readonly help: string;
  /** Its path within the file; empty at file level. */
  readonly item: string;
  /** In the new version, unless the whole file is gone. */
  readonly at: Place;
  readonly before?: Excerpt | undefined;
  readonly after?: Excerpt | undefined;
  /** For `exec-changed`, the item of the new version whose meaning changed. Claims may depend on it. */
  readonly subject?: Located | undefined;
}

export function placeOf(file: SourceFile, first: number, last = first): Place {
  return { file, ...file.tokens.range(first, last) };
}
