import axiomPurity from "../../../rules/verus/verus-axiom-purity.js";
import { AxiomClassifier, type Axiom, type TierOverrides } from "../../features/axioms/classify.js";
import type { Codebase } from "../../semantic/codebase.js";
import type { SourceEntry } from "../selection/selection.js";
import { settingOf } from "./rule-choice.js";

/** Gives a file's axioms, with the tiers that its configuration sets. The codebase needs `axiomsFact`. */
export function axiomFinder(codebase: Codebase): (file: SourceEntry) => Axiom[] {
  const classifiers = new Map<string, AxiomClassifier>();
  return ({ path, config }) => {
    const file = codebase.file(path);
    if (!file) return [];
    const overrides = config.data.overrides?.filter(({ paths }) => config.matches(path, paths));
    const options = settingOf(axiomPurity, config, [config.data, ...(overrides ?? [])]).options as TierOverrides;
    const key = JSON.stringify(options);
    const classifier = classifiers.get(key) ?? new AxiomClassifier(codebase, options);
    classifiers.set(key, classifier);
    return classifier.axiomsIn(file);
  };
}
