import noExternCrate from "./no-extern-crate.js";

export default [noExternCrate];
