import * as v from "valibot";
import { fileRule, variablesOf } from "../../src/rule-api.js";

function isRegularExpression(pattern: string): boolean {
  try {
    new RegExp(pattern, "u");
    return true;
  } catch {
    return false;
  }
}

export default fileRule({
  id: "variable-naming",
  group: "naming",
  house: true,
  summary: "A variable whose name matches a forbidden pattern.",
  explanation: `A name such as \`temp_list\` says nothing about what the variable holds.

A variable is reported once, where it is bound: by a parameter, \`let\`, \`for\`, closure, match arm or quantifier, in ghost code too. Fields, functions, comments and strings are not variables.`,
  help: "name it after what it holds",
  example: {
    bad: "pub fn area(side: u32) -> u32 {\n    let temp_value = side * side;\n    temp_value\n}",
    good: "pub fn area(side: u32) -> u32 {\n    let square = side * side;\n    square\n}",
  },
  options: {
    patterns: v.optional(
      v.pipe(
        v.array(v.pipe(v.string(), v.check(isRegularExpression, "is not a valid regular expression"))),
        v.description("Regular expressions, in JavaScript's syntax, that no variable's name may match."),
      ),
      ["^temp_"],
    ),
  },
  check({ file, options, report }) {
    const patterns = options.patterns.map((source) => new RegExp(source, "u"));
    for (const {
      name: { text: name, start, end },
    } of file.shared(variablesOf)) {
      const pattern = patterns.find((each) => each.test(name));
      if (!pattern) continue;
      report({ start, end, message: `the name \`${name}\` matches the forbidden \`${pattern.source}\`` });
    }
  },
});
