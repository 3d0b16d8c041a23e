/** Tells tests, and the code that exists only for them, from the product. */
import { isOnlyInTests } from "./cfg.js";
import type { Codebase, CodebaseFile } from "./codebase.js";
import type { Definition } from "./names/definitions.js";
import { moduleTreeOf, type Crate } from "./names/module-tree.js";
import type { Place } from "./place.js";
import { conditionsOf } from "./conditions.js";

const TEST_ATTRIBUTE = /(?:^|::)(?:test|rstest|test_case|quickcheck|proptest|wasm_bindgen_test)$/;

export function isTest({ symbol }: Definition): boolean {
  return symbol.kind === "fn" && (symbol.attributes?.some((name) => TEST_ATTRIBUTE.test(name)) ?? false);
}

export function isTestOnly(codebase: Codebase, definition: Definition): boolean {
  return isTest(definition) || isOnlyInTests(conditionsOf(codebase, definition));
}

export function crateKindsOf(codebase: Codebase, file: CodebaseFile): Crate["kind"][] {
  return codebase
    .shared(moduleTreeOf)
    .modulesOf(file)
    .map(({ crate }) => crate.kind);
}

export function isProductFile(codebase: Codebase, file: CodebaseFile, { packagePath }: Place): boolean {
  const isAside = /(?:^|\/)(?:tests|benches|examples)\//.test(packagePath);
  return crateKindsOf(codebase, file).some(
    (kind) => kind === "lib" || kind === "bin" || (kind === "detached" && !isAside),
  );
}
