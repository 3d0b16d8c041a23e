/** Which functions rest on a site in a manifest. */
import type { CallGraph } from "../../semantic/calls/graph.js";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import type { Codebase } from "../../semantic/codebase.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { append } from "../../common/append.js";
import { manifestSite } from "../holes/manifest.js";
import { at, type TrustSite } from "./model.js";
import { placeOfName, type GraphBuilder } from "./nodes.js";

/** What in vstd heeds its `allow_panic` feature. */
const PANICS = new Set(["vpanic", "__call_panic", "allow_panic"]);

export class ManifestSites {
  private readonly unverified = new Map<CargoPackage | undefined, number>();
  private readonly panics = new Map<CargoPackage | undefined, number[]>();

  constructor(
    private readonly codebase: Codebase,
    private readonly calls: CallGraph,
    private readonly builder: GraphBuilder,
  ) {}

  /** Gives each site a node of its own. */
  addTo(sites: TrustSite[]): void {
    const { builder } = this;
    for (const cargo of this.codebase.packages) {
      for (const setting of cargo.trustSettings) {
        const site = manifestSite(cargo, setting);
        const node = builder.ofManifestSite(cargo, site);
        at(builder.nodes, node).sites = [sites.push({ ...site, path: cargo.manifestPath, node }) - 1];
        if (setting.name === "verify") this.unverified.set(cargo, node);
        else append(this.panics, cargo, node);
      }
    }
  }

  link(node: number, definition: Definition): void {
    const { builder, calls, panics } = this;
    const { file, symbol } = definition;
    const unverified = this.unverified.get(file.cargo);
    if (unverified !== undefined) builder.link(node, unverified, "within", true, placeOfName(definition));
    if (panics.size === 0 || !symbol.verified) return;
    const call = calls.callsFrom(definition).find(({ name }) => PANICS.has(name));
    if (!call) return;
    // Cargo builds vstd once, with the features that any package asks for.
    const own = panics.get(file.cargo);
    for (const site of own ?? [...panics.values()].flat()) builder.link(node, site, "within", own !== undefined, call);
  }
}
