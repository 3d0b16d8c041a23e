/** The settings of a manifest that make Verus check less. */
import type { Dependency, TrustSetting } from "../../semantic/cargo-package.js";
import { Lines } from "../../syntax/lines.js";
import { readDirective } from "../../syntax/waivers.js";
import { isTable, lineOfKey, textsAt, valueAt, type KeyPath, type TomlFile } from "../toml.js";

const VERIFY = ["package", "metadata", "verus", "verify"];
const FEATURE = "allow_panic";

export function trustSettingsOf(
  manifest: TomlFile,
  workspace: TomlFile | undefined,
  dependencies: readonly Dependency[],
): TrustSetting[] {
  const { table } = manifest;
  const settings: TrustSetting[] = [];
  if (valueAt(table, VERIFY) === false) settings.push({ name: "verify", ...placeOf(manifest, VERIFY, "verify") });
  const add = (keys: KeyPath, word: string, feature?: string): void =>
    void settings.push({ name: FEATURE, feature, ...placeOf(manifest, keys, word) });
  const vstds = dependencies.filter((dependency) => dependency.package === "vstd");
  for (const { keys } of vstds) {
    const key = keys.at(-1) ?? "";
    const inherited =
      valueAt(table, [...keys, "workspace"]) === true
        ? textsAt(workspace?.table, ["workspace", "dependencies", key, "features"])
        : [];
    if (textsAt(table, [...keys, "features"]).includes(FEATURE)) add([...keys, "features"], FEATURE);
    else if (inherited.includes(FEATURE)) add(keys, key);
  }
  const switches = vstds.flatMap(({ keys }) => ["/", "?/"].map((joint) => `${keys.at(-1) ?? ""}${joint}${FEATURE}`));
  for (const feature of Object.keys(isTable(table.features) ? table.features : {})) {
    const entry = textsAt(table, ["features", feature]).find((each) => switches.includes(each));
    if (entry !== undefined) add(["features", feature], entry, feature);
  }
  return settings.sort((a, b) => a.start - b.start);
}

/** The word's first occurrence from the key's line on, with the waiver comment on that line or above the key. */
function placeOf({ text }: TomlFile, keys: KeyPath, word: string): Omit<TrustSetting, "name"> {
  const lines = new Lines(text);
  const keyLine = lineOfKey(text, keys) ?? 1;
  const start = Math.max(text.indexOf(word, lines.start(keyLine)), lines.start(keyLine));
  const { line, column } = lines.position(start);
  const above = keyLine > 1 ? /^\s*#\s*proofsweep\s*:(.*)/.exec(lines.text(keyLine - 1)) : null;
  const comment = /#\s*proofsweep\s*:(.*)/.exec(lines.text(line)) ?? above;
  const waiver = comment ? readDirective(comment[1] ?? "") : undefined;
  return { start, end: Math.min(start + word.length, text.length), line, column, waiver };
}
