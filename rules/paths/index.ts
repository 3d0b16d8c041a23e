import type { Rule } from "../../src/rule-api.js";
import minimizeUfcsCallSites from "./minimize-ufcs-call-sites.js";
import qualifiedPaths from "./qualified-paths.js";
import simplifiableUfcs from "./simplifiable-ufcs.js";

export default [simplifiableUfcs, minimizeUfcsCallSites, qualifiedPaths] satisfies Rule[];
