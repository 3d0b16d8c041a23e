/** One version, with its macros expanded. Files and definitions here are those of the expanded codebase. */
import { holdsWhenVerifying } from "../../semantic/verifier-cfg.js";
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import { conditionsOf } from "../../semantic/conditions.js";
import type { Expansion } from "../../semantic/macros/expansion.js";
import { definitionsOf, type Definition } from "../../semantic/names/definitions.js";
import { symbolPath, symbolsFact } from "../../semantic/symbols/fact.js";
import type { Range } from "../../syntax/tokens.js";
import { manifestSites } from "../holes/manifest.js";
import type { SiteRecord } from "../holes/records.js";
import { trustExpansionOf } from "../trust/expansion.js";
import { sitesFact } from "../trust/fact.js";
import { placeOfName } from "../trust/nodes.js";
import type { Assumption, Location } from "./model.js";

export interface VersionInput {
  /** As it is written, with the facts that the trust graph needs. */
  readonly codebase: Codebase;
  readonly isTarget: (path: string) => boolean;
  /** The path that a file would have in the new version. */
  readonly mount: (path: string) => string;
}

/** A site that trusts something. A use of a macro has its own copy of each site that the macro writes. */
export interface Site {
  readonly record: SiteRecord;
  readonly path: string;
  /** None in a manifest. */
  readonly file: CodebaseFile | undefined;
  readonly owner: Definition | undefined;
}

export class Side {
  readonly written: Codebase;
  readonly expansion: Expansion;
  readonly codebase: Codebase;
  readonly isTarget: (path: string) => boolean;
  readonly mount: (path: string) => string;
  /** Those of the files that were read only for context too, since a theorem can rest on them. */
  readonly sites: readonly Site[];

  constructor({ codebase, isTarget, mount }: VersionInput) {
    this.written = codebase;
    this.expansion = codebase.shared(trustExpansionOf);
    this.codebase = this.expansion.codebase;
    this.isTarget = isTarget;
    this.mount = mount;
    const inManifests = codebase.packages.flatMap((cargo) =>
      manifestSites(cargo).map((record) => ({ record, path: cargo.manifestPath, file: undefined, owner: undefined })),
    );
    this.sites = [...this.codebase.files.flatMap((file) => this.sitesIn(file)), ...inManifests];
  }

  private sitesIn(file: CodebaseFile): Site[] {
    const records = sitesFact.name in file.facts ? this.codebase.fact(sitesFact, file) : [];
    return records
      .filter(({ trusts }) => trusts)
      .map((record) => ({ record, path: file.path, file, owner: this.definitionsIn(file)[record.itemIndex] }));
  }

  definitionsIn(file: CodebaseFile): readonly Definition[] {
    return this.codebase.shared(definitionsOf).in(file);
  }

  /** A definition's path within its file. */
  nameOf({ file, index }: Definition): string {
    return symbolPath(this.codebase.fact(symbolsFact, file).symbols, index);
  }

  locate(path: string, range: Range & { readonly line: number }): Location {
    const { start, end, line } = this.expansion.isExpanded(path) ? this.expansion.placeOf(path, range) : range;
    return { path, start, end, line };
  }

  locationOf(definition: Definition): Location {
    return this.locate(definition.file.path, placeOfName(definition));
  }

  describe({ record, path }: Site): Assumption {
    const { kind, weight, item } = record;
    return { kind, weight, item, ...this.locate(path, record) };
  }

  /** Whether a `cfg` certainly hides the definition from the verifier. */
  isCompiledOut(definition: Definition): boolean {
    return conditionsOf(this.codebase, definition).some((predicate) => holdsWhenVerifying(predicate) === false);
  }
}
