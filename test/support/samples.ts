/** One `admit()`, at line 4, column 5, in `f`. */
export const ONE_HOLE = "// café\nverus! {\nproof fn f() {\n    admit();\n}\n}\n";
/** One `external-body` note. */
export const ONE_NOTE = "verus! {\n#[verifier::external_body]\nfn g() {}\n}\n";
export const CLEAN = "fn main() {}\n";
