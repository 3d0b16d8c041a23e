import type { GhostRegion, Outline } from "../../src/syntax/outline/model.js";
import { countLeading } from "../../src/syntax/sorted.js";

/** The stretch of ghost code within exec code that holds the token. */
export function ghostRegionAt({ ghosts }: Outline, token: number): GhostRegion | undefined {
  const region = ghosts[countLeading(ghosts, ({ first }) => first <= token) - 1];
  return region && region.last >= token ? region : undefined;
}
