import { describe, expect, it } from "vitest";
import { AllowedOrigins } from "../../src/feeds/origins";

const KEY = "copula-desk.feed-origins";
/** As the first release stored it. Every later one must read this. */
const VERSION_1 = '{"version":1,"origins":["https://quotes.example.com","wss://quotes.example.com:8443"]}';

function storeOf(text) {
  const items = new Map(text === undefined ? [] : [[KEY, text]]);
  return { items, getItem: (key) => items.get(key) ?? null, setItem: (key, value) => items.set(key, value) };
}

describe("the allowed origins", () => {
  it("are read from, and written in, the stored form of version 1", () => {
    const origins = ["https://quotes.example.com", "wss://quotes.example.com:8443"];
    expect(new AllowedOrigins(storeOf(VERSION_1)).list()).toEqual(origins);
    const store = storeOf();
    for (const origin of origins) new AllowedOrigins(store).allow(origin);
    expect([...store.items]).toEqual([[KEY, VERSION_1]]);
  });

  it("match a scheme, host and port exactly", () => {
    const origins = new AllowedOrigins();
    expect(origins.allow(" HTTPS://Quotes.Example.com:443/cds.csv?at=* ")).toBe("https://quotes.example.com");
    const others = ["http://quotes.example.com", "https://quotes.example.com:444", "https://a.quotes.example.com"];
    expect(others.filter((origin) => origins.has(origin))).toEqual([]);
  });

  it.each(["", "*", "quotes.example.com", "https://*.example.com", "file:///quotes", "https://a.example@b.example"])(
    "refuse %j",
    (text) => expect(() => new AllowedOrigins().allow(text)).toThrow(/is not an origin. Write a scheme and one host/),
  );

  it.each(["{", "null", "[]", '{"origins":["https://a.example"]}', '{"version":1,"origins":["*",7,null,"null"]}'])(
    "allow nothing where the store holds %s",
    (text) => expect(new AllowedOrigins(storeOf(text)).list()).toEqual([]),
  );

  it("neither trust nor overwrite what a later release stored", () => {
    const later = '{"version":2,"origins":["https://a.example"]}';
    const store = storeOf(later);
    const origins = new AllowedOrigins(store);
    origins.allow("https://b.example");
    expect([origins.list(), origins.isSaved, store.getItem(KEY)]).toEqual([["https://b.example"], false, later]);
  });

  it("last for the session where the store fails", () => {
    const origins = new AllowedOrigins({ getItem: () => null, setItem: () => JSON.parse("full") });
    origins.allow("https://a.example");
    origins.reload();
    expect([origins.list(), origins.isSaved]).toEqual([["https://a.example"], false]);
  });

  it("do not bring back what another window removed", () => {
    const store = storeOf(VERSION_1);
    const [first, second] = [new AllowedOrigins(store), new AllowedOrigins(store)];
    first.remove("https://quotes.example.com");
    second.allow("https://b.example");
    expect(second.list()).toEqual(["https://b.example", "wss://quotes.example.com:8443"]);
  });
});
