import { build } from "esbuild";

/** An import of `./x.ts?inline` gives that browser entry, bundled, as a string. */
export const INLINE_SUFFIX = /\.ts\?inline$/;

export async function inlineScript(specifier) {
  const entry = specifier.replace(/\?inline$/, "");
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
  });
  return outputFiles[0].text;
}
