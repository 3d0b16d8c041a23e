import groupedImports from "./grouped-imports.js";
import importOrder from "./import-order.js";
import mergeImports from "./merge-imports.js";
import noExternCrate from "./no-extern-crate.js";

export default [mergeImports, groupedImports, importOrder, noExternCrate];
