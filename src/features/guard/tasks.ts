/** A task is finished when Verus checks its body and it rests on no site, whatever waivers say. */
import { qualifiedName } from "../../syntax/outline/navigate.js";
import { quote } from "../holes/site.js";
import { at } from "../trust/model.js";
import { placeOf, type Change, type Located } from "./change.js";
import type { Dependence } from "./dependence.js";
import type { Edit } from "./edit.js";
import { keptExcerptOf } from "./excerpts.js";
import { describeSite, type IsReported } from "./holed-uses.js";
import { isUse } from "./holes.js";
import { describe } from "./wording.js";

export function unfinished(
  edit: Edit,
  dependence: Dependence | undefined,
  { file, item }: Located,
  isReported: IsReported,
): Change[] {
  const name = describe(file, item);
  const change = (message: string, help: string, offset?: number, detail?: "hole-used"): Change[] => {
    const token = offset === undefined ? item.nameToken : file.tokens.indexAt(offset);
    const after = keptExcerptOf(file, ...[item.nameToken, token].map((first) => ({ first, last: first })));
    return [{ kind: "unfinished", detail, message, help, item: qualifiedName(item), at: placeOf(file, token), after }];
  };
  if (item.body < 0) return change(`${name} has no body`, `write the body of ${name}`);
  if (!item.verified) return change(`${name} is not verified`, `have Verus verify ${name}`);
  const [node] = dependence?.nodesOf(edit.after.definitionOf(file, item)) ?? [];
  if (!dependence || node === undefined) return [];
  const own = dependence.sitesCovering(node).find((site) => !isUse(site));
  if (own) {
    const offset = dependence.sourceAt(own.path) === file ? own.start : undefined;
    return change(
      `${name} rests on ${describeSite(dependence, own)}`,
      `remove it, and write a body that meets the contract`,
      offset,
    );
  }
  const root = dependence.roots.of(node);
  if (!root) return [];
  const chain = dependence.roots.chainFrom(node);
  const steps = chain
    .map(({ to }) => at(dependence.graph.nodes, to))
    .filter(({ kind, name }) => kind !== "choice" && name !== "");
  const through = steps.slice(0, 3).map((step) => quote(step.name));
  const route = through.length > 0 ? `, through ${through.join(" and ")}` : "";
  const message = `${name} ${dependence.roots.isCertain(node) ? "rests" : "may rest"} on ${describeSite(dependence, root)}${route}`;
  const help = `do without ${through[0] ?? "it"}, or close that hole`;
  return change(message, help, chain[0]?.start ?? root.start, isReported(root) ? undefined : "hole-used");
}
