import inherentAndTransitiveMt from "./inherent-and-transitive-mt.js";
import mtPer from "./mt-per.js";
import stMtConsistency from "./st-mt-consistency.js";

export default [inherentAndTransitiveMt, stMtConsistency, mtPer];
