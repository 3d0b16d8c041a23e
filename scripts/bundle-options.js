import { resolve } from "node:path";
import { INLINE_SUFFIX, inlineScript } from "./inline-script.js";

const inlineScripts = {
  name: "inline-scripts",
  setup(build) {
    build.onResolve({ filter: INLINE_SUFFIX }, ({ path, resolveDir }) => ({
      path,
      namespace: "inline",
      pluginData: resolve(resolveDir, path),
    }));
    build.onLoad({ filter: /./, namespace: "inline" }, async ({ pluginData }) => ({
      contents: await inlineScript(pluginData),
      loader: "text",
    }));
  },
};

export const BUNDLE_OPTIONS = {
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  loader: { ".scm": "text", ".css": "text" },
  plugins: [inlineScripts],
  // Each finds files of its own beside itself at run time.
  external: ["piscina", "web-tree-sitter"],
  // Bundled CommonJS packages still call require for Node's own modules.
  banner: {
    js: 'import { createRequire as __require_from } from "node:module"; const require = __require_from(import.meta.url);',
  },
  logLevel: "warning",
};
