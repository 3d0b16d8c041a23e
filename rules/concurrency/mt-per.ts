import { posix } from "node:path";
import * as v from "valibot";
import { FILE_START, Lines, crateRule, definitionsOf, isProductFile, stemOf } from "../../src/rule-api.js";
import { listOption } from "./shared/options.js";

const suffix = (description: string, value: string) =>
  v.optional(v.pipe(v.string(), v.nonEmpty(), v.description(description)), value);

export default crateRule({
  id: "mt-per",
  group: "concurrency",
  house: true,
  summary: "A persistent multi-threaded module with no ephemeral twin, and the modules that build on a persistent one.",
  explanation: `Sizes up a move from persistent multi-threaded structures to ephemeral ones.

A file whose name ends in \`persistent-suffix\` is reported unless one that ends in \`ephemeral-suffix\` lies beside it. Each file that imports one of \`modules\` gets a note with its length, and the rule ends with their total. Tests, benchmarks and examples are left out.`,
  help: "add the ephemeral version beside it",
  example: {
    bad: "pub struct Queue;",
    path: "src/queue_mt_per.rs",
    good: "pub struct Queue;",
    goodPath: "src/queue_mt_eph.rs",
  },
  options: {
    modules: listOption("The names of persistent modules whose users are listed.", []),
    "persistent-suffix": suffix("How the name of a persistent module's file ends, before `.rs`.", "_mt_per"),
    "ephemeral-suffix": suffix("How the name of its ephemeral twin ends.", "_mt_eph"),
  },
  needs: [],
  check({ codebase, options, placeOf, isTarget, report, summarize }) {
    const { modules, "persistent-suffix": persistent, "ephemeral-suffix": ephemeral } = options;
    const users: string[] = [];
    let lines = 0;
    for (const file of codebase.files) {
      const { path } = file;
      if (!isTarget(path) || !isProductFile(codebase, file, placeOf(path))) continue;
      const stem = stemOf(placeOf(path));
      const twin = `${stem.slice(0, -persistent.length)}${ephemeral}.rs`;
      if (stem.endsWith(persistent) && !codebase.file(posix.join(posix.dirname(path), twin)))
        report({ ...FILE_START, path, message: `this persistent module has no \`${twin}\` beside it` });

      const leaves = codebase
        .shared(definitionsOf)
        .in(file)
        .flatMap(({ symbol }) => symbol.leaves ?? []);
      const isListed = (segment: string): boolean => segment !== stem && modules.includes(segment);
      const leaf = leaves.find((each) => each.path.some(isListed));
      if (!leaf) continue;
      const length = new Lines(file.text).count;
      users.push(path);
      lines += length;
      const message = `this file of ${length} lines builds on \`${leaf.path.find(isListed) ?? ""}\``;
      report({ path, start: leaf.start, end: leaf.end, message, severity: "note", help: "" });
    }
    if (modules.length === 0) return;
    const summary = `Files that build on ${modules.join(" or ")}: ${users.length}, with ${lines} lines in all.`;
    summarize({ lines: [summary], figures: { files: users, lines } });
  },
});
