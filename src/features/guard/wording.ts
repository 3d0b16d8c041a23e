/** How messages name and show an item. */
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import { quote } from "../holes/site.js";

export function describe(file: SourceFile, item: Item): string {
  if (item.kind === "impl" && item.target) return quote(`impl ${file.display(item.target)} for ${item.name}`);
  return quote(item.name === "" ? item.kind : qualifiedName(item));
}

/** An item with its contract and without its body. The fields of a type belong to it. */
export function headerOf({ kind, first, last, body, value, nameToken }: Item): Span {
  if (kind === "state-machine" || kind === "transition") return { first, last: nameToken };
  const hasFields = kind === "struct" || kind === "enum" || kind === "union" || kind === "broadcast-group";
  return { first, last: hasFields ? last : (value?.first ?? (body < 0 ? last + 1 : body)) - 1 };
}

/** Up to three pieces of code, quoted. */
export function quoteAll(file: SourceFile, spans: readonly Span[]): string {
  const quoted = spans.slice(0, 3).map((span) => quote(file.display(span).replace(/,$/, "")));
  return quoted.join(", ") + (spans.length > 3 ? ` and ${spans.length - 3} more` : "");
}
