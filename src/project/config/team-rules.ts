/** Reads and checks the queries that a configuration names, so that a mistake shows before any file is read. */
import { UsageError, causeOf } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import type { Catalog } from "../../engine/catalog.js";
import { inspectQuery, placeholdersIn, type TeamRule } from "../../engine/team-rule.js";
import type { ConfigSource } from "../../workspace/config/locate.js";
import type { TeamRuleEntry } from "../../workspace/config/schema.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { directoryOf } from "../../workspace/paths.js";

export async function loadTeamRules(
  files: FileSystem,
  source: ConfigSource,
  entries: readonly TeamRuleEntry[],
  builtIn: Catalog,
): Promise<TeamRule[]> {
  const rules: TeamRule[] = [];
  for (const [index, entry] of entries.entries()) {
    const { id, message, help, severity = "warning", replacement } = entry;
    const fail = (key: string, complaint: string): UsageError => source.error(["team-rules", index, key], complaint);
    if (builtIn.knows(id) || rules.some((rule) => rule.id === id))
      throw fail("id", `the name \`${id}\` is already taken`);
    const path = files.root.relative(entry.query, directoryOf(source.file.path));
    let query: string;
    try {
      query = files.read(path).text;
    } catch (error) {
      throw fail("query", `${path} cannot be read: ${causeOf(error)}`);
    }
    const { captures, mistake } = await inspectQuery(query);
    if (mistake) throw new UsageError(`column ${String(mistake.column)}: ${mistake.message}`, path, mistake.line);
    for (const [key, template = ""] of Object.entries({ message, replacement })) {
      const unknown = placeholdersIn(template).find((name) => !captures.includes(name));
      if (unknown !== undefined)
        throw fail(key, `${path} has no capture \`@${unknown}\`${suggestion(unknown, captures)}`);
    }
    rules.push({ id, query, message, help, severity, replacement });
  }
  return rules;
}
