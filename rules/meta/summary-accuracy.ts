import { stripVTControlCharacters } from "node:util";
import * as v from "valibot";
import { Lines, crateRule } from "../../src/rule-api.js";
import { holesClaims } from "./shared/saved-reports/holes.js";
import { listingClaims } from "./shared/saved-reports/listing.js";
import { reviewClaims } from "./shared/saved-reports/review.js";

const EXTENSIONS = [".txt", ".log"];

export default crateRule({
  id: "summary-accuracy",
  group: "meta",
  house: true,
  summary: "A saved text report whose totals disagree with its lines.",
  explanation: `A report that was cut short, edited or miscounted misleads whoever reads only its last line. The rule reads the \`.txt\` and \`.log\` files in the folders that are searched, unless \`.gitignore\` hides them.

It knows the text of \`proofsweep review\` and \`proofsweep holes\`, and any list of \`path:line: message\` lines followed by a total such as \`Found 3 violations\` or \`Total issues: 3\`. Where such a list ends in several figures, one of them or their sum must be its length. Each run in a log is counted by itself.`,
  help: "run the tool again, and save all of its output",
  example: {
    path: "report.txt",
    files: { "src/lib.rs": "" },
    bad: "src/a.rs:3: line too long\nsrc/b.rs:8: line too long\n\nTotal violations: 3",
    good: "src/a.rs:3: line too long\nsrc/b.rs:8: line too long\n\nTotal violations: 2",
  },
  options: {
    nouns: v.optional(
      v.pipe(v.array(v.string()), v.description("What other tools' totals count, in lower case and the singular.")),
      ["violation", "finding", "issue", "problem", "error", "warning", "function"],
    ),
  },
  needs: [],
  companions: EXTENSIONS,
  check({ codebase, options, isTarget, report }) {
    for (const [path, text] of codebase.companions) {
      if (!EXTENSIONS.some((extension) => path.endsWith(extension)) || !isTarget(path)) continue;
      const lines = new Lines(text);
      const texts = Array.from({ length: lines.count }, (_, index) => stripVTControlCharacters(lines.text(index + 1)));
      const claims = [...reviewClaims(texts), ...holesClaims(texts), ...listingClaims(texts, options.nouns)];
      for (const { line, subject, stated, listed } of claims) {
        if (stated === listed) continue;
        const message = `the count of ${subject} is given as ${stated}, but the report lists ${listed}`;
        report({ path, start: lines.start(line + 1), end: lines.end(line + 1), message });
      }
    }
  },
});
