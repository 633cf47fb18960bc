import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const testsIn = (folder) => `${folder}/**/*.test.{js,ts}`;
const project = (name, test) => ({ extends: true, test: { name, ...test } });

/** These leave the modules as they found them, so they share them, loaded and compiled, from file to file. */
const NUMBERS = "test/{engine,cells,functions}";
const RENAMING = "test/functions/renamed-family.test.js";

// A project's global setup runs only when one of its tests does, so a test of the source never waits for webpack.
export default defineConfig({
  test: {
    setupFiles: ["test/support/setup.js"],
    // The default leaves a processor idle, which on two is half.
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      project("numbers", {
        include: [testsIn(NUMBERS)],
        exclude: [RENAMING],
        isolate: false,
        setupFiles: ["test/support/usual-kernels.js"],
      }),
      project("source", {
        include: [testsIn("test")],
        exclude: ["test/built/**", "test/browser/**", `${NUMBERS}/**/!(renamed-family).test.js`],
      }),
      project("built", { include: [testsIn("test/built")], globalSetup: "test/support/build-node.js" }),
      project("browser", { include: [testsIn("test/browser")], globalSetup: "test/support/build-site.js" }),
    ],
  },
});
