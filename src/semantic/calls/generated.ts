/** Procedural macros are not run, so the members that they give a type are code that was not read. */
import type { Definition } from "../names/definitions.js";
import type { Impls } from "../names/impls.js";
import { isBuiltInMacro } from "../std/known-macros.js";
import { hasMacroAttribute } from "../std/attributes.js";

/** Verus's own, which add no function with a proof. */
const OF_VERUS = /^(?:Structural|StructuralEq|verus_verify|verus_spec|verus::.*|is_variant.*|cfg_attr)$/;

/** The derives and attributes on a type and its impls, as they are written, that neither Rust nor Verus defines. */
export function proceduralMacrosOn(type: Definition, impls: Impls): string[] {
  const derives = (type.symbol.derives ?? []).filter((name) => !isBuiltInMacro(name) && !OF_VERUS.test(name));
  const attributes = [type, ...impls.forType(type).map(({ definition }) => definition)]
    .flatMap(({ symbol }) => symbol.attributes ?? [])
    .filter((name) => hasMacroAttribute([name]) && !OF_VERUS.test(name));
  return [...derives.map((name) => `#[derive(${name})]`), ...attributes.map((name) => `#[${name}]`)];
}
