import type { Fact } from "../codebase.js";
import { siteRecords, type SiteRecord } from "../sites/records.js";

export const sitesFact: Fact<SiteRecord[]> = { name: "trust-sites", collect: siteRecords };
