import { loadSource } from "./load-source.js";

/** Microsoft's generator reads annotated source, so each declaration is spelled out in that form. */
function annotatedSource(declared, { functionId, argumentsOf }, streams) {
  const id = functionId(declared);
  const parameters = argumentsOf(declared);
  // Only recent versions of Excel tell a streaming function its address, so it does not ask.
  const [tag, invocation, result] = streams
    ? ["@streaming", "StreamingInvocation<any[][]>", "void"]
    : ["@requiresAddress", "CancelableInvocation", "Promise<any[][]>"];
  return `
    /**
     * ${declared.summary}
     * @customfunction ${id} ${declared.name}
     ${parameters.map(({ name, help }) => `* @param ${name} ${help}`).join("\n")}
     * ${tag}
     */
    function ${id}(
      ${parameters.map(({ name, optional }) => `${name}${optional ? "?" : ""}: any[][],`).join(" ")}
      invocation?: CustomFunctions.${invocation}
    ): ${result} {}`;
}

/** The text of functions.json, which tells Excel about every function in the catalogue. */
export async function functionsMetadata() {
  const [{ parseTree }, { CATALOGUE }, { isStreaming }, signature] = await Promise.all([
    import("custom-functions-metadata"),
    loadSource("src/functions/catalogue.ts"),
    loadSource("src/functions/declaration.ts"),
    loadSource("src/functions/signature.ts"),
  ]);
  const source = CATALOGUE.map((declared) => annotatedSource(declared, signature, isStreaming(declared))).join("\n");
  const { functions, extras } = parseTree(source, "functions.ts");
  const errors = extras.flatMap((extra) => extra.errors.map((error) => `${extra.javascriptFunctionName}: ${error}`));
  if (errors.length > 0) throw new Error(`Excel would refuse these declarations.\n${errors.join("\n")}`);
  // With these, an error cell or a formatted number reaches the readers, which can say where it is.
  return JSON.stringify({ allowCustomDataForDataTypeAny: true, allowErrorForDataTypeAny: true, functions }, null, 2);
}
