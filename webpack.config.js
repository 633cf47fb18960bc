import { existsSync } from "node:fs";
import nodeConfig from "./tooling/webpack-node.js";

/** `env.node` or `env.site` builds that part alone. `env.origin` is the public address of the site. */
export default async function configs(env = {}) {
  const site = new URL("./tooling/webpack-site.js", import.meta.url);
  const siteConfigs = env.node || !existsSync(site) ? [] : (await import(site)).default(env);
  return env.site ? siteConfigs : [nodeConfig(), ...siteConfigs];
}
