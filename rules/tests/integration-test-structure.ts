import { fileRule, readAttribute, splitAtCommas, type Meta, type Tokens } from "../../src/rule-api.js";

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
  check({ file: { tokens }, place, report }) {
    if (!place.packagePath.startsWith("tests/")) return;
    for (const hash of tokens.all("#")) {
      const attribute = readAttribute(tokens, hash);
      if (!attribute?.metas.some((meta) => requiresTest(tokens, meta))) continue;
      report({ ...tokens.range(hash, attribute.last), message: "`cfg(test)` is always true in an integration test" });
    }
  },
});

function requiresTest(tokens: Tokens, { name, args }: Meta): boolean {
  if (name !== "cfg" || args < 0) return false;
  const conditions = tokens.is(args + 1, "all") && tokens.isOpener(args + 2) ? args + 2 : args;
  return splitAtCommas(tokens, tokens.inside(conditions), "expressions").some(
    ({ first, last }) => first === last && tokens.is(first, "test"),
  );
}
