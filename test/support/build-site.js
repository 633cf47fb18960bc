import { build } from "./build.js";
import { findBrowser } from "./chromium.js";

export function setup() {
  // Any download happens here, once, before the test files race for it.
  findBrowser();
  return build("site");
}
