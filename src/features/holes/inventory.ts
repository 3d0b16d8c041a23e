/** One file's share of the `holes` report. */
import { hasMeta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { findSites } from "./find.js";
import { siteRecords, type SiteRecord } from "./records.js";

export interface HoleInventory {
  readonly sites: SiteRecord[];
  /** Proof functions with a body and no site of their own. Axioms are in neither count. */
  readonly cleanProofs: number;
  readonly holedProofs: number;
  readonly opaque: number;
  readonly uninterp: number;
}

export function takeHoleInventory(file: SourceFile): HoleInventory {
  const holed = new Set<Item>();
  for (const site of file.shared(findSites)) {
    for (let item = site.item; item; item = item.parent) holed.add(item);
  }
  const inventory = { sites: siteRecords(file), cleanProofs: 0, holedProofs: 0, opaque: 0, uninterp: 0 };
  for (const item of file.outline.items) {
    if (item.kind !== "fn" && item.kind !== "const") continue;
    if (item.modifiers.includes("uninterp")) inventory.uninterp++;
    if (hasMeta(item.attributes, "verifier::opaque") || hasMeta(item.attributes, "verifier::opaque_outside_module"))
      inventory.opaque++;
    if (item.mode !== "proof" || item.modifiers.includes("axiom")) continue;
    if (holed.has(item)) inventory.holedProofs++;
    else if (item.body >= 0) inventory.cleanProofs++;
  }
  return inventory;
}
