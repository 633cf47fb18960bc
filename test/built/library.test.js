import { execFileSync, execSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import packageJson from "../../package.json";
import { call } from "../support/call";
import { fixturePath } from "../workbook/support";

const project = mkdtempSync(join(tmpdir(), "installed-"));
const installed = join(project, "node_modules", "copula-desk");

/** Too long to run in place. */
const TRANCHE = ["CDO.TRANCHE", Array.from({ length: 300 }, (_, i) => 40 + i), 0.03, 0.07, 5, 0.03, "t(rho=0.3, nu=4)"];

/** Calls the installed library from a process that must end by itself. */
function callInstalled(args, flags = []) {
  const script = `
    import { call } from "copula-desk";
    let workers = 0, failures = 0;
    process.on("worker", (worker) => { workers++; worker.on("error", () => failures++); });
    const result = await call(...${JSON.stringify(args)}).catch(({ kind, message }) => ({ kind, message }));
    console.log(JSON.stringify({ result, workers, failures }));`;
  const options = { cwd: project, encoding: "utf8", stdio: "pipe", timeout: 60_000 };
  return JSON.parse(execFileSync(process.execPath, [...flags, "--input-type=module", "--eval", script], options));
}

beforeAll(() => {
  // From a copy with no scripts, as npm 10 would build again whatever it is told.
  const copy = join(project, "copy");
  for (const path of ["dist/node", ".gitignore"]) cpSync(path, join(copy, path), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...packageJson, scripts: {} }));
  const archive = execSync("npm pack --silent", { cwd: copy, encoding: "utf8" }).trim();
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", join(copy, archive), "-C", installed, "--strip-components=1"]);
});
afterAll(() => rmSync(project, { recursive: true }));

describe("the packed library, unpacked in another project", () => {
  it("prices on a worker as the source does in place, and lets the process end", async () => {
    expect(callInstalled(TRANCHE)).toEqual({ result: await call(...TRANCHE), workers: 1, failures: 0 });
  });

  it("says so when there is no WebAssembly", () => {
    expect(callInstalled(TRANCHE, ["--jitless"]).result).toEqual({
      kind: "bad-input",
      message: expect.stringContaining("WebAssembly"),
    });
  });

  it("runs the example of the manual, whose types are right, and prints what the manual says", () => {
    const [, code, printed] = /```ts\n(.*?)```.*?```text\n(.*?)```/s.exec(
      readFileSync("docs/outside-excel.md", "utf8"),
    );
    writeFileSync(join(project, "example.mts"), code);
    const run = (...args) => execFileSync(process.execPath, args, { cwd: project, encoding: "utf8" });
    run(
      resolve("node_modules/typescript/bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "example.mts",
    );
    expect(run("example.mjs")).toBe(printed);
  });

  it("recalculates a workbook", () => {
    const command = [join(installed, packageJson.bin["copula-desk"]), "recalc", fixturePath("xlsxwriter.xlsx")];
    const { status, stderr } = spawnSync(process.execPath, [...command, "--out", "out.xlsx"], {
      cwd: project,
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([0, expect.stringContaining("7 formulas, 0 in error")]);
  });

  it("has its types and its command", () => {
    const read = (path) => readFileSync(join(installed, path), "utf8");
    const { types, bin } = JSON.parse(read("package.json"));
    expect(read(types)).toContain("export declare function call(");
    expect(read(bin["copula-desk"])).toMatch(/^#!\/usr\/bin\/env node\n/);
  });
});
