import * as v from "valibot";
import { fileRule, findSites, inVerus, matchesGlobs } from "../../src/rule-api.js";

const AXIOM = inVerus("pub axiom fn disk_is_durable();");

export default fileRule({
  id: "trust-boundary",
  group: "verus",
  summary: "A trust site outside the files that are configured as trusted.",
  explanation: `A project that keeps all its assumptions in a few files can be audited by reading those files. The rule reports each site of the \`holes\` group in any other file, and does nothing until \`trusted\` is set.

Sites that take nothing on faith by themselves are exempt: \`external_body\` on a type or spec function, \`external\` on anything but a trait impl, and outside types.`,
  help: "prove it, or move it to a trusted file",
  example: {
    bad: AXIOM,
    good: AXIOM,
    path: "src/disk.rs",
    goodPath: "src/disk_t.rs",
    options: { trusted: ["*_t.rs"] },
  },
  options: {
    trusted: v.optional(
      v.pipe(v.array(v.string()), v.description("Globs for the files that may hold trust sites, such as `**/*_t.rs`.")),
      [],
    ),
  },
  check({ file, place, options: { trusted }, report }) {
    if (trusted.length === 0 || matchesGlobs(place.projectPath, trusted)) return;
    for (const { start, end, message, trusts } of file.shared(findSites)) {
      if (trusts) report({ start, end, message: `outside the trusted files, ${message}` });
    }
  },
});
