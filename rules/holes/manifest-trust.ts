import { manifestRule, manifestSites, severityOfSite } from "../../src/rule-api.js";

const manifest = (verify: boolean): string => `[package]
name = "example"
version = "0.1.0"
edition = "2021"

[package.metadata.verus]
verify = ${String(verify)}`;

export default manifestRule({
  id: "manifest-trust",
  group: "holes",
  default: "note",
  summary: "A setting in `Cargo.toml` that makes Verus check less.",
  explanation: `- \`verify = false\` under \`[package.metadata.verus]\` makes \`cargo verus\` check nothing in the package. It is a warning, and every function in the package rests on it.
- vstd's \`allow_panic\` feature lets verified code reach \`vpanic!\`. It counts on the dependency, inherited from the workspace, or behind a feature of the package.

To waive one, put \`# proofsweep: allow(manifest-trust) -- why\` on its line or the line above.`,
  help: "remove the setting, or review it as part of what the project trusts",
  example: { path: "Cargo.toml", files: { "src/lib.rs": "" }, bad: manifest(false), good: manifest(true) },
  check: (cargo) =>
    manifestSites(cargo).map((site) => ({
      ...site,
      severity: severityOfSite(site),
      assumption: { statement: site.statement.parts, isClaim: site.weight === "claim" },
    })),
});
