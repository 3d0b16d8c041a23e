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
  loader: { ".css": "text" },
  plugins: [inlineScripts],
  logLevel: "warning",
};
