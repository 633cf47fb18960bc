import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import ExcelJS from "exceljs";
import { afterAll, describe, expect, it } from "vitest";
import packageJson from "../../package.json";
import { call } from "../support/call";

const COMMAND = resolve(packageJson.bin["copula-desk"]);
const folder = mkdtempSync(join(tmpdir(), "command-"));
const run = (args, input) => spawnSync(process.execPath, [COMMAND, ...args], { cwd: folder, input, encoding: "utf8" });

const NAMES = [
  ["Name", "Spread", "Recovery"],
  ["Bêta", 80.125, 0.4],
  ["Gamma", 120, 0.25],
];
const CSV = "Name;Spread;Recovery\r\nBêta;80,125;0,4\r\nGamma;120;0,25\r\n";

afterAll(() => rmSync(folder, { recursive: true }));

describe("copula-desk call", () => {
  it("prints what call() gives, for a CSV file, a workbook, standard input and an array", async () => {
    writeFileSync(join(folder, "names.csv"), `\ufeff${CSV}`, "utf16le");
    const workbook = new ExcelJS.Workbook();
    workbook.addWorksheet("Names").addRows(NAMES);
    await workbook.xlsx.writeFile(join(folder, "book.xlsx"));
    const spreads = await call("BASKET.SPREAD", NAMES, "all", 5, -0.005, 0.3);

    for (const portfolio of ["@names.csv", "@book.xlsx!Names", "@-", `{${NAMES.join("; ")}}`]) {
      const args = ["call", "basket.spread", portfolio, "all", "5Y", "-0.005", "0.3"];
      expect(run(args, portfolio === "@-" ? CSV : undefined)).toMatchObject({
        status: 0,
        stdout: `${spreads.join("\n")}\n`,
        stderr: "",
      });
    }
  });

  it.each([
    [["call", "BASKET.SPREAD", "80", "1", "5"], 1, /^An argument is left out: found 3 of the 5/],
    [["call", "BASKET.SPRED"], 1, /Did you mean BASKET.SPREAD/],
    [["call", "BASKET.SPREAD", "@absent.csv"], 1, /^@absent.csv: there is no such file/],
    [["call", "BASKET.SPREAD", "--coupon=500"], 2, /no flag --coupon/],
    [["call"], 2, /Name the function/],
    [["price"], 2, /no command "price"/],
    [["serve", "--prot"], 2, /--prot/],
  ])("refuses %j with exit code %i, and prints no result", (args, status, message) => {
    expect(run(args)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  });

  it.each([
    [["--version"], packageJson.version],
    [["--help"], "CDO.TRANCHE"],
    [["call", "cdo.tranche", "--help"], "CDO.TRANCHE(portfolio, attach, detach, maturity, rate, copula, [options])"],
  ])("answers %j", (args, text) => {
    expect(run(args)).toMatchObject({ status: 0, stdout: expect.stringContaining(text) });
  });
});

describe.runIf(existsSync("/dev/full"))("output that cannot be written", () => {
  const SAMPLE = [COMMAND, "call", "COPULA.SAMPLE", "0.3", "20000"];
  const inShell = (script) =>
    spawnSync("sh", ["-c", script, process.execPath, ...SAMPLE], { cwd: folder, encoding: "utf8" });

  it("is one line, for a disk that is full or fills up", () => {
    const full = spawnSync(process.execPath, SAMPLE, {
      stdio: ["ignore", openSync("/dev/full", "w"), "pipe"],
      encoding: "utf8",
    });
    expect(full).toMatchObject({ status: 74, stderr: "The result could not be written in full: the disk is full.\n" });
    expect(inShell('ulimit -f 16; "$0" "$@" > cut.csv').status).toBe(74);
  });

  it("is no fault where the reader has left", () => expect(inShell('"$0" "$@" | head -1').stderr).toBe(""));
});
