import { loadSource } from "./load-source.js";
import { publicAddress } from "./site-manifest.js";
import { anchorOf, REFERENCE_PAGE } from "./site-reference.js";

/** Excel's limit on the description of a function or an argument. */
const MOST_CHARACTERS = 255;

/** Cut at the end of a sentence, or else within a list or between words. The reference page has it whole. */
export function fitted(description) {
  if (description.length <= MOST_CHARACTERS) return description;
  const head = description.slice(0, MOST_CHARACTERS - 1);
  const sentences = head.slice(0, head.lastIndexOf(". ") + 1);
  return sentences.length > MOST_CHARACTERS / 2 ? sentences : `${head.slice(0, head.lastIndexOf(" "))} …`;
}

/** Microsoft's generator reads annotated source, so each declaration is spelled out in that form. */
function annotatedSource(declared, { functionId, argumentsOf }, streams, address) {
  const id = functionId(declared);
  const parameters = argumentsOf(declared);
  // Only recent versions of Excel tell a streaming function its address, so it does not ask.
  const [tag, invocation, result] = streams
    ? ["@streaming", "StreamingInvocation<any[][]>", "void"]
    : ["@requiresAddress\n* @requiresParameterAddresses", "CancelableInvocation", "Promise<any[][]>"];
  return `
    /**
     * ${fitted(declared.summary)}
     * @customfunction ${id} ${declared.name}
     * @helpurl ${address}/${REFERENCE_PAGE}#${anchorOf(declared.name)}
     ${parameters.map(({ name, help }) => `* @param ${name} ${fitted(help)}`).join("\n")}
     * ${tag}
     */
    function ${id}(
      ${parameters.map(({ name, optional }) => `${name}${optional ? "?" : ""}: any[][],`).join(" ")}
      invocation?: CustomFunctions.${invocation}
    ): ${result} {}`;
}

/** The text of functions.json, which tells Excel about every function in the catalogue. */
export async function functionsMetadata(origin) {
  const address = publicAddress(origin);
  const [{ parseTree }, { CATALOGUE }, { isStreaming }, signature] = await Promise.all([
    import("custom-functions-metadata"),
    loadSource("src/functions/catalogue.ts"),
    loadSource("src/functions/declaration.ts"),
    loadSource("src/functions/signature.ts"),
  ]);
  const source = CATALOGUE.map((declared) => annotatedSource(declared, signature, isStreaming(declared), address)).join(
    "\n",
  );
  const { functions, extras } = parseTree(source, "functions.ts");
  const errors = extras.flatMap((extra) => extra.errors.map((error) => `${extra.javascriptFunctionName}: ${error}`));
  if (errors.length > 0) throw new Error(`Excel would refuse these declarations.\n${errors.join("\n")}`);
  // With these, an error cell or a formatted number reaches the readers, which can say where it is.
  return JSON.stringify({ allowCustomDataForDataTypeAny: true, allowErrorForDataTypeAny: true, functions }, null, 2);
}
