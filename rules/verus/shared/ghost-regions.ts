import { countLeading, type GhostRegion, type Outline } from "../../../src/rule-api.js";

/** The stretch of ghost code within exec code that holds the token. */
export function ghostRegionAt({ ghosts }: Outline, token: number): GhostRegion | undefined {
  const region = ghosts[countLeading(ghosts, ({ first }) => first <= token) - 1];
  return region && region.last >= token ? region : undefined;
}
