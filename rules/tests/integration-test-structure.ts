import { cfgsOfAttribute, fileRule, isOnlyInTests } from "../../src/rule-api.js";

export default fileRule({
  id: "integration-test-structure",
  group: "tests",
  summary: "A `#[cfg(test)]` in an integration test.",
  explanation: `Cargo always compiles the files under \`tests/\` with \`cfg(test)\`, so the condition is never false there, and a \`mod tests\` around the test functions only lengthens their names.

\`test\` inside \`all(…)\` is reported too. Other conditions, such as \`any(test, …)\`, are not.`,
  help: "remove the condition, and put the test functions at the top level",
  example: {
    path: "tests/sums.rs",
    bad: "#[cfg(test)]\nmod tests {\n    #[test]\n    fn adds() {\n        assert_eq!(1 + 1, 2);\n    }\n}",
    good: "#[test]\nfn adds() {\n    assert_eq!(1 + 1, 2);\n}",
  },
  check({ file, place, report }) {
    if (!place.packagePath.startsWith("tests/")) return;
    for (const attribute of file.nodes("attribute")) {
      if (isOnlyInTests(cfgsOfAttribute(file, attribute)))
        report({ ...file.rangeOf(attribute), message: "`cfg(test)` is always true in an integration test" });
    }
  },
});
