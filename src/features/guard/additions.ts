/** New items. Lemmas and spec helpers are proof text; whatever else is new can change the program or its meaning. */
import { hasMeta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import { typePath } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import { quote } from "../holes/site.js";
import { significantMetas, waivesProof } from "../comparison/attributes.js";
import { excerptOf, placeOf, type Change } from "./change.js";
import type { Comparison } from "./comparison.js";
import { describe, headerOf } from "./items.js";
import { members } from "./pairing.js";
import { isLemma, isMacro } from "./parts.js";

type Objection = Pick<Change, "kind" | "detail" | "message">;

// prettier-ignore
const HELPER_ATTRIBUTES = new Set([
  "cfg", "derive", "is_variant", "macro_export", "macro_use", "verus_spec", "verifier::spec", "verifier::proof", "inductive",
  "verifier::reject_recursive_types", "verifier::accept_recursive_types",
  "verifier::reject_recursive_types_in_ground_variants",
]);

export function additions(comparison: Comparison, file: SourceFile, items: readonly Item[]): Change[] {
  return items.flatMap((item) => {
    const objection = objectionTo(comparison, file, item);
    if (!objection) return isMacro(item) ? [] : additions(comparison, file, members(item.children));
    const after = excerptOf(file, headerOf(file, item));
    return [{ ...objection, item: qualifiedName(item), at: placeOf(file, item.nameToken), after }];
  });
}

function objectionTo(comparison: Comparison, file: SourceFile, item: Item): Objection | undefined {
  const name = describe(file, item);
  if (hasMeta(item.attributes, "verifier::type_invariant"))
    return { kind: "spec-changed", message: `the new type invariant ${name} limits which values contracts cover` };
  const inherited = item.parent && !comparison.isNew(item.parent) && memberObjection(item, item.parent, name);
  if (inherited) return inherited;
  const own = objectionByKind(comparison, file, item, name);
  if (own) return own;
  const attributes = [...item.attributes, ...(item.wrapper?.attributes ?? [])];
  const unknown = significantMetas(file.tokens, attributes).find(
    (meta) => !HELPER_ATTRIBUTES.has(meta.name) && !waivesProof(meta),
  );
  return (
    unknown && added(`${name} is new and has the attribute ${quote(unknown.name)}, which is not known to be harmless`)
  );
}

function added(message: string): Objection {
  return { kind: "exec-changed", detail: "item-added", message };
}

/** A new member of something that the old version has. */
function memberObjection(item: Item, parent: Item, name: string): Objection | undefined {
  if (parent.kind === "state-machine" && !isLemma(item)) {
    const isHelper = item.kind === "fn" && !hasMeta(item.attributes, "invariant");
    return isHelper ? undefined : { kind: "spec-changed", message: `${name} is a new part of the state machine` };
  }
  if (parent.kind === "trait" && item.body < 0 && !item.value)
    return { kind: "contract-changed", message: `${name} is a new demand on every impl of the trait` };
  if (parent.kind === "impl" && parent.target && !isLemma(item)) {
    const kind = item.mode === "exec" ? "exec-changed" : "spec-changed";
    return { kind, message: `${name} now overrides the trait's default` };
  }
  return undefined;
}

function objectionByKind(comparison: Comparison, file: SourceFile, item: Item, name: string): Objection | undefined {
  switch (item.kind) {
    case "fn":
      if (item.mode === "exec") return added(`${name} is a new exec function`);
      if (!isLemma(item)) return undefined;
      if (item.body < 0 && item.parent?.kind !== "trait" && !item.modifiers.includes("axiom"))
        return { kind: "hole-added", message: `the new lemma ${name} has no proof` };
      return item.verified ? undefined : { kind: "hole-added", message: `the new lemma ${name} is not verified` };
    case "const":
    case "static":
      return item.mode === "exec" ? added(`${name} is a new exec constant`) : undefined;
    case "struct":
    case "enum":
    case "union":
      return item.mode === "exec" ? added(`${name} is a new type that is neither ghost nor tracked`) : undefined;
    case "impl":
      return implObjection(comparison, file, item, name);
    case "mod":
      if (item.body >= 0 || comparison.comparesModule(file, item)) return undefined;
      return { kind: "hole-added", message: `the file of the new module ${name} is not among those compared` };
    case "macro-rules": {
      const declares = item.children.some(({ kind }) => kind !== "use" && kind !== "broadcast-use");
      return declares ? added(`the new macro ${name} declares items`) : undefined;
    }
    case "macro-call":
      return added(`${name} is a new macro call, which may declare anything`);
    case "extern-crate":
      return AMBIENT_CRATES.has(item.name) ? undefined : added(`${name} is a new crate`);
    case "extern-block":
      return added("this `extern` block is new");
    case "state-machine":
      return { kind: "spec-changed", detail: "item-added", message: `${name} is a new state machine` };
    default:
      return undefined;
  }
}

/** Old code cannot depend on an impl whose trait or type is new. */
function implObjection(comparison: Comparison, file: SourceFile, impl: Item, name: string): Objection | undefined {
  const isNew = (type: Span | undefined): boolean =>
    type !== undefined && comparison.namesNewType(file, type.first, typePath(file.tokens, type));
  if (isNew(impl.target) || isNew(impl.type)) return undefined;
  const isGhost = impl.children.some(({ mode }) => mode !== "exec");
  return {
    kind: isGhost ? "spec-changed" : "exec-changed",
    message: `the new ${name} can change what existing calls and operators mean`,
  };
}
