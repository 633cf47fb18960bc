import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toRange } from "../../../src/cells/cell";
import { copulaFor, missingParameters, readCopula, readStatedCopula } from "../../../src/cells/copula/read";
import { copulaList } from "../../../src/cells/copula/write";
import { FAMILIES } from "../../../src/engine/copulas/families";
import { DeskError } from "../../../src/engine/errors";

const NAMES = { labels: ["Ash", "Birch", "Cedar"], labelled: true, sectors: () => ["Autos", "Retail", "Autos"] };
const read = (written, names = NAMES) => readCopula(toRange(written), names);
const stated = (written) => readStatedCopula(toRange(written));
/** Rows from text, so that tables stay compact: `|` ends a row, and `_` is a blank. */
const table = (text) =>
  text.split("|").map((row) =>
    row
      .trim()
      .split(" ")
      .map((cell) => (cell === "_" ? null : Number.isNaN(Number(cell)) ? cell : Number(cell))),
  );
const MATRIX = table("1 0.2 0.3 | 0.2 1 0.4 | 0.3 0.4 1");

describe("the text form", () => {
  it.each([0.3, "0.3", "30%", "Gaussian( rho = 30% )", "normal(rho=0,3)", "gauss(correlation=.3;)"])(
    "reads %s as a Gaussian correlation",
    (text) => expect(read(text)).toEqual({ family: "gaussian", parameters: { rho: 0.3 }, survival: false }),
  );

  it.each(["t(rho=0.3, nu=4)", "Student t(df=4 rho=0.3)", "t(rho=0,3,nu=4)", "t(rho=0,3; nu=4)"])("reads %s", (text) =>
    expect(read(text)).toMatchObject({ family: "t", parameters: { rho: 0.3, nu: 4 } }),
  );

  it("turns Kendall's tau into the family's parameter", () => {
    expect(read("gumbel(tau=0.5, survival=TRUE)")).toEqual({
      family: "gumbel",
      parameters: { theta: 2 },
      survival: true,
    });
    expect(read("clayton(theta=2, tau=0.5)").parameters).toEqual({ theta: 2 });
  });

  it.each([
    ["claytn(theta=2)", /Did you mean clayton/],
    [30, /rho.*write 30%/],
    ["clayton(2)", /its key/],
    ["clayton(rho=0.3)", /no parameter "rho".*theta/],
    ["clayton(theta=2, tau=0.3)", /tau of 0.5/],
    ["gumbel(tau=-0.2)", /cannot have a tau/],
    ["t(rho=0.3)", /needs nu/],
    ["t(rho=0.3, nu=4, df=5)", /twice/],
    ["gaussian", /Loading column/],
    ["double-t(rho=0.3, nu=5, nu_noise=4)", /both given/],
    ["frank(theta=-2)", /two names only/],
    [-0.6, /at least -0.5/],
    ["mixture", /Weight, Mean, Sigma/],
    [null, /a blank/],
  ])("refuses %s", (text, message) => expect(() => read(text)).toThrow(message));

  it("leaves parameters for a solver to supply", () => {
    expect(missingParameters(stated("t(nu=4)"))).toEqual(["rho"]);
    expect(missingParameters(stated("double-t(nu_factor=4)"))).toEqual(["rho"]);
    expect(missingParameters(stated(MATRIX))).toEqual([]);
    expect(copulaFor(stated("clayton(theta=1)"), NAMES, { tau: 0.5 }).parameters).toEqual({ theta: 2 });
    expect(copulaFor(stated(MATRIX), NAMES, { rho: 0.1 }).matrix).toBeUndefined();
  });

  it("takes the portfolio's loadings only where there is no rho", () => {
    const names = { ...NAMES, loadings: table("0.5 | 0.6 | -0.7") };
    expect(read("t(nu=4)", names).loadings).toBe(names.loadings);
    expect(read(0.3, names).loadings).toBeUndefined();
    expect(() => read("gaussian", { ...NAMES, loadings: table("0 0 | 0.8 0.7 | 0 0") })).toThrow(/Birch.*1.13/);
  });
});

describe("a matrix", () => {
  it.each([
    "1 _ _ | 0.2 1 _ | 0.3 0.4 1",
    "1 0.2 0.3 0 | 0 1 0.4 0 | 0 0 1 0 | 0 0 0 0",
    "100 20 30 | 20 100 40 | 30 40 100",
    "Ash Birch Cedar | 1 0.2 0.3 | 0.2 1 0.4 | 0.3 0.4 1",
    "Cedar 1 0.4 0.3 | Birch 0.4 1 0.2 | Ash 0.3 0.2 1",
    "Correlations _ _ _ | _ Ash Birch Cedar | Cedar 0.3 0.4 1 | Ash 1 0.2 0.3 | Birch 0.2 1 0.4",
    "0 cedar Elm ASH Birch | cedar 1 0 0.3 0.4 | Elm 0 1 0 0 | ASH 0.3 0 1 0.2 | Birch 0.4 0 0.2 1",
  ])("is read from %s", (text) => expect(read(table(text)).matrix).toEqual(MATRIX));

  it.each([
    ["1 0.9 -0.9 | 0.9 1 0.9 | -0.9 0.9 1", /Cedar.*COPULA.NEAREST/],
    ["1 0.2 0.3 | 0.25 1 0.4 | 0.3 0.4 1", /symmetric/],
    ["2 0.2 0.3 | 0.2 1 0.4 | 0.3 0.4 1", /diagonal/],
    ["1 0.2 | 0.2 1", /for 2 names.*has 3/],
    ["1 0.2 0.3 | 0.2 1 0.4", /square/],
    ["_ Ash Birch | Ash 1 0.2 | Birch 0.2 1", /Cedar is in the portfolio/],
    ["1 0.2 _ | 0.2 1 0.4 | _ 0.4 1", /row 1, column 3.*blank/],
  ])("is refused as %s", (text, message) => expect(() => read(table(text))).toThrow(message));

  it("may be singular", () => expect(read(table("1 1 1 | 1 1 1 | 1 1 1")).matrix[0]).toEqual([1, 1, 1]));
});

describe("a table", () => {
  it("gives a mixture's states, for all names or for each", () => {
    expect(read(table("Weight Mean Sigma | 0.25 -1 2 | 0.75 0 1")).states).toEqual([
      [
        { weight: 0.25, mean: -1, sigma: 2 },
        { weight: 0.75, mean: 0, sigma: 1 },
      ],
    ]);
    const { states } = read(table("Name Weight Mean Sigma | Cedar 1 3 1 | Ash 1 1 1 | Birch 1 2 1"));
    expect(states.map(([{ mean }]) => mean)).toEqual([1, 2, 3]);
    expect(() => read(table("Weight Mean Sigma | 0.3 -1 2 | 0.6 0 1"))).toThrow(/add up to 0.9/);
  });

  it("gives base correlations, which are no copula", () => {
    const written = table("Detach Correlation | 7% 0.3 | 3% 20%");
    expect(stated(written).surfaces[0].surface[0].points).toEqual([
      { detachment: 0.03, correlation: 0.2 },
      { detachment: 0.07, correlation: 0.3 },
    ]);
    expect(() => read(written)).toThrow(/CDO functions only/);
  });
});

describe("the list form", () => {
  const typical = ({ name, parameters }) => ({
    family: name,
    survival: true,
    parameters: Object.fromEntries(parameters.filter((rule) => !rule.optional).map((rule) => [rule.key, rule.typical])),
  });
  const copulas = [
    ...FAMILIES.filter(({ structure }) => structure !== "states" && structure !== "sectors").map(typical),
    { family: "sector", survival: false, parameters: { within: 0.3, across: 0.1 }, sectors: [0, 1, 0] },
    { family: "t", survival: false, parameters: { nu: 5 }, matrix: MATRIX },
    { family: "gaussian", survival: false, parameters: {}, loadings: table("0.5 0 | 0 0 | -0.7 0.1") },
    { family: "mixture", survival: false, parameters: {}, states: [[{ weight: 1, mean: 0, sigma: 2 }]] },
  ];

  it.each(copulas)("gives back the $family that was written, whatever blanks arrive as", (copula) => {
    const list = copulaList(copula, { labels: NAMES.labels, statistics: { LogLik: 12, Misfit: 0 } });
    for (const blank of ["", null, 0]) {
      expect(read(list.map((row) => row.map((cell) => (cell === "" ? blank : cell))))).toEqual(copula);
    }
  });

  it("keeps the layout that workbooks store", () => {
    const list = copulaList(
      { family: "clayton", parameters: { theta: 2 }, survival: false },
      { statistics: { AIC: 1 } },
    );
    expect(list.join("|")).toBe("Family,clayton|survival,false|rho,|nu,|theta,2|tau,0.5|AIC,1");
  });

  it.each([
    ["Family clayton | theta 3 | tau 0.5", /Clear one/],
    ["Family clayton | theta 3 | rho 0.5", /no parameter "rho"/],
    ["Family gaussian | rho 0.5 | Name Loading | Ash 0.1", /both rho/],
    ["Family frank | theta 2 | Name Loading | Ash 0.1", /takes no table/],
    ["rho 0.3 | nu 4", /first key is Family/],
  ])("refuses %s", (text, message) => expect(() => read(table(text))).toThrow(message));
});

describe("arbitrary input", () => {
  const WORDS =
    "Family t clayton mixture rho nu tau theta survival Correlation Name Loading Weight Mean Sigma Detach Ash";
  const word = fc.constantFrom(...WORDS.split(" "), "constructor", "__proto__");
  const cell = fc.oneof(word, fc.constantFrom(0, 1, 0.5, -1, null, true, NaN, "30%"), fc.double(), fc.string());
  const text = fc.array(fc.oneof(word, fc.constantFrom(..."(),=; ", "0.3", "1e999", "-")), { maxLength: 12 });
  const grid = fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 5 });
  const list = fc.tuple(word, grid).map(([family, rows]) => [["Family", family], ...rows]);

  it("gives finite parameters or one of our own messages", () => {
    const written = fc.oneof(
      text.map((parts) => parts.join("")),
      grid,
      list,
    );
    const isSound = (input) => {
      try {
        return Object.values(read(input).parameters).every(Number.isFinite);
      } catch (error) {
        return error instanceof DeskError && !/undefined|\[object/.test(error.message);
      }
    };
    fc.assert(fc.property(written, isSound), { numRuns: 3000 });
  });
});
