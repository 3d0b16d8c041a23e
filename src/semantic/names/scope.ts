/** The names that one module or block declares and imports. */
import { boundName, type ImportLeaf } from "../use-trees.js";
import { append } from "../../common/append.js";
import type { SymbolRecord } from "../symbols/symbol.js";
import { scopeMembers, type Definition } from "./definitions.js";
import type { Module } from "./module-tree.js";
import type { Resolution } from "./resolution.js";

export type Namespace = "type" | "value" | "macro";

export interface Import {
  /** The `use` or `extern crate` item. */
  readonly item: Definition;
  readonly leaf: ImportLeaf;
  readonly scope: Scope;
}

export class Scope {
  readonly declared = new Map<string, Definition[]>();
  readonly imported = new Map<string, Import[]>();
  /** `use Trait as _` */
  readonly unnamed: Import[] = [];
  readonly globs: Import[] = [];
  /** Item-level macro calls, which may declare more. */
  readonly macroCalls: Definition[] = [];
  /** What names have been found to mean here, globs included. */
  readonly answers: Record<Namespace, Map<string, Resolution>> = {
    type: new Map(),
    value: new Map(),
    macro: new Map(),
  };

  constructor(
    readonly module: Module,
    /** For a block, the scope around it. A module sees nothing of its parent. */
    readonly outer: Scope | undefined,
    items: readonly Definition[],
  ) {
    for (const item of scopeMembers(items)) {
      const { kind, name, leaves = [] } = item.symbol;
      if (kind === "macro-call") this.macroCalls.push(item);
      else if (kind === "use" || kind === "extern-crate")
        for (const leaf of leaves) this.addImport({ item, leaf, scope: this });
      else if (kind !== "impl" && name !== "") append(this.declared, name, item);
    }
  }

  private addImport(entry: Import): void {
    const name = boundName(entry.leaf);
    if (name !== undefined) append(this.imported, name, entry);
    else (entry.leaf.form === "glob" ? this.globs : this.unnamed).push(entry);
  }
}

export function isInNamespace({ kind, isConstructor }: SymbolRecord, namespace: Namespace): boolean {
  switch (kind) {
    case "fn":
    case "const":
    case "static":
    case "broadcast-group":
      return namespace === "value";
    case "macro-rules":
      return namespace === "macro";
    case "struct":
      return namespace === "type" || (namespace === "value" && isConstructor === true);
    case "assume-specification":
      return false;
    default:
      return namespace === "type";
  }
}

export function isPrivate({ symbol }: Definition): boolean {
  return symbol.visibility === "" || symbol.visibility === "pub(self)";
}

/** Whether code in `viewer` may name something that `owner` declares with this visibility. */
export function isVisible(visibility: string, owner: Module, viewer: Module): boolean {
  if (visibility === "pub") return true;
  if (visibility === "" || visibility === "pub(self)") return viewer.isWithin(owner);
  if (viewer.crate !== owner.crate) return viewer.crate.host === owner.crate;
  if (visibility === "pub(crate)") return true;
  const segments = visibility.replace(/^pub\((?:in\s*)?|\)$/g, "").split("::");
  const isRelative = segments[0] === "super" || segments[0] === "self";
  const depth = isRelative
    ? owner.path.length - segments.filter((segment) => segment === "super").length
    : segments.filter((segment) => segment !== "crate" && segment !== "").length + 1;
  let limit = owner;
  while (limit.parent && limit.path.length > depth) limit = limit.parent;
  return viewer.isWithin(limit);
}
