/** A package's targets as cargo describes them, and how to ask cargo for some of them. */
import * as v from "valibot";
import type { TargetKind } from "../../semantic/cargo-package.js";

export interface Target {
  readonly kind: TargetKind;
  readonly name: string;
  /** The absolute path of its root file. */
  readonly root: string;
  readonly requiredFeatures: readonly string[];
  /** Whether `cargo test` runs it. */
  readonly hasTests: boolean;
  readonly hasDoctests: boolean;
}

/** Every other kind is a sort of library. */
const KINDS = new Map<string | undefined, TargetKind>([
  ["bin", "bin"],
  ["test", "test"],
  ["bench", "bench"],
  ["example", "example"],
  ["custom-build", "build"],
]);

export const TARGET_SCHEMA = v.pipe(
  v.object({
    kind: v.array(v.string()),
    name: v.string(),
    src_path: v.string(),
    "required-features": v.optional(v.array(v.string()), []),
    test: v.optional(v.boolean(), true),
    doctest: v.optional(v.boolean(), false),
  }),
  v.transform((target): Target => ({
    kind: KINDS.get(target.kind[0]) ?? "lib",
    name: target.name,
    root: target.src_path,
    requiredFeatures: target["required-features"],
    hasTests: target.test,
    hasDoctests: target.doctest,
  })),
);

export function targetFlag({ kind, name }: Target): string {
  return kind === "lib" ? "--lib" : `--${kind}=${name}`;
}

/** Cargo refuses a target that is named without the features that it requires. */
export function requiredFeatureFlags(targets: readonly Target[]): string[] {
  const features = new Set(targets.flatMap(({ requiredFeatures }) => requiredFeatures));
  return features.size === 0 ? [] : [`--features=${[...features].join(",")}`];
}
