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

/** Not bundled. The first finds files of its own at run time; the others serve one command, and would slow the start of all. */
export const EXTERNAL_PACKAGES = ["piscina", "vscode-languageserver", "vscode-languageserver-textdocument"];

export const BUNDLE_OPTIONS = {
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  loader: { ".css": "text" },
  plugins: [inlineScripts],
  logLevel: "warning",
};
