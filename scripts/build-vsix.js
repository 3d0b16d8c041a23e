// Packs the built server and the extension in editors/vscode into proofsweep.vsix.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { EXTERNAL_PACKAGES } from "./bundle-options.js";
import { licenceNotices } from "./licences.js";

const EXTENSION = "editors/vscode";
const STAGE = ".cache/vsix";
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

execFileSync(process.execPath, [process.env.npm_execpath, "ci", "--ignore-scripts", "--prefix", EXTENSION], {
  stdio: "inherit",
});
rmSync(STAGE, { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: [join(EXTENSION, "extension.js")],
  outdir: STAGE,
  bundle: true,
  minify: true,
  platform: "node",
  external: ["vscode"],
  metafile: true,
});
writeFileSync(join(STAGE, "THIRD-PARTY-LICENCES.txt"), licenceNotices(Object.keys(metafile.inputs)));
cpSync("LICENSE", join(STAGE, "LICENSE"));
cpSync(join(EXTENSION, "README.md"), join(STAGE, "README.md"));
const { version, imports } = manifestIn(".");
const manifest = { ...manifestIn(EXTENSION), version, devDependencies: undefined, files: ["**"] };
writeFileSync(join(STAGE, "package.json"), JSON.stringify(manifest, undefined, 2));

// The editor brings its own Node, to which the build's code cache means nothing.
const isNeeded = (path) => !/\.cache$|^dist[\\/](?:index\.js|types)$/.test(path);
for (const folder of ["bin", "dist"])
  cpSync(folder, join(STAGE, "server", folder), { recursive: true, filter: (path) => isNeeded(path) });
writeFileSync(join(STAGE, "server/package.json"), JSON.stringify({ imports }));
const packages = new Set(EXTERNAL_PACKAGES);
// A set's iterator also visits what is added on the way.
for (const name of packages) {
  const folder = join("node_modules", name);
  cpSync(folder, join(STAGE, "server", folder), { recursive: true, dereference: true });
  for (const dependency of Object.keys(manifestIn(folder).dependencies ?? {}))
    if (!existsSync(join(folder, "node_modules", dependency))) packages.add(dependency);
}

const { createVSIX } = createRequire(resolve(EXTENSION, "package.json"))("@vscode/vsce");
await createVSIX({
  cwd: resolve(STAGE),
  packagePath: resolve("proofsweep.vsix"),
  dependencies: false,
  allowMissingRepository: true,
});
