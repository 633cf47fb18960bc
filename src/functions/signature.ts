import type { Declaration, Parameter } from "./declaration";

/** What a workbook stores in place of the name. */
export function functionId({ name }: Pick<Declaration, "name">): string {
  return name.replaceAll(".", "_");
}

/** The arguments as a formula takes them, with `options` last. */
export function argumentsOf({ parameters, options }: Declaration): readonly Parameter[] {
  const keys = options.length > 0 ? `Keys: ${options.map(({ key }) => key).join(", ")}.` : "This function has none.";
  const help = `Text as "key=value; key=value", or two columns of keys and values. ${keys}`;
  return [...parameters, { name: "options", help, optional: true }];
}

/** Such as `COPULA.FIT(data, [family], [options])`. */
export function signatureOf(declared: Declaration): string {
  const names = argumentsOf(declared).map(({ name, optional }) => (optional ? `[${name}]` : name));
  return `${declared.name}(${names.join(", ")})`;
}
