import { expect, test } from "vitest";
import { vstdTableOf } from "../../scripts/vstd/table.js";
import { isVstdNonTrait, vstdMacroNeeds, vstdModule, vstdTraitMembers } from "../../src/semantic/std/vstd.js";
import { folder } from "../support/project.js";

test("the script lists a checkout's public names, and what its macros need", () => {
  const checkout = folder({
    "source/vstd/Cargo.toml": '[package]\nname = "vstd"\nversion = "1.2.3"\n',
    "source/vstd/vstd.rs": `
      pub mod prelude { pub use verus_builtin::*; pub use verus_builtin_macros::verus; pub use super::bag::Size; }
      pub mod bag {
        pub struct Bag; struct Hidden; pub(crate) fn inner() {}
        pub trait Size { fn size(&self); }
        #[macro_export] macro_rules! bag { () => { verus!(Bag.size()) } }
        #[macro_export] macro_rules! opaque { () => { other::unknown!() } }
      }
      pub mod made { macro_rules! make { ($n:ident) => { pub trait $n {} } } make!(Made); }`,
    "source/builtin/src/lib.rs": "pub struct Ghost;",
    "source/builtin_macros/src/lib.rs": "#[proc_macro] pub fn verus() { quote!(Ghost(tmp).spec_add(1).len()) }",
    "source/state_machines_macros/src/lib.rs": "",
  });
  const { version, modules, macros } = vstdTableOf(checkout);
  expect(version).toBe("1.2.3");
  expect(modules["vstd"]).toEqual({ items: "bag made prelude", macros: "bag opaque" });
  expect(modules["vstd::prelude"]).toEqual({ items: "Ghost", traits: { Size: "size" }, macros: "verus" });
  expect(modules["vstd::bag"]).toEqual({ items: "Bag", traits: { Size: "size" } });
  expect(modules["vstd::made"]).toEqual({ unlisted: "traits" });
  expect(macros.bag).toEqual({ names: "Bag verus", members: "size", crates: "verus_builtin_macros" });
  expect(macros.verus_builtin_macros).toEqual({ names: "Ghost", members: "spec_add" });
  expect(macros.opaque).toBeUndefined();
});

test("the stored table knows the prelude, under the old crate names too", () => {
  expect(vstdModule(["vstd", "prelude"])).toMatchObject({ listsAllNames: true, listsAllTraits: true });
  expect(vstdTraitMembers(["vstd", "prelude", "View"])).toContain("view");
  expect(vstdTraitMembers(["builtin", "SpecAdd"])).toContain("spec_add");
  expect(vstdMacroNeeds(["builtin_macros", "verus"]).flatMap(({ members = "" }) => members.split(" "))).toEqual(
    expect.arrayContaining(["view", "spec_index", "spec_add", "spec_has"]),
  );
  expect(["Seq", "Unheard", "View"].map((name) => isVstdNonTrait(["vstd", "prelude", name]))).toEqual([
    true,
    false,
    false,
  ]);
});
