import nodeConfig from "./tooling/webpack-node.js";

/** `env.node` or `env.site` builds that part alone. `env.origin` is the public address of the site. */
export default async function configs(env = {}) {
  const site = env.node ? [] : [await (await import("./tooling/webpack-site.js")).default(env)];
  return env.site ? site : [nodeConfig(), ...site];
}
