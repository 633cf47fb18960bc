import type { Univer } from "@univerjs/core";
import { IDefinedNamesService, IFormulaCurrentConfigService, IFunctionService, Lexer } from "@univerjs/engine-formula";
import { branch, engineForm } from "../corrections/engine-form";
import { correctFunctions } from "../corrections/install";
import { parseFormula, shifted } from "../formulas/syntax";

/** Has a whole Univer, with its own scheduler, read formulas as Excel does: `A1#`, `@`, names, and the rest. */
export function correctFormulas(univer: Univer): void {
  const services = univer.__getInjector();
  const [functions, names] = [services.get(IFunctionService), services.get(IDefinedNamesService)];
  const [lexer, config] = [services.get(Lexer), services.get(IFormulaCurrentConfigService)];
  correctFunctions(functions);

  const read = lexer.treeBuilder.bind(lexer);
  lexer.treeBuilder = (formula, transformSuffix, unitId, column = 0, row = 0) => {
    function meaningOf(name: string, enclosing: readonly string[]): string | undefined {
      const defined = names.getValueByName(
        unitId ?? config.getExecuteUnitId() ?? "",
        name,
        config.getExecuteSubUnitId() ?? undefined,
      );
      if (!defined?.formulaOrRefString.startsWith("=") || enclosing.includes(defined.name)) return undefined;
      return write(shifted(defined.formulaOrRefString, row, column), [...enclosing, defined.name]);
    }

    // One that is not well formed goes as it is, for Univer to refuse.
    function write(text: string, enclosing: readonly string[]): string {
      const root = parseFormula(text);
      if (!root) return text.replace(/^=/, "");
      return engineForm(root, {
        reference({ kind, value }) {
          const meaning = kind === "name" ? meaningOf(value, enclosing) : undefined;
          // Univer would paste a name's formula in without brackets. It must still see the name, to follow its changes.
          return meaning === undefined ? value : branch("TRUE", meaning, value);
        },
        callee: (name) => (functions.hasExecutor(name) ? name : (meaningOf(name, enclosing) ?? name)),
      });
    }

    return read(`=${write(formula, [])}`, transformSuffix, unitId, column, row);
  };
}
