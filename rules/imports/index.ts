import duplicateImport from "./duplicate-import.js";
import groupedImports from "./grouped-imports.js";
import importOrder from "./import-order.js";
import mergeImports from "./merge-imports.js";
import moduleMigration from "./module-migration.js";
import noExternCrate from "./no-extern-crate.js";
import nonWildcardUses from "./non-wildcard-uses.js";
import unusedImports from "./unused-imports.js";

/** `fix` gives rules their turn in this order: what to import, then how to write it. */
export default [
  noExternCrate,
  duplicateImport,
  unusedImports,
  moduleMigration,
  nonWildcardUses,
  mergeImports,
  groupedImports,
  importOrder,
];
