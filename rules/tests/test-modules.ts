import { FILE_START, crateRule } from "../../src/rule-api.js";
import { sourcePathsFact, unreachedFiles } from "./shared/unreached-files.js";

export default crateRule({
  id: "test-modules",
  group: "tests",
  summary: "A file under `tests/` that no cargo target or `mod` reaches.",
  explanation: `Cargo finds only \`tests/NAME.rs\` and \`tests/NAME/main.rs\` by itself, and not even those with \`autotests = false\`. Any other file is never compiled unless the manifest or a \`mod\` names it, so its tests pass by not running.

A file is exempt if compiled code names it or its folder in a string, as \`include!\` and trybuild do, or passes its name to a macro that declares modules. Files outside any package are not checked. To see whether the tests compile, run \`proofsweep compile --all-targets\`.`,
  help: "add a `[[test]]` to Cargo.toml, declare it with `mod`, or delete it",
  example: {
    bad: "#[test]\nfn pushes() {}",
    good: "#[test]\nfn pushes() {}",
    path: "tests/stack/push.rs",
    goodPath: "tests/stack/main.rs",
  },
  needs: [sourcePathsFact],
  check(context) {
    for (const { path } of unreachedFiles(context, "tests"))
      context.report({ ...FILE_START, path, message: "`cargo test` never compiles this file" });
  },
});
