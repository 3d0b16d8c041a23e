import admit from "./admit.js";
import assume from "./assume.js";
import assumeFalse from "./assume-false.js";
import assumeNew from "./assume-new.js";
import assumeSpecification from "./assume-specification.js";
import assumeWrapper from "./assume-wrapper.js";
import axiom from "./axiom.js";
import external from "./external.js";
import externalBody from "./external-body.js";
import externalSpec from "./external-spec.js";
import macroUse from "./macro-use.js";
import manifestTrust from "./manifest-trust.js";
import noDecreases from "./no-decreases.js";
import otherTrust from "./other-trust.js";
import otherVerifier from "./other-verifier.js";
import unsafeImpl from "./unsafe-impl.js";

export default [
  assumeFalse,
  admit,
  assume,
  assumeWrapper,
  assumeNew,
  axiom,
  assumeSpecification,
  externalBody,
  external,
  externalSpec,
  noDecreases,
  macroUse,
  unsafeImpl,
  manifestTrust,
  otherTrust,
  otherVerifier,
];
