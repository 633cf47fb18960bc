import { describe, expect, it } from "vitest";
import { CATALOGUE } from "../../src/functions/catalogue";
import { searchHelp } from "../../src/taskpane/help/search";

const titles = (query, kind) => searchHelp(query).flatMap((topic) => (!kind || topic.kind === kind ? topic.title : []));

describe("searching Help", () => {
  it.each([
    ["first-to-default", "BASKET.SPREAD"],
    ["nth to default", "BASKET.SPREAD"],
    ["FTD", "BASKET.SPREAD"],
    ["hedging", "CDO.RISK"],
    ["hedge my tranche", "CDO.RISK"],
    ["sensitivities", "CDO.GREEKS"],
    ["credit linked notes", "BASKET.CLN"],
    ["goodness of fit", "COPULA.GOF"],
    ["calibration", "CDO.CALIBRATE"],
    ["yield curve", "CDS.DISCOUNT"],
    ["VaR", "RISK.CREDIT"],
    ["VaR", "RISK.VAR"],
    ["=cdo.tra", "CDO.TRANCHE"],
    ["contagoin", "BASKET.CONTAGION"],
  ])("for %s finds %s among the first functions", (query, name) => {
    expect(titles(query, "Function").slice(0, 5)).toContain(name);
  });

  it("for live quotes finds the feed, and not the names that are alive", () => {
    expect(titles("live quotes")[0]).toBe("MARKET.FEED");
    expect(titles("live quotes")).not.toContain("BASKET.CONTAGION");
  });

  it("finds each function first by its name, and by each of its keywords", () => {
    for (const { name, keywords } of CATALOGUE) {
      expect(titles(name)[0]).toBe(name);
      expect(keywords.length).toBeGreaterThan(0);
      for (const keyword of keywords) expect(titles(keyword)).toContain(name);
    }
  });

  it.each([
    ["amortise", "Option", "amortise="],
    ["normal", "Copula", "Gaussian"],
    ["hedge", "Example sheet", "Hedging"],
  ])("for %s finds the %s %s", (query, kind, title) => expect(titles(query, kind)[0]).toBe(title));

  it("finds nothing for a word that is nowhere", () => expect(searchHelp("zebra (")).toEqual([]));
});
