import { FILE_START, crateRule } from "../../src/rule-api.js";
import { sourcePathsFact, unreachedFiles } from "./shared/unreached-files.js";

export default crateRule({
  id: "bench-modules",
  group: "tests",
  summary: "A file under `benches/` that no cargo target or `mod` reaches.",
  explanation: `Cargo finds only \`benches/NAME.rs\` and \`benches/NAME/main.rs\` by itself, and not even those with \`autobenches = false\`. Any other file is never compiled unless the manifest or a \`mod\` names it.

A file is exempt if compiled code names it or its folder in a string, as \`include!\` does, or passes its name to a macro that declares modules. Files outside any package are not checked. To see whether the benchmarks compile, run \`proofsweep compile --all-targets\`.`,
  help: "add a `[[bench]]` to Cargo.toml, declare it with `mod`, or delete it",
  example: {
    bad: "fn main() {}",
    good: "fn main() {}",
    path: "benches/sorting/merge.rs",
    goodPath: "benches/merge.rs",
  },
  needs: [sourcePathsFact],
  check(context) {
    for (const { path } of unreachedFiles(context, "benches"))
      context.report({ ...FILE_START, path, message: "`cargo bench` never compiles this file" });
  },
});
