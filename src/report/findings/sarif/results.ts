import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import { regionOf, type Edit, type Finding, type Region } from "../../../engine/finding.js";
import { normalizedText } from "../../../engine/identity.js";
import type { Sources } from "../../../engine/sources.js";
import type { Surroundings } from "../report.js";
import { encodePath, messageText } from "./text.js";

export const ROOT_ID = "%SRCROOT%";
/** GitHub keeps no more steps of a code flow. */
const MAX_STEPS = 1000;

export function artifactLocation(path: string, { root, pathOf }: Surroundings): Sarif.ArtifactLocation {
  const inRepository = pathOf(path);
  if (inRepository.startsWith("../")) return { uri: pathToFileURL(resolve(root, inRepository)).href };
  return { uri: encodePath(inRepository), uriBaseId: ROOT_ID };
}

function sarifRegion({ line, column, endLine, endColumn }: Region): Sarif.Region {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

export class ResultWriter {
  private readonly occurrences = new Map<string, number>();

  constructor(
    private readonly sources: Sources,
    private readonly surroundings: Surroundings,
    private readonly ruleIds: readonly string[],
    /** If one result has the `suppressions` array, all must. */
    private readonly listsSuppressions: boolean,
  ) {}

  /** Call in source order, which numbers identical findings. */
  write(finding: Finding): Sarif.Result {
    const { rule, severity, message, item, fix, chain, restated, suppressed } = finding;
    const location = this.location(finding);
    if (item !== "") location.logicalLocations = [{ fullyQualifiedName: item }];
    const within = item === "" || message.includes(`\`${item}\``) ? "" : ` (in \`${item}\`)`;
    const statements = restated ? ` Was: \`${restated.before}\`. Now: \`${restated.after}\`.` : "";
    const result: Sarif.Result = {
      ruleId: rule,
      ruleIndex: this.ruleIds.indexOf(rule),
      level: severity,
      message: { text: messageText(`${message}${within}.${statements}`) },
      locations: [location],
      // GitHub's own key, primaryLocationLineHash, is left for its upload action to fill in.
      partialFingerprints: { "proofsweep/v1": this.fingerprint(finding) },
    };
    if (fix && fix.edits.length > 0) result.fixes = [this.fix(finding, fix.edits, fix.safe)];
    if (chain?.length) {
      const steps = chain.length > MAX_STEPS ? [...chain.slice(0, MAX_STEPS - 1), ...chain.slice(-1)] : chain;
      const locations = steps.map((step) => ({
        location: { ...this.location(step), message: { text: messageText(step.message) } },
      }));
      result.codeFlows = [{ threadFlows: [{ locations }] }];
    }
    if (this.listsSuppressions) result.suppressions = suppressed ? [suppression(suppressed)] : [];
    return result;
  }

  private location(place: Region & { path: string }): Sarif.Location {
    return {
      physicalLocation: {
        artifactLocation: artifactLocation(place.path, this.surroundings),
        region: sarifRegion(place),
      },
    };
  }

  private fingerprint(finding: Finding): string {
    const identity = [
      finding.rule,
      this.surroundings.pathOf(finding.path),
      finding.item,
      normalizedText(finding, this.sources),
    ];
    const digest = createHash("sha256").update(identity.join("\0")).digest("hex").slice(0, 32);
    const occurrence = (this.occurrences.get(digest) ?? 0) + 1;
    this.occurrences.set(digest, occurrence);
    return `${digest}:${occurrence}`;
  }

  private fix({ path, help }: Finding, edits: readonly Edit[], safe: boolean): Sarif.Fix {
    const artifactChanges = [...new Set(edits.map((edit) => edit.path ?? path))].map((target) => ({
      artifactLocation: artifactLocation(target, this.surroundings),
      replacements: edits
        .filter((edit) => (edit.path ?? path) === target)
        .map((edit) => ({
          deletedRegion: sarifRegion(regionOf(this.sources.lines(target), edit)),
          insertedContent: { text: edit.text },
        })),
    }));
    return {
      description: { text: messageText(`${safe ? "Safe" : "Unsafe"} fix: ${help}.`) },
      artifactChanges,
      properties: { safe },
    };
  }
}

function suppression({ by, reason }: NonNullable<Finding["suppressed"]>): Sarif.Suppression {
  return { kind: by === "waiver" ? "inSource" : "external", ...(reason === "" ? {} : { justification: reason }) };
}
