import type { Fact } from "../../semantic/codebase.js";
import { siteRecords, type SiteRecord } from "../holes/records.js";

export const sitesFact: Fact<SiteRecord[]> = { name: "trust-sites", collect: siteRecords };
