import commentPlacement from "./comment-placement.js";
import duplicateMethods from "./duplicate-methods.js";
import implOrder from "./impl-order.js";
import moduleEncapsulation from "./module-encapsulation.js";
import pubMod from "./pub-mod.js";
import stubDelegation from "./stub-delegation.js";
import traitDefinitionOrder from "./trait-definition-order.js";

export default [
  stubDelegation,
  duplicateMethods,
  implOrder,
  traitDefinitionOrder,
  pubMod,
  moduleEncapsulation,
  commentPlacement,
];
