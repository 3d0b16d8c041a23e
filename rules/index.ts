/** The registry: every built-in rule, by group. */
import { Catalog, teamRule, type Rule, type TeamRule } from "../src/rule-api.js";
import concurrency from "./concurrency/index.js";
import holes from "./holes/index.js";
import imports from "./imports/index.js";
import meta from "./meta/index.js";
import naming from "./naming/index.js";
import paths from "./paths/index.js";
import structure from "./structure/index.js";
import tests from "./tests/index.js";
import types from "./types/index.js";
import verus from "./verus/index.js";

export const RULES: readonly Rule[] = [
  holes,
  verus,
  imports,
  paths,
  types,
  structure,
  naming,
  tests,
  concurrency,
  meta,
].flat();

const builtIn = new Catalog(RULES);
const withTeamRules = new WeakMap<readonly TeamRule[], Catalog>();

export function catalogWith(teamRules: readonly TeamRule[]): Catalog {
  if (teamRules.length === 0) return builtIn;
  const catalog = withTeamRules.get(teamRules) ?? new Catalog([...RULES, ...teamRules.map(teamRule)]);
  withTeamRules.set(teamRules, catalog);
  return catalog;
}
