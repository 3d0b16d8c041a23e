// Projects with a baseline, reviewed in this process.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Project } from "../../src/project/project.js";
import { parseBaseline } from "../../src/report/baseline.js";
import { Disk } from "../../src/workspace/files/disk.js";
import { crate } from "./project.js";

export const verus = (code) => `verus! {\n${code}\n}\n`;
export const LEMMA = "proof fn f(x: int) requires x > 0 ensures p(x), q(x) { admit(); }";

export const review = (root, options = {}) => new Project(new Disk(root)).review({ jobs: 1, ...options });
export const textOf = (root) => readFileSync(join(root, "known.json"), "utf8");
export const entriesOf = (root) => parseBaseline(textOf(root)).entries;
export const placesOf = (root) => entriesOf(root).map(({ path, item }) => `${path} ${item}`);

/** A crate whose findings are all in `known.json`. `config` is added to its configuration. */
export async function baselined(files, config = "") {
  const root = crate({ "proofsweep.toml": `baseline = "known.json"\nfail-on = "note"\n${config}`, ...files });
  await review(root, { baselineAction: "write" });
  return root;
}

/** Such as `restated` or `new, fixed`; `known` where there is nothing to say. */
export async function verdictOf(root, options = {}) {
  const { findings, fixedEntries = [] } = await review(root, options);
  const words = [
    ...findings.map(({ restated }) => (restated ? "restated" : "new")),
    ...fixedEntries.map(() => "fixed"),
  ];
  return words.join(", ") || "known";
}
