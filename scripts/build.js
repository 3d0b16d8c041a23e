// Builds dist/: the library, and one bundle for the command line and its workers.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { BUNDLE_OPTIONS, EXTERNAL_PACKAGES } from "./bundle-options.js";
import { licenceNotices } from "./licences.js";

const require = createRequire(import.meta.url);

/** We choose colour ourselves, and chalk's own detection loads Node's terminal and network modules. */
const withoutColourDetection = {
  name: "without-colour-detection",
  setup(bundler) {
    bundler.onResolve({ filter: /^#supports-color$/ }, ({ resolveDir }) => ({
      path: join(resolveDir, "vendor/supports-color/browser.js"),
    }));
  },
};

rmSync("dist", { recursive: true, force: true });
await build({ ...BUNDLE_OPTIONS, entryPoints: ["src/index.ts"], outfile: "dist/index.js", packages: "external" });
await build({ ...BUNDLE_OPTIONS, entryPoints: ["src/cli/loader.ts"], outfile: "dist/loader.cjs", format: "cjs" });
const { metafile } = await build({
  ...BUNDLE_OPTIONS,
  entryPoints: ["src/cli/bundle.ts"],
  outfile: "dist/bundle.cjs",
  format: "cjs",
  external: EXTERNAL_PACKAGES,
  // Its ES module declares a `require` of its own, which would hide the bundle's.
  alias: { "web-tree-sitter": require.resolve("web-tree-sitter") },
  // A script that is loaded from the code cache has require, but no import.
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  // Inlines small constants, which bundling would otherwise turn into variables.
  minifySyntax: true,
  minifyWhitespace: !process.env.PROOFSWEEP_DEBUG,
  legalComments: "none",
  plugins: [...BUNDLE_OPTIONS.plugins, withoutColourDetection],
  metafile: true,
});

const grammar = require.resolve("tree-sitter-rust/tree-sitter-rust.wasm");
copyFileSync(require.resolve("web-tree-sitter/web-tree-sitter.wasm"), "dist/web-tree-sitter.wasm");
copyFileSync(grammar, "dist/tree-sitter-rust.wasm");
writeFileSync("dist/THIRD-PARTY-LICENCES.txt", licenceNotices([...Object.keys(metafile.inputs), grammar]));
execFileSync(process.execPath, ["scripts/warm-up.js"], { stdio: ["ignore", "ignore", "pipe"] });
