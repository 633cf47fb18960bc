import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const testsIn = (folder) => `${folder}/**/*.test.{js,ts}`;
const project = (name, test) => ({ extends: true, test: { name, ...test } });

// A project's global setup runs only when one of its tests does, so a test of the source never waits for webpack.
export default defineConfig({
  test: {
    setupFiles: ["test/support/setup.js"],
    // The default leaves a processor idle, which on two is half.
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      project("source", { include: [testsIn("test")], exclude: ["test/built/**", "test/browser/**"] }),
      project("built", { include: [testsIn("test/built")], globalSetup: "test/support/build-node.js" }),
      project("browser", { include: [testsIn("test/browser")], globalSetup: "test/support/build-site.js" }),
    ],
  },
});
