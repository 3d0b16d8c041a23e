// Bundles the command line, the library and each worker task into dist/.
import { build } from "esbuild";
import { copyFileSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { BUNDLE_OPTIONS } from "./bundle-options.js";

const require = createRequire(import.meta.url);
const tasks = readdirSync("src/scan/tasks").map((name) => [
  `tasks/${name.replace(/\.ts$/, "")}`,
  `src/scan/tasks/${name}`,
]);

rmSync("dist", { recursive: true, force: true });
await build({
  ...BUNDLE_OPTIONS,
  entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", ...Object.fromEntries(tasks) },
  outdir: "dist",
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
});
copyFileSync(require.resolve("tree-sitter-rust/tree-sitter-rust.wasm"), "dist/tree-sitter-rust.wasm");
