/** New items. Lemmas and spec helpers are proof text; whatever else is new can change the program or its meaning. */
import { lastNameOf } from "../../semantic/expressions.js";
import { implsOf } from "../../semantic/names/impls.js";
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import { hasMeta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { significantMetas, waivesProof } from "../comparison/attributes.js";
import { members } from "../comparison/pairing.js";
import { isInherentImpl, isLemma } from "../comparison/parts.js";
import { quote } from "../holes/site.js";
import { placeOf, type Change } from "./change.js";
import { calleesOf } from "./dependence.js";
import type { Edit } from "./edit.js";
import { excerptOf } from "./excerpts.js";
import { describe, headerOf } from "./wording.js";

type Objection = Pick<Change, "kind" | "detail" | "message">;

// prettier-ignore
const HELPER_ATTRIBUTES = new Set([
  "cfg", "derive", "repr", "test", "is_variant", "macro_export", "macro_use", "verus_spec", "verifier::spec", "verifier::proof",
  "inductive", "verifier::prophetic", "verifier::when_used_as_spec", "verifier::allow_in_spec", "verifier::type_invariant",
  "verifier::reject_recursive_types", "verifier::accept_recursive_types", "verifier::reject_recursive_types_in_ground_variants",
]);

/** `isCovered` holds inside an item that was reported, where only a graver objection adds anything. */
export function additions(edit: Edit, file: SourceFile, items: readonly Item[], isCovered = false): Change[] {
  return items.flatMap((item) => {
    const found = edit.isIgnored(item) ? undefined : objectionTo(edit, file, item);
    const objection = isCovered && found?.detail === "item-added" ? undefined : found;
    const inner = additions(edit, file, members(item.children), isCovered || objection !== undefined);
    if (!objection) return inner;
    const help = `remove ${describe(file, item)}`;
    const shown = { at: placeOf(file, item.nameToken), after: excerptOf(file, headerOf(item)) };
    const own: Change = { ...objection, help, item: qualifiedName(item), subject: { file, item }, ...shown };
    return [own, ...inner.filter(({ kind }) => kind !== own.kind || own.detail !== undefined)];
  });
}

function objectionTo(edit: Edit, file: SourceFile, item: Item): Objection | undefined {
  const name = describe(file, item);
  if (hasMeta(item.attributes, "verifier::type_invariant") && !isOwnInvariant(edit, file, item))
    return { kind: "spec-changed", message: `the new type invariant ${name} limits which values contracts cover` };
  const inherited = item.parent && !edit.isNew(item.parent) ? memberObjection(item, item.parent, name) : undefined;
  const attributes = [...item.attributes, ...(item.wrapper?.attributes ?? [])];
  const unknown = significantMetas(file.tokens, attributes).find(
    (meta) => !HELPER_ATTRIBUTES.has(meta.name) && !waivesProof(meta),
  );
  const oddity =
    unknown && added(`${name} is new and has the attribute ${quote(unknown.name)}, which is not known to be harmless`);
  return inherited ?? objectionByKind(edit, file, item, name) ?? oddity;
}

/** An invariant is about the type of its parameter, whichever impl it stands in. */
function isOwnInvariant(edit: Edit, file: SourceFile, { node, parent }: Item): boolean {
  const [parameter] = node?.kind === "fn" ? (node.parameters?.parameters ?? []) : [];
  // Only `self` needs no type.
  return parameter !== undefined && !parameter.type && isInherentImpl(parent) && isForNewType(edit, file, parent);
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

function objectionByKind(edit: Edit, file: SourceFile, item: Item, name: string): Objection | undefined {
  const ifExec = (message: string): Objection | undefined =>
    item.mode === "exec" && !edit.hasTasks ? added(message) : undefined;
  switch (item.kind) {
    case "fn":
      if (!isLemma(item) || item.inMacro) return ifExec(`${name} is a new exec function`);
      if (item.body < 0 && item.parent?.kind !== "trait" && !item.modifiers.includes("axiom"))
        return { kind: "hole-added", message: `the new lemma ${name} has no proof` };
      return item.verified ? undefined : { kind: "hole-added", message: `the new lemma ${name} is not verified` };
    case "const":
    case "static":
      return ifExec(`${name} is a new exec constant`);
    case "struct":
    case "enum":
    case "union":
      return ifExec(`${name} is a new type that is neither ghost nor tracked`);
    case "impl":
      return implObjection(edit, file, item, name);
    case "mod":
      if (item.body >= 0 || edit.comparesModule(file, item)) return undefined;
      return { kind: "hole-added", message: `the file of the new module ${name} is not among those compared` };
    case "macro-rules": {
      const declares = item.children.some(({ kind }) => kind !== "use" && kind !== "broadcast-use");
      return declares ? added(`the new macro ${name} declares items`) : undefined;
    }
    case "macro-call":
      if (declaresUncheckedImpl(edit, file, item))
        return { kind: "hole-added", message: `${name} declares an impl that is not verified` };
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

function implObjection(edit: Edit, file: SourceFile, impl: Item, name: string): Objection | undefined {
  if (isUncheckedImpl(edit, file, impl))
    return {
      kind: "hole-added",
      message: `the new ${name} is not verified, so it is trusted to meet the trait's contracts`,
    };
  if (impl.verified && impl.modifiers.includes("unsafe"))
    return { kind: "hole-added", message: `the new ${name} is unsafe, and Verus takes its promise on trust` };
  // Old code cannot depend on an impl whose trait or type is new.
  if (isForNewType(edit, file, impl)) return undefined;
  const isGhost = impl.children.some(({ mode }) => mode !== "exec");
  return {
    kind: isGhost ? "spec-changed" : "exec-changed",
    message: `the new ${name} can change what existing calls and operators mean`,
  };
}

function declaresUncheckedImpl(edit: Edit, file: SourceFile, call: Item): boolean {
  const macros = (edit.after.callsIn(file, call).get(call.name) ?? []).flatMap(calleesOf);
  return macros.some((macro) =>
    edit.after.itemOf(macro)?.children.some((item) => isUncheckedImpl(edit, edit.after.sourceOf(macro.file), item)),
  );
}

function resolvedImpl({ after }: Edit, file: SourceFile, impl: Item) {
  const definition = after.definitionOf(file, impl);
  return definition && after.codebase.shared(implsOf).of(definition);
}

/** Whether an impl's type or trait is new. */
export function isForNewType(edit: Edit, file: SourceFile, impl: Item): boolean {
  const resolved = resolvedImpl(edit, file, impl);
  return [resolved?.type, resolved?.trait].some((each) => each !== undefined && edit.isNewType(each));
}

/** No contract speaks of these. */
const FORMATTING_TRAITS = /^(?:Debug|Display|Error|Binary|Octal|(?:Lower|Upper)(?:Hex|Exp)|Pointer)$/;

/** Whether verified code may rely on an impl that Verus does not see. One marked `external` is a site of its own. */
export function isUncheckedImpl(edit: Edit, file: SourceFile, impl: Item | undefined): boolean {
  if (impl?.kind !== "impl" || !impl.target || hasMeta(impl.attributes, "verifier::external")) return false;
  if (impl.verified) return false;
  const { type, trait } = resolvedImpl(edit, file, impl) ?? {};
  if (trait?.status === "local") return trait.definitions.some(({ symbol }) => symbol.verified);
  const name =
    impl.node?.kind === "impl" && impl.node.trait?.kind === "trait-bound"
      ? lastNameOf(impl.node.trait.trait)
      : undefined;
  if (FORMATTING_TRAITS.test(name ?? "")) return false;
  if (type?.status === "local") return type.definitions.some(({ symbol }) => symbol.verified);
  return edit.after.files.some(({ outline }) => outline.items.some(({ verified }) => verified));
}
