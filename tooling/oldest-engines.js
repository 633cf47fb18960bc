import { createRequire } from "node:module";
import { parse } from "acorn";
import { fullAncestor } from "acorn-walk";

/** The oldest web views that docs/install.md claims. Excel uses Edge's on Windows and Safari's on Mac. */
export const OLDEST_ENGINES = { safari: 16, edge: 110, chrome: 110, firefox: 115 };

/** For esbuild, which rewrites newer syntax, but leaves regular expressions and built-ins to fail as they run. */
export const SYNTAX_TARGETS = ["es2022", ...Object.entries(OLDEST_ENGINES).map(([name, version]) => name + version)];

const PATTERN_FEATURES = { lookbehind_assertion: /\(\?<[=!]/, modifier: /\(\?(?:[ims]+(?:-[ims]*)?|-[ims]+):/ };
const GLOBAL_OBJECTS = ["globalThis", "self", "window"];
/** Those whose methods have names of their own, by which a call can be told without knowing its receiver. */
const COMMON_TYPES = ["Array", "ArrayBuffer", "Map", "Promise", "RegExp", "Set", "String", "TypedArray"];
/** Libraries give their own objects these methods too. */
const ORDINARY_NAMES = ["resize", "transfer"];

/** The first engine that lacks a feature of MDN's tables, with the version that brought it. */
function lackOf(feature) {
  for (const [engine, oldest] of Object.entries(OLDEST_ENGINES)) {
    const statements = [feature?.__compat?.support[engine] ?? []].flat();
    const plain = statements.filter(({ flags, prefix, alternative_name }) => !flags && !prefix && !alternative_name);
    const since = Math.min(
      ...plain.map(({ version_added }) => parseFloat(String(version_added).replace("≤", "")) || Infinity),
    );
    if (statements.length > 0 && since > oldest) return `${engine} ${oldest} lacks it`;
  }
  return undefined;
}

/** What `code` uses, and an oldest engine lacks. A built-in that it also looks at without calling is taken as guarded. */
export function tooNewIn(code) {
  const { api, javascript } = createRequire(import.meta.url)("@mdn/browser-compat-data");
  const { builtins, regular_expressions: patterns } = javascript;
  const own = (table, name) => (table && Object.hasOwn(table, name) ? table[name] : undefined);
  const globalNamed = (name) => own(builtins, name) ?? own(api, name) ?? own(api.Window, name);

  function builtIn(node) {
    if (node.type === "Identifier") return node.name.length > 4 ? [node.name, globalNamed(node.name)] : [];
    if (node.type !== "MemberExpression" || node.computed) return [];
    const [owner, { name }] = [node.object.name ?? "", node.property];
    if (GLOBAL_OBJECTS.includes(owner)) return [name, globalNamed(name)];
    const member = own(own(builtins, owner), name) ?? own(own(api, owner), `${name}_static`);
    if (member) return [`${owner}.${name}`, member];
    const methods = COMMON_TYPES.flatMap((type) => own(builtins[type], name) ?? []);
    const isMethod = !ORDINARY_NAMES.includes(name) && methods.length > 0 && methods.every(lackOf);
    return isMethod ? [`.${name}`, methods[0]] : [];
  }

  const [found, guarded] = [new Map(), new Set()];
  const note = (what, feature) => lackOf(feature) && found.set(what, lackOf(feature));
  fullAncestor(parse(code, { ecmaVersion: 2022, sourceType: "module" }), (node, _, ancestors) => {
    const texts = node.quasis?.map(({ value }) => value.raw) ?? [node.regex?.pattern ?? node.value];
    for (const text of texts.filter((one) => typeof one === "string")) {
      for (const [name, syntax] of Object.entries(PATTERN_FEATURES)) {
        if (syntax.test(text)) note(`${name} in ${text.slice(0, 60)}`, patterns[name]);
      }
    }
    if (node.callee?.name === "RegExp" && node.arguments[1]?.value?.includes?.("v")) {
      note("the flag v of a regular expression", builtins.RegExp.unicodeSets);
    }
    // A method that the code defines itself.
    if (node.type === "Property" || node.type === "MethodDefinition") guarded.add(`.${node.key.name}`);
    const [name, feature] = builtIn(node);
    if (!feature) return;
    if (ancestors.at(-2).callee === node) note(name, feature);
    else guarded.add(name);
  });
  return [...found].flatMap(([what, lack]) => (guarded.has(what) ? [] : `${what}: ${lack}`));
}
