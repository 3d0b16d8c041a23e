/** What is known about macros whose source is not at hand. */
import { STANDARD_CRATES, spaced } from "./crates.js";
import { STANDARD_MACROS } from "./macros.js";
import { isVerusCrate, isVstdMacro, vstdMacroNeeds, type MacroNeeds } from "./vstd.js";

const wordsOf = (text: string): ReadonlySet<string> => new Set(spaced(text));

const STANDARD_DERIVES = wordsOf("Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd");

/** Those of the standard crates that have to be imported, or are new. */
const OTHER_STANDARD_MACROS = wordsOf(`
  addr_of addr_of_mut asm assert_matches cfg_select debug_assert_matches global_asm is_aarch64_feature_detected
  is_x86_feature_detected naked_asm offset_of pin ready`);

/** Macros of common crates that reach all they need through `$crate` or a full path. */
const SELF_CONTAINED = new Map(
  Object.entries({
    anyhow: "anyhow bail ensure format_err",
    cfg_if: "cfg_if",
    criterion: "criterion_group criterion_main",
    doc_comment: "doc_comment doctest",
    lazy_static: "lazy_static",
    log: "trace debug info warn error log log_enabled",
    serde: "Serialize Deserialize",
    serde_json: "json",
    serde_derive: "Serialize Deserialize",
    thiserror: "Error",
    tracing: "trace debug info warn error",
  }).map(([crate, names]) => [crate, wordsOf(names)]),
);

/** Whether a macro or derive of this name needs no import. */
export function isBuiltInMacro(name: string): boolean {
  return STANDARD_MACROS.has(name) || STANDARD_DERIVES.has(name);
}

/** False where the crate is known to have no macro at this path. */
export function mayBeMacro(path: readonly string[]): boolean {
  const [crate = "", name = ""] = [path[0], path.at(-1)];
  if (STANDARD_CRATES.has(crate)) return isBuiltInMacro(name) || OTHER_STANDARD_MACROS.has(name);
  if (isVerusCrate(crate)) return isVstdMacro(path);
  return !SELF_CONTAINED.has(crate) || !isBuiltInMacro(name);
}

/** Whether `outsideMacroNeeds` gives all that the macro needs. */
export function isMacroKnown(path: readonly string[]): boolean {
  const [crate = "", name = ""] = [path[0], path.at(-1)];
  if (STANDARD_CRATES.has(crate)) return mayBeMacro(path);
  return vstdMacroNeeds(path) !== undefined || SELF_CONTAINED.get(crate)?.has(name) === true;
}

const WRITE_NEEDS: MacroNeeds[] = [{ members: "write_fmt" }];

export function outsideMacroNeeds(path: readonly string[]): MacroNeeds[] {
  const isWrite = STANDARD_CRATES.has(path[0] ?? "") && /^write(?:ln)?$/.test(path.at(-1) ?? "");
  return isWrite ? WRITE_NEEDS : (vstdMacroNeeds(path) ?? []);
}
